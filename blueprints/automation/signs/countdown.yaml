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
            integration: signs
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
variables:
  timer: !input timer
  interval: !input interval
  alert_id: "{{ this.entity_id[-100:] }}"
triggers:
  - trigger: state
    entity_id: !input timer
  - trigger: homeassistant
    event: start
actions:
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
            - stop: The timer's next change starts this again.
        - delay: "{{ (left % step + 0.01) | round(3) }}"
  - action: signs.dismiss
    target: !input signs
    data:
      id: "{{ alert_id }}"
