"""The words for times in Home Assistant's language, loaded before any page needs them."""

from dataclasses import dataclass
from functools import cache

from babel import Locale, UnknownLocaleError
from babel.core import get_global
from babel.dates import get_period_names
from babel.units import format_unit
from homeassistant.core import HomeAssistant
from homeassistant.helpers.translation import async_get_translations
from homeassistant.util.hass_dict import HassKey

from ...const import DOMAIN

_WORDS: HassKey[TimeWords] = HassKey(f"{DOMAIN}_time_words")


@dataclass(frozen=True, slots=True)
class TimeWords:
    """Babel's names of days and months, and our own words where the language has them."""

    locale: Locale
    today: str | None
    tomorrow: str | None
    now: str | None

    def half_of_day(self, hour: int) -> str:
        """Return the word for AM or PM."""
        names = get_period_names("abbreviated", "format", self.locale)
        return str(names["am" if hour < 12 else "pm"])

    def days(self, count: int) -> str:
        """Return a number of days, such as `12 days`."""
        return format_unit(count, "duration-day", format="0", locale=self.locale)


def time_words(hass: HomeAssistant) -> TimeWords:
    """Return the words that were last loaded, or English ones before any sign has started."""
    return hass.data.get(_WORDS) or TimeWords(Locale("en"), None, None, None)


async def async_load_language(hass: HomeAssistant) -> None:
    """Load our words, and wait for those of the entities, which come after a change of language."""
    language = hass.config.language
    await async_get_translations(hass, language, "entity_component")
    locale = await hass.async_add_executor_job(_load_locale, language)
    ours = await async_get_translations(hass, language.partition("-")[0], "common", [DOMAIN])
    english = await async_get_translations(hass, "en", "common", [DOMAIN])
    # Home Assistant fills in English for a language that we lack.
    if ours == english and not language.startswith("en"):
        ours = {}
    words = (ours.get(f"component.{DOMAIN}.common.{key}") for key in ("today", "tomorrow", "now"))
    hass.data[_WORDS] = TimeWords(locale, *words)


def uses_twelve_hours(language: str, country: str | None) -> bool:
    """Return whether people there tell the time with AM and PM; this reads from disk."""
    if country is None:
        return False
    # Where Babel lacks the language as spoken there, the country's main language decides.
    main = get_global("likely_subtags").get(f"und_{country}", "und").partition("_")[0]
    locale = _first_known(f"{language.partition('-')[0]}_{country}", f"{main}_{country}", "en_GB")
    return "H" not in locale.time_formats["short"].pattern


@cache
def _load_locale(language: str) -> Locale:
    locale = _first_known(language.replace("-", "_"), language.partition("-")[0], "en")
    # Babel reads its files at the first use.
    TimeWords(locale, None, None, None).days(2)
    return locale


def _first_known(*names: str) -> Locale:
    for name in names:
        try:
            locale = Locale.parse(name)
        except UnknownLocaleError, ValueError:
            continue
        # Babel answers for an unknown country with the language's usual one.
        if name.rpartition("_")[2] in str(locale) or name == names[-1]:
            return locale
    raise LookupError(names)
