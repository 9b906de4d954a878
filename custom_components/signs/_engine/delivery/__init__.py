"""Makes one sign match its plan, whenever the wire lets it."""
