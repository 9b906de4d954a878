"""The playlist by itself: requests go in with a time, and plans come out."""

import math

import pytest

from custom_components.signs._engine.model.errors import InputError
from custom_components.signs._engine.model.message import Message
from tests.support.playlists import add_page, playlist, raise_alert, texts


def test_an_alert_covers_the_message_until_it_ends():
    sign = playlist()
    sign.show(Message.plain("Open"), 0)
    raise_alert(sign, "Gas", now=1, duration=4)
    assert (sign.plan(1).text, sign.plan(1).until) == ("Gas", 5)
    assert (sign.plan(5).text, sign.plan(5).until) == ("Open", math.inf)


def test_quiet_lets_only_urgent_alerts_through():
    sign = playlist()
    raise_alert(sign, "Bell", now=0)
    sign.set(quiet=True)
    assert sign.plan(0).screen.dark
    raise_alert(sign, "Fire", now=1, priority="urgent")
    assert (sign.plan(1).text, sign.plan(1).urgent) == ("Fire", True)


def test_dismissing_says_whether_the_screen_changes():
    sign = playlist()
    add_page(sign, "Soup", now=0)
    raise_alert(sign, "Gas", now=0)
    assert (sign.dismiss("Soup", 1), sign.dismiss("Gas", 1)) == (False, True)


def test_a_row_is_set_by_itself():
    sign = playlist()
    sign.show(Message.plain("Do not enter\nGate 12"), 0)
    sign.show(sign.with_line(Message.plain("Gate 13"), 2), 1)
    assert sign.plan(1).text == "Do not enter\nGate 13"
    with pytest.raises(InputError, match="no_such_line"):
        sign.with_line(Message.plain("A"), 5)


def test_frequent_messages_leave_the_pages_their_turn():
    sign = playlist()
    add_page(sign, "Soup", now=0)
    seen = set()
    for second in range(1, 20):
        sign.show(Message.plain(f"No {second}"), second)
        seen.add(sign.plan(second).text)
    assert "Soup" in seen


def test_every_notification_of_a_burst_is_shown():
    sign = playlist()
    for name in "ABCD":
        sign.notify(Message.plain(name), name, 0)
    assert texts(sign, range(0, 25, 5)) == ["D", "C", "B", "A", ""]
