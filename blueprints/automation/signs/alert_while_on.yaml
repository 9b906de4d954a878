blueprint:
  name: Sign alert while a sensor is on
  description: Shows an alert while a binary sensor is on, and dismisses it when the sensor is off.
  domain: automation
  input:
    sensor:
      name: Sensor
      selector:
        entity:
          filter:
            domain: [binary_sensor, input_boolean]
    signs:
      name: Signs
      selector:
        target:
          entity:
            integration: signs
            domain: notify
    message:
      name: Message
      description: May be a template, as in any automation.
      selector:
        text:
          multiline: true
    priority:
      name: Priority
      description: The highest wins. Only urgent alerts show while a sign is quiet.
      default: normal
      selector:
        select:
          options: [low, normal, high, urgent]

mode: restart
variables:
  alert_id: "{{ this.entity_id[-100:] }}"
triggers:
  # A sensor that goes unavailable leaves the alert as it is.
  - trigger: state
    entity_id: !input sensor
    to: ["on", "off"]
  - trigger: homeassistant
    event: start
actions:
  - choose:
      - conditions:
          - condition: state
            entity_id: !input sensor
            state: "on"
        sequence:
          - action: signs.alert
            target: !input signs
            data:
              id: "{{ alert_id }}"
              message: !input message
              priority: !input priority
      - conditions:
          - condition: state
            entity_id: !input sensor
            state: "off"
        sequence:
          - action: signs.dismiss
            target: !input signs
            data:
              id: "{{ alert_id }}"
