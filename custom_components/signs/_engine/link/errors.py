"""The ways an exchange with a sign can fail."""


class ExchangeError(Exception):
    """An exchange failed; `cause` is a stable name for why."""

    cause: str


class PortError(ExchangeError):
    """The port will not open, or closed under us."""

    cause = "port_failed"
    # Whether the peer turned us away, as a busy gateway does.
    may_pass = False


class _TurnedAwayError(PortError):
    may_pass = True


class NoAnswerError(ExchangeError):
    """The port works, but the sign did not answer in time."""

    cause = "no_answer"


class RefusedError(ExchangeError):
    """The sign answered no, so sending the same again is pointless."""

    cause = "refused"


class StoppedError(ExchangeError):
    """The sign was unloaded before its turn came."""

    cause = "stopped"
