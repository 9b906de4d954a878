views:
  - title: Signs
    type: sections
    max_columns: 3
    sections:
      - type: grid
        cards:
          - { type: heading, heading: FOK-GYEM flip-dot sign }
          - { type: picture-entity, entity: image.fok_gyem_4_preview, show_name: false, show_state: false }
          - type: entities
            entities:
              - { entity: text.fok_gyem_4_message, name: Message }
              - { entity: switch.fok_gyem_4_quiet, name: Quiet }
              - { entity: button.fok_gyem_4_clear, name: Clear }
              - { entity: sensor.fok_gyem_4_showing, name: Showing }
      - type: grid
        cards:
          - { type: heading, heading: Combi Simplex panel }
          - { type: picture-entity, entity: image.combi_simplex_1_preview, show_name: false, show_state: false }
          - type: entities
            entities:
              - { entity: text.combi_simplex_1_message, name: Message }
              - { entity: select.combi_simplex_1_format, name: Format }
              - { entity: switch.combi_simplex_1_blink, name: Blink }
      - type: grid
        cards:
          - { type: heading, heading: ND48-RS display }
          - { type: picture-entity, entity: image.nd48_rs_01_preview, show_name: false, show_state: false }
          - type: entities
            entities:
              - { entity: text.nd48_rs_01_message, name: Message }
              - { entity: number.nd48_rs_01_brightness, name: Brightness }
              - { entity: switch.nd48_rs_01_blink, name: Blink }
      - type: grid
        cards:
          - { type: heading, heading: ITEXT video inserter }
          - { type: picture-entity, entity: image.itext_1_preview, show_name: false, show_state: false }
          - type: entities
            entities:
              - { entity: text.itext_1_message, name: Message }
      - type: grid
        cards:
          - { type: heading, heading: MNUM board }
          - { type: picture-entity, entity: image.mnum_127_0_0_1_preview, show_name: false, show_state: false }
          - type: entities
            entities:
              - { entity: text.mnum_127_0_0_1_message, name: Message }
              - { entity: select.mnum_127_0_0_1_color, name: Color }
      - type: grid
        cards:
          - { type: heading, heading: Try these }
          - type: entities
            entities:
              - { entity: input_number.outdoor, name: ND48 page }
              - { entity: input_boolean.door, name: Alert on every sign }
              - { entity: timer.tea, name: Countdown on the MNUM }
              - { entity: script.welcome, name: Welcome messages }
