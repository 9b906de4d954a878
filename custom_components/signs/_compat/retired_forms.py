"""Released names of forms and flows that moved, were renamed, or are no longer used."""
