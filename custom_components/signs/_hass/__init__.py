"""Connects the engine to Home Assistant."""
