"""Keeps each page's text up to date from its entity, template or clock."""
