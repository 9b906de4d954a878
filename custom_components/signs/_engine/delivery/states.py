"""The worker's states, and every move between them."""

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


class Face(StrEnum):
    """What we know of the last screen that was sent."""

    UNKNOWN = auto()
    KNOWN = auto()
    # It got no answer, and nothing since has proved that its connection was alive.
    IN_DOUBT = auto()
    # The doubt has bought a resend, which is due, then made, then beyond a second one.
    OWED = auto()
    RESENT = auto()
    SPENT = auto()
    REFUSED = auto()


class Gateway(StrEnum):
    """Whether this sign's present silence has been blamed on the gateway."""

    TRUSTED = auto()
    SUSPECTED = auto()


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
    REWRITE = auto()
    REFUSAL = auto()
    # An answer came on its connection.
    PROOF = auto()
    # Its connection ended, or had never been accepted, or the whole line turned out to be down.
    HANG_UP = auto()
    TURNED_AWAY = auto()
    DEAF_LINE = auto()
    # A power cut or an old broadcast may have taken it off the sign.
    WIPE = auto()
    # A write failed, a refresh is due, or somebody else wrote.
    FORGET = auto()
    SILENCE = auto()
    ANSWER = auto()


type State = Activity | Face | Gateway

_A, _F, _G = Activity, Face, Gateway
_UNPROVEN = (_F.IN_DOUBT, _F.RESENT, _F.SPENT)

# An event, the states that it moves, and where to. It leaves any other state as it is.
TRANSITIONS: tuple[tuple[Event, tuple[State, ...], State], ...] = (
    (Event.START, (_A.NEW,), _A.IDLE),
    (Event.DUE, (_A.IDLE,), _A.QUEUED),
    (Event.TURN, (_A.QUEUED,), _A.TALKING),
    (Event.TURN_OVER, (_A.QUEUED, _A.TALKING), _A.IDLE),
    (Event.CRASH, (_A.QUEUED, _A.TALKING), _A.HALTED),
    (Event.AIM, (_A.HALTED,), _A.IDLE),
    (Event.STOP, (*_A,), _A.STOPPED),
    (Event.KEPT, (_F.UNKNOWN,), _F.KNOWN),
    (Event.LEFT_IN_DOUBT, (_F.UNKNOWN,), _F.OWED),
    # Doubt buys one resend, and another only on evidence that the resend went nowhere.
    (Event.WRITE, (*_F,), _F.IN_DOUBT),
    (Event.HANG_UP, (_F.IN_DOUBT,), _F.OWED),
    (Event.REWRITE, (_F.OWED,), _F.RESENT),
    (Event.REWRITE, (_F.UNKNOWN, _F.KNOWN, _F.REFUSED), _F.IN_DOUBT),
    (Event.HANG_UP, (_F.RESENT,), _F.SPENT),
    (Event.TURNED_AWAY, (_F.IN_DOUBT, _F.RESENT), _F.OWED),
    # An answer proves only the present, so it yields to word that the line was deaf before.
    (Event.DEAF_LINE, (*_UNPROVEN, _F.KNOWN), _F.OWED),
    (Event.PROOF, _UNPROVEN, _F.KNOWN),
    (Event.WIPE, (*_UNPROVEN, _F.KNOWN, _F.REFUSED), _F.OWED),
    (Event.FORGET, (*_F,), _F.UNKNOWN),
    (Event.REFUSAL, (*_F,), _F.REFUSED),
    # One reconnect per silence.
    (Event.SILENCE, (_G.TRUSTED,), _G.SUSPECTED),
    (Event.ANSWER, (_G.SUSPECTED,), _G.TRUSTED),
)
_MOVES = {
    event: {state: to for each, states, to in TRANSITIONS if each is event for state in states}
    for event in Event
}


class States:
    """One state of each kind."""

    def __init__(self) -> None:
        self.activity: State = Activity.NEW
        self.face: State = Face.UNKNOWN
        self.gateway: State = Gateway.TRUSTED

    def fire(self, event: Event) -> None:
        """Make the moves that the table has for an event."""
        moves = _MOVES[event]
        for kind, state in vars(self).items():
            setattr(self, kind, moves.get(state, state))
