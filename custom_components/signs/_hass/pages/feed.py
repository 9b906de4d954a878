"""What a kind of feed is made of, and how it declares its fields.

A field is declared once: `check` serves the actions and the store, and the rest serves the form.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

import voluptuous as vol
from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, State
from homeassistant.helpers import selector

from ..._engine.layout.dots import DotGrid
from ..._engine.layout.regions import Regions, regions_of
from ..._engine.model.message import NO_STYLE, Style
from ..._engine.model.wishes import Fields, Wish
from ..._engine.protocols.client import Client
from .. import fields
from ..checks import ANY_FINITE_NUMBER
from .follower import Follower

type AnySelector = selector.Selector[Any]
NAME = fields.WISH_ID
ANY_NUMBER = selector.NumberSelector({"step": "any", "mode": selector.NumberSelectorMode.BOX})


@dataclass(frozen=True)
class SignInfo:
    """The sign that a page is for; one that is not loaded has no client."""

    hass: HomeAssistant
    entry: ConfigEntry
    client: Client | None = None
    style: Style = NO_STYLE

    @property
    def regions(self) -> Regions | None:
        """Return the regions of its format with the most rows."""
        if self.client is None:
            return None
        surfaces = map(self.client.surface, self.client.capabilities.choices.get("format", [None]))
        return regions_of(max(surfaces, key=lambda surface: surface.rows))

    @property
    def wears(self) -> bool:
        """Return whether each change moves parts, so that seconds should not tick."""
        return self.client is not None and self.client.capabilities.retains

    @property
    def has_dots(self) -> bool:
        return self.client is not None and isinstance(self.client.surface(None), DotGrid)


@dataclass(frozen=True)
class Draft:
    """A page while it is in the form."""

    sign: SignInfo
    data: Fields

    @property
    def state(self) -> State | None:
        """Return the state of its source."""
        return self.sign.hass.states.get(self.data.get("source", ""))


@dataclass(frozen=True, slots=True)
class PageField:
    """One field of a page or an alert."""

    name: str
    check: Callable[[Any], Any]
    selector: AnySelector
    applies: Callable[[Draft], object] = lambda draft: True
    # A selector that suits this draft better, if there is one.
    refined: Callable[[Draft], AnySelector | None] = lambda draft: None
    # What a new page starts with in the form.
    suggested: Callable[[Draft], Any] = lambda draft: None
    # The collapsed section that it sits in, unless it has a suggested value.
    section: str | None = None
    # The field without which it means nothing, if any; one that says what to show names itself.
    needs: str = "source"


class Feed(ABC):
    """One kind of thing that a page can follow."""

    # A page that has this field is of this kind.
    chosen_by: ClassVar[str]
    fields: ClassVar[Sequence[PageField]]

    @abstractmethod
    async def async_check(self, sign: SignInfo, wish: Wish) -> None:
        """Raise `InputError` for a page that cannot work."""

    @abstractmethod
    def follow(self, sign: SignInfo, wish: Wish, on_change: Callable[[], None]) -> Follower:
        """Start following."""

    def reads(self, wish: Wish) -> Sequence[str | None]:
        """Return the entities that a caller must be allowed to read; None stands for all."""
        return [wish.what["source"]] if "source" in wish.what else []


@ANY_FINITE_NUMBER
def finite_number(value: object) -> float:
    """Return a field that is any number."""
    if not math.isfinite(number := vol.Coerce(float)(value)):
        raise vol.Invalid("expected a number")
    return float(number)


def number_box(least: float, most: float, step: float = 1, unit: str = "") -> AnySelector:
    """Return a box for a number."""
    mode = selector.NumberSelectorMode.BOX
    config = selector.NumberSelectorConfig(min=least, max=most, step=step, mode=mode)
    if unit:
        config["unit_of_measurement"] = unit
    return selector.NumberSelector(config)


def dropdown(
    options: Sequence[str], translation_key: str, *, or_typed: bool = False
) -> AnySelector:
    """Return a drop-down list, which may also take what the user types."""
    return selector.SelectSelector(
        selector.SelectSelectorConfig(
            options=list(options),
            custom_value=or_typed,
            mode=selector.SelectSelectorMode.DROPDOWN,
            translation_key=translation_key,
        )
    )
