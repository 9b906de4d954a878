"""Turns messages into bytes on the wire; it imports nothing from Home Assistant."""
