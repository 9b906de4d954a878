"""Turns an icon's SVG path into dots.

Curves and arcs become short straight edges. The shape is cropped to its ink and scaled, and a dot
is lit where the shape covers half of it. Strokes are one or two dots wide at these sizes, so a few
sizes are tried, and the one whose edges fall best between the dots is kept.
"""

import cmath
import math
import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ..model.bitmap import Bitmap

# Points are complex numbers: x, and y downwards.
type Outline = list[list[complex]]

# The side of the square in which icons are drawn, on whole coordinates where they can be.
_CANVAS = 24
# A smaller shape, such as a dot or a minus, is not enlarged as far as the others.
_LEAST_SIDE = 14
_WIDEST = 1.3
_CURVE_STEPS = 6
_SCANS_PER_DOT = 3
_LIT_FROM = 0.47
_CLEARLY_SHARPER = 0.85
_COMMAND = re.compile(r"([MLHVCSQTAZ])([^MLHVCSQTAZ]*)", re.IGNORECASE)
_NUMBER = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?")
_ARGUMENTS = {"M": 2, "L": 2, "H": 1, "V": 1, "C": 6, "S": 4, "Q": 4, "T": 2, "A": 7, "Z": 0}


def read_path(path: str) -> Outline:
    """Return a path as polygons; raise ValueError if it is none."""
    outline: Outline = []
    here = control = 0j
    last = ""
    for letter, numbers in _commands(path):
        command, origin = letter.upper(), here if letter.islower() else 0j
        if not outline and command != "M":
            raise ValueError("a path starts with a move")
        pairs = numbers[5:] if command == "A" else numbers
        points = [origin + complex(x, y) for x, y in zip(pairs[::2], pairs[1::2], strict=False)]
        if command in "ST":
            is_smooth = last in (("C", "S") if command == "S" else ("Q", "T"))
            points.insert(0, 2 * here - control if is_smooth else here)
        match command:
            case "M":
                outline.append([])
            case "H":
                points = [complex(origin.real + numbers[0], here.imag)]
            case "V":
                points = [complex(here.real, origin.imag + numbers[0])]
            case "Z":
                points = outline[-1][:1]
            case "A":
                points = _arc(here, points[0], numbers)
            case "C" | "S" | "Q" | "T":
                control, points = points[-2], _curve([here, *points])
        outline[-1] += points
        here, last = points[-1], command
    if not outline:
        raise ValueError("the path is empty")
    return outline


def _commands(path: str) -> Iterator[tuple[str, list[float]]]:
    for letter, rest in _COMMAND.findall(path):
        numbers, count = list(map(float, _NUMBER.findall(rest))), _ARGUMENTS[letter.upper()]
        if not count:
            yield letter, []
            continue
        if len(numbers) % count:
            raise ValueError(f"{letter} takes {count} numbers")
        for start in range(0, len(numbers), count):
            # More points after a move are lines.
            repeated = {"M": "L", "m": "l"}.get(letter, letter)
            yield repeated if start else letter, numbers[start : start + count]


def _curve(controls: list[complex]) -> list[complex]:
    def at(share: float) -> complex:
        points = controls
        while len(points) > 1:
            points = [start + (end - start) * share for start, end in pairwise(points)]
        return points[0]

    return [at(step / _CURVE_STEPS) for step in range(1, _CURVE_STEPS + 1)]


def _arc(start: complex, end: complex, numbers: Sequence[float]) -> list[complex]:
    across, down, degrees, is_large, is_clockwise = numbers[:5]
    if start == end or not across or not down:
        return [end]
    # Squeeze the ellipse into a circle of radius 1, with the middle of the chord at 0.
    turn = cmath.rect(1, math.radians(degrees))
    half = (start - end) / 2 / turn
    half = complex(half.real / across, half.imag / down)
    radius = max(1, abs(half))
    centre = half * 1j * math.sqrt(max(0, (radius / abs(half)) ** 2 - 1))
    if is_large != is_clockwise:
        centre = -centre
    sweep = cmath.phase((-half - centre) / (half - centre)) % math.tau
    if not is_clockwise:
        sweep -= math.tau
    steps = math.ceil(abs(sweep) / math.tau * 4 * _CURVE_STEPS)
    on_circle = (
        centre + (half - centre) * cmath.rect(1, sweep * step / steps) for step in range(1, steps)
    )
    middle = (start + end) / 2
    return [*(middle + complex(p.real * across, p.imag * down) * turn for p in on_circle), end]


def fill(outline: Outline, height: int) -> Bitmap:
    """Return a shape in that many rows, without dark columns at its sides."""
    points = [point for polygon in outline for point in polygon]
    left, right = min(p.real for p in points), max(p.real for p in points)
    top, bottom = min(p.imag for p in points), max(p.imag for p in points)
    wide, high = max(right - left, 1), max(bottom - top, 1)
    scale = height / max(high, wide / _WIDEST, _LEAST_SIDE)
    if _CANVAS <= height < 1.25 * _CANVAS:
        scale = 1
    rows, columns = max(round(high * scale), 1), max(round(wide * scale), 1)
    # Few rows can spare none.
    row_counts = (rows, rows - 1) if rows > _CANVAS // 2 else (rows,)
    cropped = [
        [complex((p.real - left) / wide, (p.imag - top) / high) for p in polygon]
        for polygon in outline
    ]
    tries = (
        _coverage(scans, width)
        for scans in (_scans(cropped, count) for count in row_counts)
        for width in (columns, columns + 1, max(columns - 1, 1))
    )
    # Another shape than the true one must be clearly sharper, or circles would turn oval.
    true_size = next(tries)
    best = min(tries, key=_blur)
    if _blur(best) > _CLEARLY_SHARPER * _blur(true_size):
        best = true_size
    dots = [
        sum((share >= _LIT_FROM) << y for y, share in enumerate(column))
        for column in zip(*best, strict=True)
    ]
    picture = Bitmap(tuple(dots), len(best))
    return picture.centered(picture.width, height).trimmed()


def _scans(outline: Outline, rows: int) -> list[list[tuple[float, float]]]:
    """Return the filled stretches of evenly spaced lines across a shape in the unit square."""
    count = rows * _SCANS_PER_DOT
    crossings: list[list[tuple[float, int]]] = [[] for _ in range(count)]
    for polygon in outline:
        for start, end in pairwise([*polygon, polygon[0]]):
            low, high = sorted((start.imag, end.imag))
            for line in range(math.ceil(low * count - 0.5), math.ceil(high * count - 0.5)):
                share = ((line + 0.5) / count - start.imag) / (end.imag - start.imag)
                x = start.real + (end.real - start.real) * share
                crossings[line].append((x, 1 if end.imag > start.imag else -1))
    scans = []
    for crossed in crossings:
        winding, stretches = 0, []
        for (x, direction), (following, _) in pairwise(sorted(crossed)):
            if winding := winding + direction:
                stretches.append((x, following))
        scans.append(stretches)
    return scans


def _coverage(scans: list[list[tuple[float, float]]], width: int) -> list[list[float]]:
    """Return how much of each dot is covered, row by row."""
    rows = [[0.0] * width for _ in range(len(scans) // _SCANS_PER_DOT)]
    for line, stretches in enumerate(scans):
        row = rows[line // _SCANS_PER_DOT]
        for start, end in stretches:
            first, last = start * width, end * width
            for x in range(int(first), min(math.ceil(last), width)):
                row[x] += (min(last, x + 1) - max(first, x)) / _SCANS_PER_DOT
    return rows


def _blur(coverage: list[list[float]]) -> float:
    """Return the share of the ink that lies in dots which are neither full nor empty."""
    shares = [share for row in coverage for share in row]
    return sum(share * (1 - share) for share in shares) / (sum(shares) or 1)
