"""Whose turn it is, with no sign and no clock."""

from custom_components.signs._engine.model.message import Message
from tests.support.playlists import add_page, playlist, raise_alert, texts


def with_pages(*names, **place):
    sign = playlist()
    for name in names:
        add_page(sign, name, now=0, **place)
    return sign


def test_the_newest_page_begins_and_the_others_follow_in_order():
    assert texts(with_pages("A", "B", "C"), (0, 4.9, 5, 10, 15)) == ["C", "C", "A", "B", "C"]


def test_a_long_wait_lands_where_the_turns_would_have():
    assert texts(with_pages("A", "B", "C"), (0, 15 * 10**6 + 6)) == ["C", "A"]


def test_a_page_that_leaves_moves_no_other():
    sign = playlist()
    add_page(sign, "A", now=0)
    add_page(sign, "B", now=0, duration=7)
    add_page(sign, "C", now=0)
    assert texts(sign, (0, 5, 8, 10)) == ["C", "A", "A", "C"]


def test_hold_stays_on_a_page_and_next_moves_on():
    sign = with_pages("A", "B", "C")
    sign.hold(True, 6)
    assert texts(sign, (6, 600)) == ["A", "A"]
    sign.next_page(601)
    assert texts(sign, (601, 900)) == ["B", "B"]


def test_each_row_has_its_own_turns_under_the_title():
    sign = with_pages("A", "B", line=2)
    add_page(sign, "C", now=0, line=3)
    sign.show(Message.plain("Title"), 0)
    assert sorted(texts(sign, (0, 5))) == ["Title\nA\nC", "Title\nB\nC"]


def test_only_the_alerts_of_the_highest_priority_take_turns():
    sign = playlist()
    for text, priority in (("A", "high"), ("B", "low"), ("C", "high")):
        raise_alert(sign, text, now=0, priority=priority)
    assert texts(sign, (0, 5, 10)) == ["C", "A", "C"]
