"""MNUM numeric boards."""
