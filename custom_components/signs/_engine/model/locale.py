"""How the people in front of a sign write numbers and dates."""

from typing import NamedTuple

DECIMAL_MARKS = {"point": ".", "comma": ","}

_COMMA_LANGUAGES = (
    "af bg bs ca cs da de el eo es et eu fi fr fy gl hr hu hy id is it ka lb lt lv mk nb nl nn no "
    "pl pt ro ru sk sl sq sr sv tr uk vi"
)
_POINT_REGIONS = ("es-419", "de-CH")
_DATE_PATTERNS = {
    language: patterns
    for patterns, languages in {
        ("{m}/{d}/{y}", "{m}/{d}"): "en en-US",
        ("{d}/{m}/{y}", "{d}/{m}"): "en-GB",
        ("{y}.{m}.{d}", "{m}.{d}"): "hu ko",
        ("{y}-{m}-{d}", "{m}-{d}"): "eo lt sv",
        ("{y}/{m}/{d}", "{m}/{d}"): "eu fa ja zh",
        ("{d}-{m}-{y}", "{d}-{m}"): "fy nl",
        ("{d}.{m}.{y}", "{d}.{m}"): (
            "bg bs cs da de et fi gsw he hr hy is ka lb lv mk nb nn no pl ro ru sk sl sq sr tr uk"
        ),
    }.items()
    for language in languages.split()
}


class Locale(NamedTuple):
    """What layout must know of Home Assistant and of a sign's options."""

    language: str = "en"
    # For the numbers that we print; typed ones keep their own.
    decimal_mark: str = "."
    units: frozenset[str] = frozenset()
    currencies: frozenset[str] = frozenset()
    twelve_hours: bool = False

    @property
    def date_patterns(self) -> tuple[str, str]:
        """Return the order and the marks of a date, with its year and without."""
        names = (self.language, self.language.partition("-")[0], "en-GB")
        return next(_DATE_PATTERNS[name] for name in names if name in _DATE_PATTERNS)


def decimal_mark_for(language: str) -> str:
    """Return `point` or `comma`, as a language writes decimals."""
    is_comma = language.partition("-")[0] in _COMMA_LANGUAGES.split()
    return "comma" if is_comma and language not in _POINT_REGIONS else "point"
