"""Decodes image files and fits them to a sign; slow, so run it off the event loop."""
