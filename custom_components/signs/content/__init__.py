"""Messages, what wins, and how it is laid out; no I/O and no Home Assistant."""
