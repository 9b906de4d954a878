"""The worker's states, and every move between them.

A worker has five states at once, one of each kind below. It changes them only by firing an event,
which makes every move that the table has for that event and leaves the other states as they are.

Most of the table is about signs that do not answer. A screen that was written to one is
unconfirmed until any sign answers on the same connection. If the connection ends first, the screen
is sent once more. It is sent a third time only if there is evidence that the second went nowhere,
so a gateway that keeps hanging up cannot make a flip-dot upload for ever.
"""

from enum import StrEnum, auto


class Activity(StrEnum):
    """What the worker is doing."""

    NEW = auto()
    IDLE = auto()
    QUEUED = auto()
    TALKING = auto()
    # After a fault of ours, which must not repeat in a loop.
    HALTED = auto()
    STOPPED = auto()


class ScreenState(StrEnum):
    """What we know of the last screen that was sent."""

    UNKNOWN = auto()
    KNOWN = auto()
    UNCONFIRMED = auto()
    RESEND_DUE = auto()
    RESENT = auto()
    # The resend's connection ended too.
    GIVEN_UP = auto()
    REFUSED = auto()


class Cover(StrEnum):
    """What broadcasts have done to the sign since its own screen was written."""

    NONE = auto()
    REPLACED = auto()
    DARKENED = auto()
    REPLACED_AND_DARKENED = auto()


class Pattern(StrEnum):
    """Whether the sign's own test pattern has taken the place of its screen."""

    OFF = auto()
    ON = auto()


class Gateway(StrEnum):
    """Whether this sign's present silence has been blamed on the gateway."""

    TRUSTED = auto()
    SUSPECTED = auto()
    # It was, but the gateway has been away since, and its new connection may be deaf.
    SUSPECTED_BEFORE = auto()


class Event(StrEnum):
    """What can happen to a worker."""

    START = auto()
    AIM = auto()
    DUE = auto()
    TURN = auto()
    TURN_OVER = auto()
    CRASH = auto()
    STOP = auto()
    # What a sign that needs no power was left with at the last stop.
    KEPT = auto()
    LEFT_IN_DOUBT = auto()
    # A new screen was written, or the same one again.
    WRITE = auto()
    RESEND = auto()
    # What the sign should already have was written again, whether its own or a broadcast's.
    REWRITE = auto()
    TEST = auto()
    REFUSAL = auto()
    # An answer came on its connection.
    PROOF = auto()
    # Its connection ended, or had never been accepted, or the whole line turned out to be down.
    HANG_UP = auto()
    TURNED_AWAY = auto()
    DEAF_LINE = auto()
    # A power cut or an old broadcast may have taken it off the sign.
    WIPE = auto()
    # A write failed, or somebody else wrote.
    FORGET = auto()
    # A broadcast brought text, or only settings, which leave the sign dark or lit.
    BROADCAST_TEXT = auto()
    BROADCAST_DARK = auto()
    BROADCAST_LIT = auto()
    # The connection was renewed for this sign's silence; it answered; the gateway was away.
    SILENCE = auto()
    ANSWER = auto()
    OUTAGE = auto()


type State = Activity | ScreenState | Cover | Pattern | Gateway

_UNPROVEN = (ScreenState.UNCONFIRMED, ScreenState.RESENT, ScreenState.GIVEN_UP)
_SETTLED = (ScreenState.KNOWN, ScreenState.REFUSED)

# An event, the states that it moves, and where to.
TRANSITIONS: tuple[tuple[Event, tuple[State, ...], State], ...] = (
    (Event.START, (Activity.NEW,), Activity.IDLE),
    (Event.DUE, (Activity.IDLE,), Activity.QUEUED),
    (Event.TURN, (Activity.QUEUED,), Activity.TALKING),
    (Event.TURN_OVER, (Activity.QUEUED, Activity.TALKING), Activity.IDLE),
    (Event.CRASH, (Activity.QUEUED, Activity.TALKING), Activity.HALTED),
    (Event.AIM, (Activity.HALTED,), Activity.IDLE),
    (Event.STOP, (*Activity,), Activity.STOPPED),
    (Event.KEPT, (ScreenState.UNKNOWN,), ScreenState.KNOWN),
    (Event.LEFT_IN_DOUBT, (ScreenState.UNKNOWN,), ScreenState.RESEND_DUE),
    (Event.WRITE, (*ScreenState,), ScreenState.UNCONFIRMED),
    (Event.HANG_UP, (ScreenState.UNCONFIRMED,), ScreenState.RESEND_DUE),
    (Event.RESEND, (ScreenState.RESEND_DUE,), ScreenState.RESENT),
    (Event.RESEND, (ScreenState.UNKNOWN, *_SETTLED), ScreenState.UNCONFIRMED),
    (Event.HANG_UP, (ScreenState.RESENT,), ScreenState.GIVEN_UP),
    (Event.TURNED_AWAY, (ScreenState.UNCONFIRMED, ScreenState.RESENT), ScreenState.RESEND_DUE),
    # An answer proves only the present, so it yields to word that the line was deaf before.
    (Event.DEAF_LINE, (*_UNPROVEN, ScreenState.KNOWN), ScreenState.RESEND_DUE),
    (Event.PROOF, _UNPROVEN, ScreenState.KNOWN),
    (Event.WIPE, (*_UNPROVEN, *_SETTLED), ScreenState.RESEND_DUE),
    (Event.FORGET, (*ScreenState,), ScreenState.UNKNOWN),
    (Event.REFUSAL, (*ScreenState,), ScreenState.REFUSED),
    (Event.BROADCAST_TEXT, (*Cover,), Cover.REPLACED),
    (Event.BROADCAST_DARK, (Cover.NONE,), Cover.DARKENED),
    (Event.BROADCAST_DARK, (Cover.REPLACED,), Cover.REPLACED_AND_DARKENED),
    (Event.BROADCAST_LIT, (Cover.DARKENED,), Cover.NONE),
    (Event.BROADCAST_LIT, (Cover.REPLACED_AND_DARKENED,), Cover.REPLACED),
    (Event.WRITE, (*Cover,), Cover.NONE),
    (Event.RESEND, (*Cover,), Cover.NONE),
    (Event.TEST, (Pattern.OFF,), Pattern.ON),
    (Event.WRITE, (Pattern.ON,), Pattern.OFF),
    (Event.RESEND, (Pattern.ON,), Pattern.OFF),
    (Event.REWRITE, (Pattern.ON,), Pattern.OFF),
    (Event.BROADCAST_TEXT, (Pattern.ON,), Pattern.OFF),
    # One reconnect per silence, and one more for the first connection after an outage.
    (Event.OUTAGE, (Gateway.SUSPECTED,), Gateway.SUSPECTED_BEFORE),
    (Event.SILENCE, (*Gateway,), Gateway.SUSPECTED),
    (Event.ANSWER, (*Gateway,), Gateway.TRUSTED),
)
_MOVES = {(event, state): to for event, states, to in TRANSITIONS for state in states}


class States:
    """One state of each kind."""

    def __init__(self) -> None:
        self.activity: State = Activity.NEW
        self.screen: State = ScreenState.UNKNOWN
        self.cover: State = Cover.NONE
        self.pattern: State = Pattern.OFF
        self.gateway: State = Gateway.TRUSTED

    def fire(self, event: Event) -> None:
        """Make the moves that the table has for an event."""
        self.activity = _MOVES.get((event, self.activity), self.activity)
        self.screen = _MOVES.get((event, self.screen), self.screen)
        self.cover = _MOVES.get((event, self.cover), self.cover)
        self.pattern = _MOVES.get((event, self.pattern), self.pattern)
        self.gateway = _MOVES.get((event, self.gateway), self.gateway)
