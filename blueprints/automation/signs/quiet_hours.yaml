blueprint:
  name: Sign quiet hours
  description: Keeps signs dark or still between two times of day. Urgent alerts still show.
  domain: automation
  input:
    switches:
      name: Quiet switches
      description: The Quiet switch of each sign.
      selector:
        entity:
          multiple: true
          filter:
            integration: signs
            domain: switch
            device_class: switch
    start:
      name: Quiet from
      default: "22:00:00"
      selector:
        time:
    end:
      name: Quiet until
      description: If the two times are the same, the signs are quiet all day.
      default: "07:00:00"
      selector:
        time:

mode: restart
variables:
  times: [!input start, !input end]
  cause: "{{ trigger.id | default('') }}"
  # Since it was made, edited or turned on.
  has_run: >-
    {{ this.attributes.last_triggered is not none
       and as_datetime(this.attributes.last_triggered) >= as_datetime(this.last_changed) }}
triggers:
  - trigger: time
    at:
      - !input start
      - !input end
  # Catches up if one of the times passed while this automation was not running.
  - id: start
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
  - alias: A restart keeps what was set by hand, unless one of the times has passed since the last run
    condition: template
    value_template: >-
      {% set missed = namespace(any=cause != 'start' or this.attributes.last_triggered is none) %}
      {% for time in times if not missed.any %}
        {% set today = today_at(time if ':' in time else states(time)) %}
        {% set last = today if today <= now() else today - timedelta(days=1) %}
        {% set missed.any = last > as_datetime(this.attributes.last_triggered) %}
      {% endfor %}
      {{ missed.any }}
  - if:
      - condition: time
        after: !input start
        before: !input end
    then:
      - action: switch.turn_on
        target:
          entity_id: !input switches
    else:
      - action: switch.turn_off
        target:
          entity_id: !input switches
