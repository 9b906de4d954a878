blueprint:
  name: Sign message by voice
  description: >-
    Tell Assist "tell the kitchen sign that dinner is ready", and the sign shows it for a while.
    A sign is called by its name or by its area.
  domain: automation
  input:
    sentences:
      name: Sentences
      description: >-
        `{message}` is what to show, and `{sign}` a sign's name or area. A sentence without `{sign}`
        goes to all the signs below. Words in square brackets may be left out. The first sentence
        that fits is used.
      default:
        - tell [all] [the] signs [that] {message}
        - tell [the] {sign} sign [that] {message}
      selector:
        text:
          multiple: true
    signs:
      name: Signs
      description: The signs that may be spoken to. If empty, all of them.
      default: []
      selector:
        entity:
          multiple: true
          filter:
            integration: signs
            domain: notify
    duration:
      name: Duration
      default: { minutes: 5 }
      selector:
        duration:
    priority:
      name: Priority
      description: The highest wins. Only urgent alerts show while a sign is quiet.
      default: normal
      selector:
        select:
          options: [low, normal, high, urgent]
    replies:
      name: Replies
      collapsed: true
      input:
        reply_sent:
          name: When it was sent
          default: Sent to the sign.
          selector:
            text:
        reply_unknown:
          name: When no sign has that name or area
          default: I don't know that sign.
          selector:
            text:
        reply_away:
          name: When a sign cannot be reached
          default: A sign cannot be reached right now.
          selector:
            text:

mode: parallel
variables:
  allowed: !input signs
triggers:
  - trigger: conversation
    command: !input sentences
actions:
  - variables:
      signs: >-
        {% set found = namespace(signs=[]) %}
        {% set said = trigger.slots.get('sign', '') %}
        {% for sign in (allowed or integration_entities('signs')) | select('match', 'notify[.]') %}
          {% set names = [device_name(sign), area_name(sign)] | select | map('slugify') | list %}
          {% if not said or said | slugify in names or (said ~ ' sign') | slugify in names %}
            {% set found.signs = found.signs + [sign] %}
          {% endif %}
        {% endfor %}
        {{ found.signs }}
  - if: "{{ not signs }}"
    then:
      - set_conversation_response: !input reply_unknown
      - stop: No sign has that name or area.
  - action: signs.alert
    target:
      entity_id: "{{ signs }}"
    # Assist would answer "Done" to an automation that fails.
    continue_on_error: true
    data:
      id: >-
        {{ ('automation:' ~ this.attributes.id if 'id' in this.attributes else this.entity_id)[-100:] }}
      # As a part, since Home Assistant would read a bare "1.50" as a number, and "None" as nothing.
      message: "{{ [{'text': trigger.slots.message[:1] | upper ~ trigger.slots.message[1:]}] }}"
      duration: !input duration
      priority: !input priority
  - alias: A sign is not loaded, or its Connection sensor is off
    if: >-
      {{ signs | select('is_state', 'unavailable') | list | count > 0
         or signs | map('device_id') | map('device_entities') | flatten
            | select('match', 'binary_sensor[.]') | select('is_state', 'off') | list | count > 0 }}
    then:
      - set_conversation_response: !input reply_away
    else:
      - set_conversation_response: !input reply_sent
