blueprint:
  name: Sign countdown
  description: Shows a timer's remaining time as a low-priority alert, as 4:59 or, over an hour, as 1h05.
  domain: automation
  input:
    timer:
      name: Timer
      selector:
        entity:
          filter:
            domain: timer
    signs:
      name: Signs
      selector:
        target:
          entity:
            - integration: signs
              domain: notify
            - integration: group
              domain: notify
    interval:
      name: Update interval
      description: Raise it for flip-dots, and to spare an SD card, since each update is saved.
      default: 1
      selector:
        number:
          min: 1
          max: 60
          unit_of_measurement: s

mode: restart
trigger_variables:
  timer: !input timer
variables:
  interval: !input interval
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
    entity_id: !input timer
  - alias: Every other minute of a pause
    trigger: template
    value_template: "{{ is_state(timer, 'paused') and now().minute is even }}"
  - trigger: homeassistant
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
  - repeat:
      while:
        - condition: state
          entity_id: !input timer
          state: [active, paused]
      sequence:
        - variables:
            left: >-
              {% if is_state(timer, 'active') %}
                {{ [as_timestamp(state_attr(timer, 'finishes_at')) - as_timestamp(now()), 0] | max | round(3) }}
              {% else %}
                {{ as_timedelta(state_attr(timer, 'remaining')).total_seconds() }}
              {% endif %}
            seconds: "{{ left | round(0, 'ceil') | int }}"
            step: "{{ 60 if seconds > 3600 else interval }}"
        - action: signs.alert
          target: !input signs
          # A sign that is away must not stop the countdown on the others.
          continue_on_error: true
          data:
            id: "{{ alert_id }}"
            priority: low
            align: right
            # It ends by itself if this automation is turned off or deleted.
            duration: "{{ 300 if is_state(timer, 'paused') else step + 15 }}"
            message: >-
              {% if seconds >= 3600 %}
                {{ '%dh%02d' % (seconds // 3600, seconds // 60 % 60) }}
              {% else %}
                {{ '%d:%02d' % (seconds // 60, seconds % 60) }}
              {% endif %}
        - if:
            - condition: state
              entity_id: !input timer
              state: paused
          then:
            - stop: A trigger starts this again.
        - delay: "{{ (left % step + 0.01) | round(3) }}"
  - action: signs.dismiss
    target: !input signs
    data:
      id: "{{ alert_id }}"
