blueprint:
  name: Sign alert on any trigger
  description: Shows an alert for a while when something happens, such as a ring of the doorbell.
  domain: automation
  input:
    triggers:
      name: When
      selector:
        trigger:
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
      description: May be a template, as in any automation.
      selector:
        text:
          multiline: true
    duration:
      name: Duration
      description: Another trigger starts this time again.
      default: { seconds: 30 }
      selector:
        duration:
    priority:
      name: Priority
      description: The highest wins. Only urgent alerts show while a sign is quiet.
      default: normal
      selector:
        select:
          options: [low, normal, high, urgent]

mode: restart
triggers: !input triggers
actions:
  - action: signs.alert
    target: !input signs
    data:
      id: >-
        {{ ('automation:' ~ this.attributes.id if 'id' in this.attributes else this.entity_id)[-100:] }}
      message: !input message
      duration: !input duration
      priority: !input priority
