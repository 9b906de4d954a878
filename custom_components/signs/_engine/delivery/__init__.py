"""Makes one sign match its plan, whenever the wire lets it."""

from .worker import Worker

__all__ = ["Worker"]
