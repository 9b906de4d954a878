"""The worker's state table by itself."""

import pytest

from custom_components.signs._engine.delivery.states import (
    TRANSITIONS,
    Activity,
    Cover,
    Event,
    Gateway,
    Pattern,
    ScreenState,
    States,
)


def after(events):
    states = States()
    for event in events.split():
        states.fire(Event(event))
    return set(vars(states).values())


@pytest.mark.parametrize(
    ("events", "state"),
    [
        ("due", Activity.NEW),
        ("start due turn turn_over", Activity.IDLE),
        ("start due crash turn_over due", Activity.HALTED),
        ("start due crash aim", Activity.IDLE),
        ("start due turn stop turn_over start aim", Activity.STOPPED),
        ("kept hang_up", ScreenState.KNOWN),
        ("left_in_doubt", ScreenState.RESEND_DUE),
        ("write proof hang_up", ScreenState.KNOWN),
        ("write hang_up", ScreenState.RESEND_DUE),
        ("write hang_up proof", ScreenState.RESEND_DUE),
        ("write hang_up resend hang_up hang_up", ScreenState.GIVEN_UP),
        ("write hang_up resend turned_away", ScreenState.RESEND_DUE),
        ("write hang_up resend hang_up write hang_up", ScreenState.RESEND_DUE),
        ("write proof deaf_line", ScreenState.RESEND_DUE),
        ("write proof wipe", ScreenState.RESEND_DUE),
        ("refusal hang_up deaf_line", ScreenState.REFUSED),
        ("broadcast_dark broadcast_lit", Cover.NONE),
        ("broadcast_text broadcast_dark broadcast_lit", Cover.REPLACED),
        ("broadcast_text broadcast_dark resend", Cover.NONE),
        ("write test rewrite", Pattern.OFF),
        ("silence outage", Gateway.SUSPECTED_BEFORE),
        ("silence write", Gateway.SUSPECTED),
        ("silence answer", Gateway.TRUSTED),
    ],
)
def test_where_events_lead(events, state):
    assert state in after(events)


def test_a_move_is_listed_once_and_keeps_its_kind():
    moves = [(event, state, to) for event, states, to in TRANSITIONS for state in states]
    assert len({(event, state) for event, state, _ in moves}) == len(moves)
    assert all(type(state) is type(to) for _, state, to in moves)


def test_every_event_is_used_and_every_state_is_reached():
    assert {event for event, _, _ in TRANSITIONS} == set(Event)
    states = [*Activity, *ScreenState, *Cover, *Pattern, *Gateway]
    assert len(set(states)) == len(states)
    assert {to for _, _, to in TRANSITIONS} | after("") == set(states)
