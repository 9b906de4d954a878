"""What a dashboard prints for states and attributes; tests/real/test_dashboard.py asks it."""

from typing import NamedTuple


class Case(NamedTuple):
    entity_id: str
    state: str
    attributes: dict
    # None stands for the state.
    attribute: str | None
    printed: str
    # Where a sign differs on purpose, as docs/pages.md says.
    on_a_sign: str | None = None


def state(entity_id, value, printed, on_a_sign=None, **attributes):
    if unit := attributes.pop("unit", None):
        attributes["unit_of_measurement"] = unit
    return Case(entity_id, value, attributes, None, printed, on_a_sign)


def attribute(domain, name, value, printed, on_a_sign=None, **others):
    return Case(f"{domain}.a", "on", {name: value, **others}, name, printed, on_a_sign)


def each_with_unit(domain, unit, names, **others):
    return [attribute(domain, name, 21.456, f"21.46{unit}", **others) for name in names.split()]


MONEY = {"device_class": "monetary", "unit": "EUR"}
HUMIDITIES = "humidity current_humidity min_humidity max_humidity target_humidity_step"
TEMPERATURES = (
    "temperature current_temperature target_temperature target_temp_high target_temp_low "
    "target_temp_step min_temp max_temp"
)
DOMAINS = ("binary_sensor", "climate", "cover", "light", "lock", "media_player", "sensor", "update")
CASES = [
    *(state("sensor.a", text, text) for text in ("Infinity", "Unknown", "NaN", "1e3", "2026.10")),
    state("sensor.a", "007", "007"),
    state("sensor.a", "1", "1", device_class="enum"),
    state("input_text.a", "nan", "nan"),
    state("select.a", "1.50", "1.50"),
    state("sensor.a", "21.50", "21.50 W", unit="W"),
    state("sensor.a", "1e2", "100", "1e2", state_class="measurement"),
    state("sensor.a", "1e+2", "100", state_class="measurement"),
    state("sensor.a", "1e+2", "100", device_class="aqi"),
    state("sensor.a", "55", "55%", unit="%"),
    state("sensor.a", "1850", "1,850 W", "1850 W", unit="W"),
    state("sensor.a", "93", "93m", "93 min", unit="min", device_class="duration"),
    state("sensor.a", "12.5", "€12.50", "12.50 EUR", **MONEY),
    state("sensor.a", "12.3456789", "€12.35", "12.35 EUR", **MONEY),
    state("counter.a", "7", "7"),
    state("number.a", "21.0", "21", step=1),
    state("input_number.a", "21.5", "21.5", step=0.5),
    state("binary_sensor.a", "on", "Open", device_class="door"),
    state("climate.a", "heat_cool", "Heat/Cool"),
    state("cover.a", "opening", "Opening"),
    state("lock.a", "jammed", "Jammed"),
    state("media_player.a", "idle", "Idle"),
    state("update.a", "on", "Update available"),
    *each_with_unit("climate", " °C", TEMPERATURES),
    *each_with_unit("climate", "%", f"{HUMIDITIES} target_humidity_low target_humidity_high"),
    *each_with_unit("water_heater", " °C", TEMPERATURES),
    *each_with_unit("humidifier", "%", HUMIDITIES),
    *each_with_unit("cover", "%", "current_position current_tilt_position"),
    *each_with_unit("valve", "%", "current_position"),
    *each_with_unit("fan", "%", "percentage"),
    *each_with_unit("light", " K", "color_temp_kelvin min_color_temp_kelvin max_color_temp_kelvin"),
    *each_with_unit("light", " mired", "color_temp min_mireds max_mireds"),
    *each_with_unit("sun", "°", "azimuth elevation"),
    *each_with_unit("sensor", "%", "battery_level"),
    *each_with_unit("sensor", " °C", "temperature"),
    *each_with_unit("sensor", "", "anything dew_point"),
    *each_with_unit("weather", "%", "humidity cloud_coverage precipitation_probability"),
    *each_with_unit("weather", " °F", "temperature apparent_temperature", temperature_unit="°F"),
    *each_with_unit("weather", " °C", "dew_point templow"),
    *each_with_unit("weather", " kn", "wind_speed wind_gust_speed", wind_speed_unit="kn"),
    *each_with_unit("weather", " inHg", "pressure", pressure_unit="inHg"),
    *each_with_unit("weather", " mi", "visibility", visibility_unit="mi"),
    attribute("weather", "wind_bearing", 90, "90", "90°"),
    attribute("light", "brightness", 128, "50%"),
    attribute("light", "brightness", 255, "100%"),
    attribute("light", "color_mode", "color_temp", "Color temperature"),
    attribute("light", "hs_color", [30.456, 70.0], "30.46, 70"),
    attribute("media_player", "volume_level", 0.3499999940395355, "35%"),
    attribute("media_player", "media_duration", 215, "03:35", "3:35"),
    attribute("media_player", "media_duration", 3725, "1:02:05"),
    attribute("media_player", "media_position", 12, "12", "12 s"),
    attribute("media_player", "is_volume_muted", True, "Yes"),
    attribute("media_player", "is_volume_muted", False, "No"),
    *(
        attribute("media_player", "media_title", title, title)
        for title in ("Infinity", "Unknown", "NaN", "nan", "1e3", "None", "Second to None")
    ),
    attribute("update", "latest_version", "2026.10", "2026.10"),
    attribute("climate", "hvac_action", "heating", "Heating"),
    attribute("climate", "hvac_modes", ["off", "heat"], "off, heat"),
    attribute("binary_sensor", "device_class", "door", "Door"),
    attribute("input_datetime", "year", 2026, "2026"),
    attribute("sensor", "level", 21.456789, "21.46"),
    attribute("sensor", "level", 21.0, "21"),
    attribute("sensor", "level", 21.999, "22"),
    attribute("sensor", "level", 0.125, "0.13"),
    attribute("sensor", "level", -0.001, "-0", "0"),
    attribute("sensor", "flag", True, "true"),
    attribute("sensor", "stop", {"line": 7}, '{"line":7}', "line 7"),
    attribute("sensor", "stops", [{"line": 7}], '[{"line":7}]', "7"),
]
