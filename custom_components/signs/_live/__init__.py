"""What live pages are made of: readings of entities, ticking times, and their checks."""
