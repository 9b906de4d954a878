"""Decides what a sign should show at a given time."""
