# A filter can name only Home Assistant's own flags. Each media player flag here stands for the one
# of equal value in _hass/services/action.py.
show:
  target: &sign
    entity:
      - &notify
        integration: signs
        domain: notify
      - integration: group
        domain: notify
  fields:
    message: &message
      required: true
      example: Hello
      selector: &lines
        text:
          multiline: true
    line: &line
      selector:
        number:
          min: 1
          max: 99
          mode: box
    style: &style
      collapsed: true
      fields:
        align:
          selector:
            select:
              translation_key: align
              options: [left, center, right]
        decimals:
          selector:
            number:
              min: 0
              max: 8
              mode: box
        blink: &flag
          selector:
            boolean:
        color:
          selector:
            select:
              translation_key: color
              options: [red, green, amber, blue, magenta, cyan, white]
        font:
          selector:
            select:
              translation_key: font
              options: [auto, "7", "14", "16"]
        overflow:
          selector:
            select:
              translation_key: overflow
              options: [page, scroll, cut]
        table: *flag
        literal: *flag
        icon:
          example: mdi:door
          selector:
            icon:
        route:
          example: "42"
          selector:
            text:

clear:
  target: *sign

set_brightness:
  target:
    entity:
      <<: *notify
      supported_features: [media_player.MediaPlayerEntityFeature.SELECT_SOUND_MODE]
  fields:
    brightness:
      required: true
      selector:
        number:
          min: 0
          max: 100
          unit_of_measurement: "%"

set_blink:
  target:
    entity:
      <<: *notify
      supported_features: [media_player.MediaPlayerEntityFeature.BROWSE_MEDIA]
  fields:
    blink:
      required: true
      default: true
      selector:
        boolean:

set_page:
  target: *sign
  fields:
    id: &required_id
      required: true
      example: outdoor
      selector:
        text:
    message: &any_message
      example: Hello
      selector: *lines
    source: &entity
      selector:
        entity:
    clock: &clock
      selector:
        select:
          translation_key: clock
          options: [time, time_seconds, date]
    template: &template
      selector:
        template:
    attribute: &attribute
      example: temperature
      selector:
        text:
    caption: &caption
      example: Outdoor
      selector:
        text:
    unit: &unit
      example: kW
      selector:
        text:
    time_format: &time_format
      selector:
        select:
          translation_key: time_format
          options: [auto, time, date, countdown, minutes, day, until]
          custom_value: true
    symbol: *flag
    line: &lines_range
      example: 2-4
      selector:
        text:
    column: &columns_range
      example: 8-13
      selector:
        text:
    priority:
      default: normal
      selector:
        select:
          translation_key: page_priority
          options: [low, normal, high]
    duration: &duration
      selector:
        duration:
    list: &list
      collapsed: true
      fields:
        items:
          selector:
            number:
              min: 1
              max: 50
              mode: box
        skip:
          selector:
            number:
              min: 0
              max: 100
              mode: box
        keys:
          selector:
            text:
              multiple: true
    warning: &warning
      collapsed: true
      fields:
        warn_above: &any_number
          selector:
            number:
              step: any
              mode: box
        warn_below: *any_number
    drawing: &drawing
      collapsed: true
      fields:
        draw:
          selector:
            select:
              translation_key: draw
              options: [bar, chart]
        min: *any_number
        max: *any_number
        history:
          selector:
            duration:
              enable_day: true
    picture: &picture
      collapsed: true
      fields: &picture_fields
        image:
          selector:
            media:
              # The picker lists a streaming camera under the type of its playlist.
              accept: [image/*, application/vnd.apple.mpegurl]
              image_upload: true
        # While it offers an upload, the picker above lists only image/*, whatever it accepts.
        camera:
          selector:
            entity:
              filter:
                domain: [camera, image]
        bitmap:
          selector: *lines
        fit:
          selector:
            select:
              translation_key: fit
              options: [contain, cover, stretch]
        dither: *flag
        invert: *flag
    showing: &showing
      collapsed: true
      fields:
        when:
          selector:
            condition:
        while_on: *entity
        max_age:
          selector:
            duration:
        dwell:
          default: 5
          selector: &seconds
            number:
              min: 0.5
              max: 86400
              step: 0.5
              unit_of_measurement: s
              mode: box
        interval:
          selector: *seconds
    style: *style

alert: &alert
  target: *sign
  fields:
    message: *any_message
    id: &id
      example: door
      selector:
        text:
    priority:
      default: normal
      selector:
        select:
          translation_key: priority
          options: [low, normal, high, urgent]
    duration: *duration
    line: *lines_range
    column: *columns_range
    live:
      collapsed: true
      fields:
        source: *entity
        clock: *clock
        template: *template
        attribute: *attribute
        caption: *caption
        unit: *unit
        time_format: *time_format
        symbol: *flag
    list: *list
    warning: *warning
    drawing: *drawing
    picture: *picture
    showing: *showing
    style: *style

preview: *alert

renew_alert:
  target: *sign
  fields:
    id: *required_id
    duration:
      <<: *duration
      required: true
    message: *any_message
    priority:
      selector:
        select:
          translation_key: priority
          options: [low, normal, high, urgent]

dismiss:
  target: *sign
  fields:
    id: *id
    forget: *flag

show_image:
  target:
    entity:
      <<: *notify
      supported_features: [media_player.MediaPlayerEntityFeature.REPEAT_SET]
  fields: *picture_fields

save_bank:
  target: &with_banks
    entity:
      <<: *notify
      supported_features: [media_player.MediaPlayerEntityFeature.GROUPING]
  fields:
    bank: &bank
      required: true
      selector:
        number:
          min: 0
          max: 14
          mode: box
    message: *message
    line: *line
    blink_seconds: &effect_seconds
      selector:
        number:
          min: 0
          max: 255
          unit_of_measurement: s
          mode: box
    show_seconds: *effect_seconds

read_bank:
  target: *with_banks
  fields:
    bank: *bank

clear_bank:
  target: *with_banks
  fields:
    bank: *bank

reset_banks:
  target: *with_banks

set_address:
  target:
    entity:
      <<: *notify
      supported_features: [media_player.MediaPlayerEntityFeature.MEDIA_ANNOUNCE]
  fields:
    address:
      required: true
      selector:
        number:
          min: 0
          max: 255
          mode: box

send_function:
  target:
    entity:
      <<: *notify
      supported_features: [media_player.MediaPlayerEntityFeature.MEDIA_ENQUEUE]
  fields:
    function:
      required: true
      selector:
        select:
          translation_key: function
          options: [outputs, keys]
    data:
      selector:
        text:
