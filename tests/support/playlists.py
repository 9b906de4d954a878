"""A playlist for a panel of four rows of 20 on a very fast wire, without Home Assistant."""

from custom_components.signs._engine.layout.grids import TextGrid
from custom_components.signs._engine.model.capabilities import Capabilities, Look
from custom_components.signs._engine.model.message import Message, Style
from custom_components.signs._engine.model.wishes import Alert, Page
from custom_components.signs._engine.schedule.layouts import Pace
from custom_components.signs._engine.schedule.lineup import Candidate
from custom_components.signs._engine.schedule.planner import Planner
from custom_components.signs._engine.schedule.playlist import Playlist
from custom_components.signs._engine.text.charset import PRINTABLE_ASCII, Charset
from custom_components.signs._hass.pages.where import region_from


def playlist():
    panel = TextGrid(4, 20, Charset(PRINTABLE_ASCII))
    pace = Pace(3, 0.4, delivery_seconds=lambda rows: 0.001, sharers=lambda: 1)
    return Playlist(Planner(lambda name: panel, Capabilities(Look.PANEL), Style(), pace), 10)


def add_page(sign, text, *, now, duration=None, line=None, column=None, priority="normal"):
    where = region_from({name: span for name, span in (("line", line), ("column", column)) if span})
    sign.set_page(Page(text, Message.plain(text), priority, where=where), duration, 0, now)
    _fill(sign)


def raise_alert(sign, text, *, now, duration=None, priority="normal", **place):
    sign.alert(Alert(text, Message.plain(text), priority, where=region_from(place)), duration, now)
    _fill(sign)


def _fill(sign):
    sign.candidates = [Candidate.of(wish, wish.message) for wish in sign.wishes.timed]


def texts(sign, moments):
    _fill(sign)
    return [sign.plan(now).text for now in moments]
