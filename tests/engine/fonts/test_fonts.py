"""The flip-dot fonts: their coverage, their pictures, and when they are read."""

import json
import re
import threading
import unicodedata
from functools import cache
from itertools import combinations, pairwise, zip_longest
from pathlib import Path
from string import digits

import gflanguages
import pytest

from custom_components.signs._engine import fonts
from custom_components.signs._engine.fonts import FONT_HEIGHTS, load_font
from custom_components.signs._engine.layout.dots import DotGrid
from custom_components.signs._engine.model.message import NO_STYLE, Message
from scripts import font_sheets
from tests.support.dots import read_dots
from tests.support.files import ROOT

every_height = pytest.mark.parametrize("height", FONT_HEIGHTS)
# Columns in hexadecimal, as the first release drew them.
RELEASED = json.loads((ROOT / "tests/support/released_glyphs.json").read_text())
# The list files these under Asia.
PARTLY_IN_EUROPE = {"AZ", "CY", "GE", "KZ", "TR"}
WEATHER = "🌙☁⚠🌫🧊🌩⛈⛅☔🌧❄🌨☀💨🌬"
BLOCKS = "▁▂▃▄▅▆▇█"


@cache
def alphabets():
    """Return the letters of each living language of Europe, in both cases."""
    regions = gflanguages.LoadRegions().items()
    europe = {code for code, each in regions if "Europe" in each.region_group} | PARTLY_IN_EUROPE
    found = {}
    for code, language in gflanguages.LoadLanguages().items():
        is_ours = language.script in ("Latn", "Grek", "Cyrl") and europe & set(language.region)
        if is_ours and not language.historical and (base := language.exemplar_chars.base):
            # Python lowers İ to an i with a second dot, which no language writes.
            lower = base.replace("İ", "i").lower()
            text = unicodedata.normalize("NFC", f"{base} {lower} {base.upper()}")
            found[code] = set(re.findall(r"[^\s{}][\u0300-\u036f]*", text))
    return found


@every_height
def test_every_living_language_of_europe_is_covered(height):
    assert {"el_Grek", "uk_Cyrl", "tr_Latn", "mt_Latn", "se_Latn"} < alphabets().keys()
    glyphs = load_font(height).glyphs
    missing = {code: letters - glyphs.keys() for code, letters in alphabets().items()}
    assert {code: letters for code, letters in missing.items() if letters} == {}


@every_height
def test_no_two_letters_of_a_language_share_a_picture(height):
    glyphs = load_font(height).glyphs
    shared = {
        one + other
        for letters in alphabets().values()
        for one, other in combinations(sorted(letters & glyphs.keys()), 2)
        if glyphs[one] == glyphs[other]
    }
    # The first release drew the two cases of these alike, and its letters stay as they were.
    assert shared == ({"Śś", "Źź", "Żż"} if height == 7 else set())


@every_height
def test_each_mark_has_its_own_picture(height):
    glyphs = load_font(height).glyphs
    for letters in ("aáàâăãäåāąą̊", "oóòôõöőōŏøǫ", "uúùûŭũüůűūų", "eéèêěĕëėēę", "sśšŝşșṣ", "gğǧġĝģ"):
        for case in (letters, letters.upper()):
            marked = re.findall(r".[\u0300-\u036f]?", case)
            assert len({glyphs[letter] for letter in marked}) == len(marked)


def pieces(glyph):
    """Return how many groups of touching dots a glyph has."""
    dots = {(x, y) for x, column in enumerate(glyph) for y in range(16) if column >> y & 1}
    count = 0
    while dots:
        count += 1
        edge = {dots.pop()}
        while edge:
            edge = dots & {(x + a, y + b) for x, y in edge for a in (-1, 0, 1) for b in (-1, 0, 1)}
            dots -= edge
    return count


@every_height
def test_a_letter_with_a_tail_is_one_piece(height):
    glyphs = load_font(height).glyphs
    tailed = "ӷҗқԯңԥҭҳҷ"
    assert [char for char in tailed + tailed.upper() if pieces(glyphs[char]) > 1] == []


@every_height
def test_an_accent_stands_clear_of_a_narrow_shoulder(height):
    glyphs = load_font(height).glyphs
    assert [pieces(glyphs[char]) for char in "ήńŕ"] == [2, 2, 2]


@every_height
@pytest.mark.parametrize(("typed", "drawn"), [("„a” “b” ‘c’", '"a" "b" \'c\''), ("🌦☑💚❗", "🌧✓♥!")])
def test_a_variant_is_drawn_as_its_plain_form_and_reported_as_typed(height, typed, drawn):
    variant, plain = (
        DotGrid(200, height).lay_out(Message.plain(text), NO_STYLE).sheet(0)
        for text in (typed, drawn)
    )
    assert variant.picture == plain.picture
    assert variant.text == typed


@every_height
def test_what_the_first_release_drew_is_drawn_as_before(height):
    font = load_font(height)
    before = {
        char: [int(column, 16) for column in art[str(height)].split()]
        for char, art in RELEASED.items()
    }
    assert {char: font.render(char) for char in before} == before
    gap = [0] if height == 7 else [0, 0]
    assert font.render("ő 7") == before["ő"] + gap + before[" "] + gap + before["7"]


@every_height
def test_nothing_new_is_closer_to_a_digit_than_another_digit_is(height):
    glyphs = load_font(height).glyphs

    def distance(one, other):
        return min(
            sum((a ^ b).bit_count() for a, b in zip_longest((0,) * shift + x, y, fillvalue=0))
            for shift in range(4)
            for x, y in ((one, other), (other, one))
        )

    released = {glyphs[char] for char in RELEASED}
    least = min(distance(glyphs[a], glyphs[b]) for a, b in combinations(digits, 2))
    close = [
        (char, digit)
        for char, glyph in glyphs.items()
        for digit in digits
        if glyph not in released and distance(glyph, glyphs[digit]) < least
    ]
    assert close == []


@every_height
def test_all_fonts_have_the_same_characters_and_each_keeps_to_its_rows(height):
    glyphs = load_font(height).glyphs
    assert glyphs.keys() == load_font(7).glyphs.keys()
    assert [char for char, glyph in glyphs.items() if max(glyph) >> height] == []
    assert [char for char, glyph in glyphs.items() if not (glyph[0] and glyph[-1])] == [" "]


@every_height
def test_symbols_differ_and_blocks_grow(height):
    glyphs = load_font(height).glyphs
    symbols = WEATHER + BLOCKS + "$€£¥¢₽₴₺₹₿←↑→↓↔↕↖↗↘↙°⚡♥🔔🚌✓✗🏠_.-"
    assert len({glyphs[char] for char in symbols}) == len(symbols)
    for lower, higher in pairwise(glyphs[char] for char in BLOCKS):
        assert all(a & b == a for a, b in zip(lower, higher, strict=True))
    assert set(glyphs["█"]) == {2**height - 1}


def test_the_manual_lists_the_symbols_that_the_fonts_have():
    page = (ROOT / "docs/fonts.md").read_text(encoding="utf-8")
    section = page.partition("## Symbols")[2].partition("## ")[0]
    listed = {char for char in section if unicodedata.category(char)[0] == "S"}
    drawn = {char for char in load_font(7).glyphs if unicodedata.category(char[0])[0] == "S"}
    assert {char for char in listed ^ drawn if not char.isascii()} == set()


@every_height
@pytest.mark.parametrize("name", ["Ύδρα", "Їжівці", "Iğdır", "Țăndărei", "С́ора", "☀ 21° 🚌"])
async def test_a_sign_draws_and_reports_what_was_typed(rig, height, name):
    sign = await rig.add("fokgyem", width=112, height=height)
    for typed in (name, unicodedata.normalize("NFD", name), name.replace("☀", "☀\ufe0f")):
        await sign.show("-")
        await sign.show(typed)
        assert read_dots(sign.device.lines, height, like=name) == name
        assert sign.state("sensor", "showing").state == name


@pytest.mark.parametrize(
    ("kind", "typed", "shown"),
    [
        ("fokgyem", "東京 Ơ", "DongJing O"),
        ("fokgyem", "Ἀθῆναι", "Αθήναι"),
        ("fokgyem", "1\ufe0f\u20e3 ❤\ufe0e", "1 ❤"),
        ("fokgyem", "Москва\u0301", "Москва"),
        ("combi", "Київ 🚌", "Kiiv"),
    ],
)
async def test_what_a_sign_lacks_is_spelled_in_what_it_has(rig, kind, typed, shown):
    sign = await rig.add(kind)
    await sign.show(typed)
    assert sign.state("sensor", "showing").state == shown


@pytest.mark.parametrize("width", range(20, 26))
def test_a_row_never_parts_a_letter_from_its_mark(width):
    typed = "ӷ" + "j\u0301" * 12
    layout = DotGrid(width, 7).lay_out(Message.plain(typed), NO_STYLE)
    rows = [layout.sheet(index).text for index in range(layout.count)]
    assert "".join(rows) == typed
    assert not any(unicodedata.combining(row[0]) for row in rows)


@pytest.mark.parametrize(
    ("kind", "settings", "folders"),
    [
        ("combi", {}, set()),
        ("nd48", {}, set()),
        ("fokgyem", {"height": 7}, {"7"}),
        ("fokgyem", {"height": 16}, {"7", "14", "16", "bold"}),
    ],
)
@pytest.mark.parametrize("flow", [True, False])
async def test_fonts_are_read_off_the_loop_and_only_if_needed(
    rig, monkeypatch, kind, settings, folders, flow
):
    reads = []
    read_text = Path.read_text

    def watched(path, *args, **kwargs):
        if path.is_relative_to(Path(fonts.__file__).parent):
            reads.append((path.parent.name, threading.current_thread()))
        return read_text(path, *args, **kwargs)

    monkeypatch.setattr(Path, "read_text", watched)
    load_font.cache_clear()
    sign = await rig.add(kind, flow=flow, **settings)
    await sign.show("12")
    assert {folder for folder, _ in reads} == folders
    assert threading.current_thread() not in {thread for _, thread in reads}


def test_the_sheets_are_drawn_and_a_reading_is_scored(tmp_path, capsys):
    key, answers = tmp_path / "key.json", tmp_path / "answers.json"
    font_sheets.draw(tmp_path, key)
    assert list(tmp_path.glob("*.png"))
    texts = {number: line["text"] for number, line in json.loads(key.read_text()).items()}
    answers.write_text(json.dumps(texts).replace("Quadring", "Ouadring"))
    font_sheets.score(key, answers)
    misread, seven, *others = capsys.readouterr().out.splitlines()
    assert misread.endswith("English: Quadring was read as 'Ouadring'")
    right, total = map(int, re.findall(r"(\d+) of (\d+)", seven)[0])
    assert right == total - 1
    assert all("100.0%" in line for line in others)
