views:
  - title: Signs
    type: sections
    max_columns: 3
    sections:
      - type: grid
        cards:
          - { type: "custom:signs-card", entity: notify.fok_gyem_4_message }
          - { type: "custom:signs-card", entity: notify.nd48_rs_01_message }
      - type: grid
        cards:
          - { type: "custom:signs-card", entity: notify.combi_simplex_1_message }
          - { type: "custom:signs-card", entity: notify.mnum_127_0_0_1_message }
      - type: grid
        cards:
          - { type: "custom:signs-card", entity: notify.itext_1_message }
          - type: entities
            title: Try these
            entities:
              - { entity: input_number.outdoor, name: Outdoor temperature }
              - { entity: input_boolean.door, name: Alert on every sign }
              - { entity: timer.tea, name: Tea timer }
              - { entity: script.live_boards, name: Live boards }
              - { entity: script.agenda, name: "Agenda, warning and score" }
              - { entity: script.pictures, name: "Icons, bars and charts" }
              - { entity: script.welcome, name: Welcome messages }
          - type: entities
            title: For the guides
            entities:
              - { entity: script.empty_signs, name: Empty the signs }
              - { entity: input_number.oven, name: Oven temperature }
              - automation.oven_reports
              - counter.home
              - counter.guest
              - timer.game
              - input_text.till
  - title: Wall
    path: wall
    type: sections
    max_columns: 2
    sections:
      - type: grid
        cards:
          - { type: "custom:signs-card", entity: notify.fok_gyem_4_message, view_only: true }
          - { type: "custom:signs-card", entity: notify.combi_simplex_1_message, view_only: true }
          - { type: "custom:signs-card", entity: notify.nd48_rs_01_message, view_only: true }
      - type: grid
        cards:
          - { type: "custom:signs-card", entity: notify.itext_1_message, view_only: true }
          - { type: "custom:signs-card", entity: notify.mnum_127_0_0_1_message, view_only: true }
