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
            - integration: signs
              domain: notify
            - integration: group
              domain: notify
    message:
      name: Message
      description: May be a template, which is read again every other minute.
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
trigger_variables:
  sensor: !input sensor
variables:
  # The automation's own id outlasts a rename.
  alert_id: >-
    {{ ('automation:' ~ this.attributes.id if 'id' in this.attributes else this.entity_id)[-100:] }}
  cause: "{{ trigger.id | default('') }}"
  # Since it was made, edited or turned on.
  has_run: >-
    {{ this.attributes.last_triggered is not none
       and as_datetime(this.attributes.last_triggered) >= as_datetime(this.last_changed) }}
triggers:
  - trigger: state
    entity_id: !input sensor
    from: "off"
    to: "on"
  - alias: The sensor goes off, or is back from an outage
    id: renew
    trigger: state
    entity_id: !input sensor
    not_from: "off"
    to: ["on", "off"]
  - alias: Every other minute, unless the sensor is off or no longer exists
    id: renew
    trigger: template
    value_template: >-
      {{ states[sensor] is not none and not is_state(sensor, 'off') and now().minute is even }}
  - id: renew
    trigger: homeassistant
    event: start
  - alias: This automation is turned on
    trigger: template
    value_template: "{{ this is not none and is_state(this.entity_id, 'on') }}"
  - alias: This automation is made or edited
    id: reload
    trigger: event
    event_type: automation_reloaded
conditions:
  - alias: Saving another automation changes nothing
    condition: template
    value_template: "{{ not (has_run and cause == 'reload') }}"
actions:
  - alias: Remove what Signs 0.1 left under the automation's entity id
    if: "{{ not has_run and alert_id != this.entity_id[-100:] }}"
    then:
      - action: signs.dismiss
        target: !input signs
        continue_on_error: true
        data:
          id: "{{ this.entity_id[-100:] }}"
  - choose:
      - conditions: "{{ is_state(sensor, 'off') }}"
        sequence:
          - action: signs.dismiss
            target: !input signs
            data:
              id: "{{ alert_id }}"
              forget: true
      - conditions: "{{ is_state(sensor, 'on') and cause not in ('renew', 'reload') }}"
        sequence:
          - action: signs.alert
            target: !input signs
            data: &alert
              id: "{{ alert_id }}"
              message: !input message
              priority: !input priority
              # It ends by itself if this automation is turned off or deleted.
              duration: &lease { minutes: 5 }
    default:
      - alias: Keep the alert, even if the sensor is unavailable or the message fails
        action: signs.renew_alert
        target: !input signs
        data:
          id: "{{ alert_id }}"
          duration: *lease
      - condition: "{{ is_state(sensor, 'on') }}"
      - alias: Let a message that uses trigger.to_state find the sensor there
        if: "{{ trigger.platform != 'state' }}"
        then:
          - variables:
              trigger:
                entity_id: !input sensor
                to_state: >-
                  {{ dict(states[sensor].as_dict() | to_json | from_json, name=states[sensor].name) }}
      - alias: Read the message again; a dismissed alert stays away
        action: signs.renew_alert
        target: !input signs
        data: *alert
