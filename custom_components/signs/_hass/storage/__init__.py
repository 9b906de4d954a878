"""Keeps a sign's wishes on disk."""
