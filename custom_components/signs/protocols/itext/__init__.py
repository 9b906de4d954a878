"""ITEXT video text inserters."""
