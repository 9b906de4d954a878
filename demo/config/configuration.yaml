homeassistant:
  name: Signs demo
  country: HU
  unit_system: metric

config:

conversation:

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
  oven:
    name: Oven
    icon: mdi:stove
    min: 20
    max: 300
    initial: 180

input_text:
  till:
    name: Till
    icon: mdi:cash-register
    initial: Tea 1.20

input_boolean:
  door:
    name: Door open
    icon: mdi:door

counter:
  home:
    name: Home
    initial: 21
  guest:
    name: Guest
    initial: 9

timer:
  tea:
    name: Tea
    duration: 300
  game:
    name: Game
    duration: 600

template:
  - sensor:
      - name: Outdoor temperature
        unique_id: outdoor_temperature
        state: "{{ states('input_number.outdoor') }}"
        device_class: temperature
        unit_of_measurement: °C
      - name: Oven temperature
        unique_id: oven_temperature
        state: "{{ states('input_number.oven') | int }}"
        unit_of_measurement: °C
      - name: Next bus
        unique_id: next_bus
        state: "{{ ((now().timestamp() // 600 + 1) * 600) | as_datetime }}"
        device_class: timestamp
      - name: Electricity price
        unique_id: electricity_price
        state: "{{ 24 }}"
        unit_of_measurement: ct
        icon: mdi:flash
        attributes:
          today: "{{ [9, 8, 7, 7, 8, 12, 21, 30, 27, 19, 13, 8, 4, 3, 6, 12, 22, 34, 38, 31, 24, 18, 13, 10] }}"
  - weather:
      - name: Garden
        condition: partlycloudy
        temperature: "{{ states('input_number.outdoor') }}"
        temperature_unit: °C
        humidity: "{{ 60 }}"
        forecast_daily: >-
          {% set days = namespace(all=[]) %}
          {% for condition, high in [('partlycloudy', 22), ('lightning-rainy', 18), ('sunny', 25)] %}
            {% set day = (today_at('12:00') + timedelta(loop.index0)).isoformat() %}
            {% set days.all = days.all + [dict(datetime=day, condition=condition, temperature=high)] %}
          {% endfor %}
          {{ days.all }}

# What is made in the UI goes into these.
automation ui: !include automations.yaml
script ui: !include scripts.yaml

script:
  empty_signs:
    alias: Empty the signs
    sequence:
      - action: signs.clear
        target: { entity_id: all }
  welcome:
    alias: Welcome messages
    sequence:
      - action: signs.clear
        target:
          entity_id: &boards
            - notify.nd48_rs_01_message
            - notify.mnum_127_0_0_1_message
            - notify.combi_simplex_1_message
            - notify.fok_gyem_4_message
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
  live_boards:
    alias: Live boards
    sequence:
      - action: signs.clear
        target: { entity_id: *boards }
      - action: timer.start
        target: { entity_id: timer.tea }
      - action: signs.set_page
        target: { entity_id: notify.nd48_rs_01_message }
        data: { id: clock, clock: time, dwell: 15 }
      - action: signs.set_page
        target: &board { entity_id: notify.mnum_127_0_0_1_message }
        data: { id: tea, source: timer.tea, time_format: countdown, line: 1, color: amber }
      - action: signs.set_page
        target: *board
        data: { id: outdoor, source: sensor.outdoor_temperature, line: 2, color: green }
      - action: signs.show
        target: &panel { entity_id: notify.combi_simplex_1_message }
        data: { message: Workshop, align: center }
      - action: signs.set_page
        target: *panel
        data: { id: outdoor, source: sensor.outdoor_temperature, caption: Outdoor, line: 2 }
      - action: signs.set_page
        target: *panel
        data: { id: tea, source: timer.tea, time_format: minutes, caption: Tea, line: 3 }
      - action: signs.set_page
        target: *panel
        data: { id: date, clock: date, caption: Today, line: 4 }
      - action: signs.set_page
        target: { entity_id: notify.fok_gyem_4_message }
        data:
          id: departures
          table: true
          template: "{% raw %}7E\tKeleti\t{{ 6 - now().minute % 6 }} min\n\
            133\tÚjpalota\t{{ 15 - now().minute % 15 }} min{% endraw %}"
  agenda:
    alias: Agenda, warning and score
    sequence:
      - action: signs.clear
        target: { entity_id: *boards }
      - action: signs.set_page
        target: *panel
        data: { id: agenda, source: calendar.workshop, items: 3, caption: Coming up }
      - action: input_number.set_value
        target: { entity_id: input_number.outdoor }
        data: { value: 33 }
      - action: signs.set_page
        target: { entity_id: notify.nd48_rs_01_message }
        data: { id: heat, source: sensor.outdoor_temperature, warn_above: 30, priority: high }
      - action: timer.start
        target: { entity_id: timer.tea }
      - action: signs.set_page
        target: *board
        data: { id: home, source: counter.home, line: 1, column: 1-2, color: green }
      - action: signs.set_page
        target: *board
        data: { id: guest, source: counter.guest, line: 1, column: 5-6, color: red }
      - action: signs.set_page
        target: *board
        data: { id: game, source: timer.tea, line: 2, align: center, color: amber }
      - action: signs.set_page
        target: { entity_id: notify.fok_gyem_4_message }
        data: { id: clock, clock: time, column: 1-60 }
      - action: signs.set_page
        target: { entity_id: notify.fok_gyem_4_message }
        data: { id: date, clock: date, time_format: "%a%n%-d %b", column: 66-112 }
  pictures:
    alias: Icons, bars and charts
    sequence:
      - action: signs.clear
        target: &dots { entity_id: notify.fok_gyem_4_message }
      - action: signs.set_page
        target: *dots
        data:
          id: prices
          source: sensor.electricity_price
          attribute: today
          draw: chart
          caption: Power
          icon: auto
          dwell: 10
      - action: signs.set_page
        target: *dots
        data: { id: forecast, source: weather.garden, items: 3, dwell: 10 }
      - action: signs.set_page
        target: *dots
        data: { id: weather, source: weather.garden, icon: auto, align: center, dwell: 10 }
      - action: signs.set_page
        target: *dots
        data: { id: wash, message: 65 %, draw: bar, caption: Laundry, icon: "mdi:washing-machine", dwell: 10 }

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
    alias: Another tea
    initial_state: false
    triggers:
      - trigger: event
        event_type: timer.finished
    actions:
      - action: timer.start
        target: { entity_id: timer.tea }
  # Turned off, it stands for a sensor that has died.
  - id: oven
    alias: Oven reports
    initial_state: false
    triggers:
      - trigger: time_pattern
        seconds: /15
    actions:
      - action: homeassistant.update_entity
        data: { entity_id: sensor.oven_temperature }
