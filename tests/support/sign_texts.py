"""Seeded samples of what people put on signs."""

import re
from string import ascii_uppercase

# In a shape, 9 is any digit, 1 any but zero, ^ a capital, and x a hex digit.
SHAPES = {
    "addresses": (
        "Flat 1^", "191^ Baker St", "1 High St.", "Apt. #19", "Rue 19, Paris", "Tür 1", "Unit 1/19",
        "Room 1.19", "^^1 1^^", "Kossuth u. 19/^", "1st floor",
    ),
    "lines and platforms": (
        "1^", "19^ Centre", "Bus 1B", "^19 in 1 min", "Platform 1^", "Gate ^19", "Lane 1,1",
        "Gates 1,1,19", "IC 199 19:19", "Dec 1st", "1-1^", "^1/^1",
    ),
    "phone numbers": (
        "+19 199 199 199", "Call 199-199-1999", "(199) 199-1999", "+1 199 199 1999", "Tel. 1999",
        "0199 199 199", "+19 19 1999999", "199 199 199",
    ),
    "plates": (
        "HUF-199", "CAD 199", "^^^-199", "^^19 ^^^", "EUR 1999", "1^^^199", "^-^^ 1999", "USD-19",
    ),
    "scores": ("1-9", "1:1", "19 - 19", "HUN 1:1 POL", "1-1 1-1", "Set 1: 19-19", "1/19", "19 pts"),
    "codes": (
        "1e1", "#x0e199", "1-1E-1", "xx:xx:xx:xx:xx:xx", "PIN 0999", "^1^1-19", "199.199.1.19",
        "SN:1999/19", "ID_19", "a@b.hu", "19E1",
    ),
    "versions": ("v1.19", "1.9.19", "2026.19.1b1", "rc1", "Update 1.19.9", "Win 19 x64"),
    "prices in lists": (
        "Tea $1.99", "Fr. 19.19", "1.99,1.99,1.99", "Soup 1.99 €", "Tea 1.99, Pie 1.99", "£1.99",
        "1999 Ft", "19% off", "1 for 1", "19.99 zł",
    ),
    "receipts": (
        "VOID (1.99)", "Qty=1", "ACME&SON", "1.999kg@$1.99/kg", "TAX 19%", "1x Cola", "1*1.99",
        "TOTAL: $19.99", "Item#199", "CHANGE -1.99",
    ),
    "titles": (
        "Second to None", "1K", "Blink-199", "U1 – One", "AC/DC", "Se7en", "Who? Me!", "M*A*S*H",
        "19 Years Ago", "Rock'n'Roll", "R&B", "Hits of the 10s", "19°C and sunny",
    ),
    "names": ("Zoë O'Neil", "Győr", "J. R. Smith", "Anne-Marie", "Louis XIV", "R1-D1", "Müller+Co"),
}  # fmt: skip
_FILLS = {"9": "0123456789", "1": "123456789", "^": ascii_uppercase, "x": "0123456789ABCDEF"}


def any_text(pick):
    """Return one line, from a random generator."""
    shape = pick.choice(pick.choice(list(SHAPES.values())))
    return re.sub(r"[19^]|x(?=[x:0]|$)", lambda slot: pick.choice(_FILLS[slot[0]]), shape)
