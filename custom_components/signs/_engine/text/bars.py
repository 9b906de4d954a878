"""Progress bars and ratings that are typed as a run of blocks, squares, circles or stars."""

import re
from collections.abc import Callable

_FULL = "█▓▒■▪◼◾▮▰◆●★⬛⚫🟥🟧🟨🟩🟦🟪🟫🔴🟠🟡🟢🔵🟣🟤"
_EMPTY = "░□▫◻◽▯▱◇○◯☆⬜⚪"
_ROUND = "●○◯⚫⚪🔴🟠🟡🟢🔵🟣🟤"
# Hearts and golden stars are ornaments, unless empty ones follow.
BAR = re.compile(f"[{_FULL}{_EMPTY}]{{2,}}|[♥❤⭐]+[♡🤍☆]+")


def drawn(bar: str, swap: Callable[[str], str]) -> str:
    """Return a bar in a sign's characters, with its full and its empty parts apart."""
    empty = set(bar) & set(_EMPTY)
    # In a bar of two shades or two colours, the last one is the empty part.
    if not empty and bar[0] != bar[-1]:
        empty = {bar[-1]}

    def part(char: str) -> str:
        if char in empty:
            return swap("○" if char in _ROUND else "░" if char in "█▓▒░" else "□")
        return swap(char) or swap("●" if char in _ROUND else "■") or swap("█")

    return "".join(map(part, bar))
