"""The record of what a sign has been asked to show."""

import pytest

from custom_components.signs._engine.model.errors import InputError
from custom_components.signs._engine.model.message import Message
from custom_components.signs._engine.model.wishes import Alert, Wishes


def alert(name, since=0, until=None, text="Gas"):
    return Alert(name, Message.plain(text), "normal", since, until)


def test_a_repeated_alert_keeps_its_place_and_takes_the_new_end():
    wishes = Wishes().with_alert(alert("a")).with_alert(alert("b", 1))
    repeated = wishes.with_alert(alert("a", 2, 9))
    assert [(one.id, one.since, one.until) for one in repeated.alerts] == [
        ("a", 0, 9),
        ("b", 1, None),
    ]
    changed = wishes.with_alert(alert("a", 2, text="Fire"))
    assert [(one.id, one.since) for one in changed.alerts] == [("b", 1), ("a", 2)]


def test_what_has_ended_makes_room_under_the_limit():
    wishes = Wishes(alerts=tuple(alert(str(number), until=10 + number) for number in range(64)))
    with pytest.raises(InputError, match="too_many_alerts"):
        wishes.with_alert(alert("late", since=9))
    assert wishes.with_alert(alert("late", since=10)).next_end == 11
