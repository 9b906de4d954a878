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
      description: >-
        At 1, each sign keeps its own pace, which for a flip-dot is once a minute.
        At 60, every sign shows whole minutes.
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
  - alias: Every other minute, while the timer runs or is paused
    id: renew
    trigger: template
    value_template: "{{ states(timer) in ('active', 'paused') and now().minute is even }}"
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
  - if: "{{ states(timer) not in ('active', 'paused') }}"
    then:
      - action: signs.dismiss
        target: !input signs
        data:
          id: "{{ alert_id }}"
      - stop: The timer is idle.
  - variables:
      ends_at: >-
        {{ as_timestamp(state_attr(timer, 'finishes_at') or now() + as_timedelta(state_attr(timer, 'remaining'))) }}
      is_long: "{{ ends_at - as_timestamp(now()) > 3600 }}"
      pace: "{{ {'interval': interval} if interval > 1 else {} }}"
      alert:
        id: "{{ alert_id }}"
        source: !input timer
        time_format: countdown
        priority: low
        align: right
        # If this automation is turned off or deleted, the alert is hidden, and later ends.
        while_on: "{{ this.entity_id }}"
        duration: &lease { minutes: 5 }
        when:
          - condition: state
            entity_id: !input timer
            state: [active, paused]
  - if: "{{ has_run and cause == 'renew' }}"
    then:
      - action: signs.renew_alert
        target: !input signs
        data:
          id: "{{ alert_id }}"
          duration: *lease
    else:
      - action: signs.alert
        target: !input signs
        continue_on_error: true
        data: "{{ dict(alert, **({'interval': 60} if is_long else pace)) }}"
  - alias: The last hour begins before the next renewal
    condition: template
    value_template: >-
      {{ is_long and is_state(timer, 'active') and ends_at - as_timestamp(now()) < 3600 + 180 }}
  - delay: "{{ [ends_at - as_timestamp(now()) - 3600, 0] | max }}"
  - action: signs.alert
    target: !input signs
    data: "{{ dict(alert, **pace) }}"
