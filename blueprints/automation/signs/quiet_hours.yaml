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
    start:
      name: Quiet from
      default: "22:00:00"
      selector:
        time:
    end:
      name: Quiet until
      default: "07:00:00"
      selector:
        time:

mode: restart
triggers:
  - trigger: time
    at:
      - !input start
      - !input end
  # Catches up if one of the times passed while Home Assistant was down.
  - trigger: homeassistant
    event: start
actions:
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
