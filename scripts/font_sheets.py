"""Draws place names in the flip-dot fonts for a blind reading, and scores the reading.

python -m scripts.font_sheets draw FOLDER KEY
python -m scripts.font_sheets score KEY ANSWERS
"""

import argparse
import json
import random
import unicodedata
from difflib import SequenceMatcher
from itertools import batched
from pathlib import Path
from typing import TypedDict

from PIL import Image, ImageDraw, ImageFont

from custom_components.signs._engine.fonts import FONT_HEIGHTS, Font, load_font

# A line has a language, and then the names for each height, parted by bars.
NAMES = Path(__file__).with_name("place_names.txt")
SIDE = 1500
MARGIN = 80
LINES_PER_SHEET = 12


class Line(TypedDict):
    """What one numbered line of the sheets says."""

    height: int
    language: str
    text: str


def draw(folder: Path, key_file: Path) -> None:
    """Write the sheets, in an order that gives no language away, and their key."""
    folder.mkdir(parents=True, exist_ok=True)
    languages = [line.split(": ") for line in NAMES.read_text(encoding="utf-8").splitlines()]
    key: dict[int, Line] = {}
    for index, height in enumerate(FONT_HEIGHTS):
        random.Random(height).shuffle(languages)
        numbered = enumerate(languages, len(key) + 1)
        for batch in batched(numbered, LINES_PER_SHEET, strict=False):
            texts = {}
            for number, (language, names) in batch:
                texts[number] = names.split(" | ")[index]
                key[number] = Line(height=height, language=language, text=texts[number])
            _sheet(load_font(height), texts).save(folder / f"{min(texts):03}-{max(texts):03}.png")
    key_file.write_text(json.dumps(key, ensure_ascii=False, indent=1), encoding="utf-8")


def _sheet(font: Font, texts: dict[int, str]) -> Image.Image:
    pitch = min(12, (SIDE - MARGIN - 8) // max(map(font.width, texts.values())))
    step = SIDE // LINES_PER_SHEET
    pitch = min(pitch, (step - 24) // font.height)
    image = Image.new("RGB", (SIDE, step * len(texts)))
    pen = ImageDraw.Draw(image)
    for row, (number, text) in enumerate(texts.items()):
        top = row * step + (step - font.height * pitch) // 2
        pen.text((8, top), str(number), "#8cf", ImageFont.load_default(28))
        for x, column in enumerate(font.render(text)):
            for y in range(font.height):
                left, upper = MARGIN + x * pitch, top + y * pitch
                disc = left, upper, left + pitch - 1, upper + pitch - 1
                pen.ellipse(disc, "#fe4" if column >> y & 1 else "#181818")
    return image


def score(key_file: Path, answers_file: Path) -> None:
    """Print each misread name, and the share of names and characters read at each height."""
    key: dict[str, Line] = json.loads(key_file.read_text(encoding="utf-8"))
    answers: dict[str, str] = json.loads(answers_file.read_text(encoding="utf-8"))
    for height in FONT_HEIGHTS:
        font = load_font(height)
        names = right_names = chars = right_chars = 0
        for number, line in key.items():
            if line["height"] != height:
                continue
            read = iter(answers.get(number, "").split(","))
            for name in line["text"].split(", "):
                answer = next(read, "").strip()
                drawn, seen = _pictures(font, name), _pictures(font, answer)
                matches = SequenceMatcher(None, drawn, seen).get_matching_blocks()
                names += 1
                right_names += drawn == seen
                chars += max(len(drawn), len(seen))
                right_chars += sum(match.size for match in matches)
                if drawn != seen:
                    print(f"  {number} {line['language']}: {name} was read as {answer!r}")
        print(
            f"{height} rows: {right_names} of {names} names, {right_chars / chars:.1%} of letters"
        )


def _pictures(font: Font, text: str) -> list[object]:
    """Return each character's dots, since no reader can tell a Latin A from a Greek one."""
    return [font.glyphs.get(char, char) for char in unicodedata.normalize("NFC", text)]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("command", choices=("draw", "score"))
    parser.add_argument("paths", nargs=2, type=Path)
    arguments = parser.parse_args()
    {"draw": draw, "score": score}[arguments.command](*arguments.paths)
