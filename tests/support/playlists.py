"""A playlist for a panel of four rows of 20 on a very fast wire, without Home Assistant."""

from custom_components.signs._engine.layout.grids import TextGrid
from custom_components.signs._engine.model.capabilities import Capabilities, Look
from custom_components.signs._engine.model.message import Message, Style
from custom_components.signs._engine.model.wishes import Page
from custom_components.signs._engine.schedule.layouts import Pace
from custom_components.signs._engine.schedule.planner import Planner
from custom_components.signs._engine.schedule.playlist import Playlist
from custom_components.signs._engine.text.charset import PRINTABLE_ASCII, Charset


def playlist():
    panel = TextGrid(4, 20, Charset(PRINTABLE_ASCII))
    pace = Pace(3, 0.4, delivery_seconds=lambda rows: 0.001, sharers=lambda: 1)
    return Playlist(Planner(lambda name: panel, Capabilities(Look.PANEL), Style(), pace), 10)


def add_page(sign, text, *, now, duration=None, line=None):
    sign.set_page(Page(text, Message.plain(text), line=line), duration, 0, now)
    sign.pages = list(sign.wishes.pages)


def raise_alert(sign, text, *, now, duration=None, priority="normal"):
    sign.alert(Message.plain(text), text, priority, duration, now)


def texts(sign, moments):
    return [sign.plan(now).text for now in moments]
