"""Combi Simplex text panels."""
