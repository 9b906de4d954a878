"""The unit of a state or an attribute, and its conversion to another."""

import math
from decimal import Decimal

from homeassistant.components.sensor.const import (
    AMBIGUOUS_UNITS,
    UNIT_CONVERTERS,
    SensorDeviceClass,
)
from homeassistant.const import (
    ATTR_DEVICE_CLASS,
    ATTR_UNIT_OF_MEASUREMENT,
    DEGREE,
    PERCENTAGE,
    UnitOfSpeed,
)
from homeassistant.core import HomeAssistant, State
from homeassistant.exceptions import HomeAssistantError
from homeassistant.util.unit_conversion import BaseUnitConverter

from ..._engine.model.errors import MAX_DECIMALS
from ..._engine.model.values import NumberValue

NO_UNIT = "none"

# What a dashboard takes for a temperature in any domain, and in a weather entity.
_TEMPERATURES = (
    "temperature",
    "current_temperature",
    "max_temp",
    "min_temp",
    "target_temp_high",
    "target_temp_low",
    "target_temp_step",
    "target_temperature",
)
_WEATHER_TEMPERATURES = ("apparent_temperature", "dew_point", "templow")
_HUMIDITIES = (
    "humidity",
    "current_humidity",
    "max_humidity",
    "min_humidity",
    "target_humidity_high",
    "target_humidity_low",
    "target_humidity_step",
)
_FIXED_UNITS = {
    "climate": dict.fromkeys(_HUMIDITIES, PERCENTAGE),
    "cover": {"current_position": PERCENTAGE, "current_tilt_position": PERCENTAGE},
    "device_tracker": {"battery_level": PERCENTAGE, "gps_accuracy": "m"},
    "fan": {"percentage": PERCENTAGE},
    "humidifier": dict.fromkeys(_HUMIDITIES, PERCENTAGE),
    "light": {
        **dict.fromkeys(("color_temp", "max_mireds", "min_mireds"), "mired"),
        **dict.fromkeys(
            ("color_temp_kelvin", "max_color_temp_kelvin", "min_color_temp_kelvin"), "K"
        ),
    },
    "media_player": {"media_duration": "s", "media_position": "s"},
    "sensor": {"battery_level": PERCENTAGE},
    "sun": {"azimuth": DEGREE, "elevation": DEGREE},
    "vacuum": {"battery_level": PERCENTAGE},
    "valve": {"current_position": PERCENTAGE},
    "weather": {
        **dict.fromkeys(("cloud_coverage", "humidity", "precipitation_probability"), PERCENTAGE),
        "wind_bearing": DEGREE,
    },
}
# These share their units with others, and are right only for their own device class.
_OWN_CONVERTER_ONLY = (
    SensorDeviceClass.CO,
    SensorDeviceClass.NITROGEN_DIOXIDE,
    SensorDeviceClass.NITROGEN_MONOXIDE,
    SensorDeviceClass.OZONE,
    SensorDeviceClass.SULPHUR_DIOXIDE,
    SensorDeviceClass.TEMPERATURE_DELTA,
)
_CONVERTERS = [UNIT_CONVERTERS[kind] for kind in UNIT_CONVERTERS if kind not in _OWN_CONVERTER_ONLY]


def normalized_unit(unit: str) -> str:
    """Return a unit as Home Assistant spells it; a keyboard's micro sign only looks like its mu."""
    return AMBIGUOUS_UNITS.get(unit := unit.strip(), unit)


def unit_of(hass: HomeAssistant, state: State, attribute: str | None) -> str:
    """Return the unit of a state, or of one of its attributes, if Home Assistant knows one."""
    attributes = state.attributes
    if attribute is None:
        return str(attributes.get(ATTR_UNIT_OF_MEASUREMENT) or "")
    if attribute in _TEMPERATURES + (_WEATHER_TEMPERATURES if state.domain == "weather" else ()):
        return str(attributes.get("temperature_unit") or hass.config.units.temperature_unit)
    named = attributes.get(f"{attribute.replace('_gust', '')}_unit")
    return str(named or _FIXED_UNITS.get(state.domain, {}).get(attribute, ""))


def converter_of(state: State, attribute: str | None, unit: str) -> type[BaseUnitConverter] | None:
    """Return Home Assistant's converter for a value in that unit."""
    own = None if attribute else UNIT_CONVERTERS.get(state.attributes.get(ATTR_DEVICE_CLASS))
    if own and (unit or None) in own.VALID_UNITS:
        return own
    return next((converter for converter in _CONVERTERS if unit in converter.VALID_UNITS), None)


def units_for(hass: HomeAssistant, state: State, attribute: str | None) -> list[str]:
    """Return every `unit` that a page of this value may ask for."""
    unit = unit_of(hass, state, attribute)
    converter = converter_of(state, attribute, unit)
    units = converter.VALID_UNITS if converter else {normalized_unit(unit)}
    return [*sorted(map(str, filter(None, units)), key=str.casefold), NO_UNIT]


def converted(
    number: NumberValue, converter: type[BaseUnitConverter] | None, unit: str | None
) -> NumberValue | None:
    """Return a number in another unit and about as precise, or None if it has no such value."""
    if unit is None or unit in (number.unit, normalized_unit(number.unit)):
        return number
    if unit == NO_UNIT:
        return NumberValue(number.value, number.decimals)
    if converter is None or unit not in converter.VALID_UNITS:
        return None
    try:
        value = converter.convert(float(number.value), number.unit or None, unit)
        shift = round(math.log10(converter.get_unit_ratio(number.unit or None, unit)), 9)
    # A negative force on the Beaufort scale makes a complex speed, and so a TypeError.
    except HomeAssistantError, ArithmeticError, TypeError:
        return None
    if not math.isfinite(value):
        return None
    if unit == UnitOfSpeed.BEAUFORT:
        return NumberValue(without_noise(value), 0, unit)
    decimals = number.decimals
    if decimals is None:
        # Whole degrees or kilometres would lose too much as whole Fahrenheit or miles.
        decimals = max(decimals_of(number.value), 0 if shift.is_integer() else 1)
    return NumberValue(without_noise(value), min(max(decimals + int(shift), 0), MAX_DECIMALS), unit)


def without_noise(value: float) -> Decimal:
    """Return a float without the noise in its last digits."""
    return Decimal(f"{value:.15g}")


def decimals_of(value: Decimal) -> int:
    """Return how many digits follow the point."""
    return max(0, -int(value.as_tuple().exponent))
