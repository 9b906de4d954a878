"""The running sign, which entities and actions talk to."""
