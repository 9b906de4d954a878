homeassistant:
  name: Signs demo
  country: HU
  unit_system: metric

config:

lovelace:
  dashboards:
    signs-demo:
      mode: yaml
      filename: dashboard.yaml
      title: Signs
      icon: mdi:billboard

input_number:
  outdoor:
    name: Outdoor
    icon: mdi:thermometer
    min: -20
    max: 40
    step: 0.1
    initial: 21.5

input_boolean:
  door:
    name: Door open
    icon: mdi:door

timer:
  tea:
    name: Tea
    duration: 90

template:
  - sensor:
      - name: Outdoor temperature
        unique_id: outdoor_temperature
        state: "{{ states('input_number.outdoor') }}"
        device_class: temperature
        unit_of_measurement: °C

script:
  welcome:
    alias: Welcome messages
    sequence:
      - action: signs.show
        target:
          entity_id: notify.mnum_127_0_0_1_message
        data:
          message:
            - { text: "1250\n", color: amber }
            - { text: "98.6", color: green }
      - action: notify.send_message
        target:
          entity_id: notify.combi_simplex_1_message
        data:
          title: Laundry
          message: The washing machine is done
      - action: signs.show
        target:
          entity_id: notify.itext_1_message
        data:
          message: "Camera 2: loading bay\n\nGate closed"
      - action: signs.show
        target:
          entity_id: notify.fok_gyem_4_message
        data:
          route: 7E
          message: "Keleti pályaudvar\n→ Újpalota"

# These are turned on once the signs have been added.
automation:
  - id: door
    alias: Door alert
    initial_state: false
    use_blueprint:
      path: signs/alert_while_on.yaml
      input:
        sensor: input_boolean.door
        message: OPEN
        signs:
          entity_id:
            - notify.nd48_rs_01_message
            - notify.mnum_127_0_0_1_message
            - notify.combi_simplex_1_message
            - notify.itext_1_message
            - notify.fok_gyem_4_message
  - id: tea
    alias: Tea countdown
    initial_state: false
    use_blueprint:
      path: signs/countdown.yaml
      input:
        timer: timer.tea
        signs:
          entity_id: notify.mnum_127_0_0_1_message
