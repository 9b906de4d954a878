"""Released names of links, clients and delivery that moved, were renamed, or are no longer used."""
