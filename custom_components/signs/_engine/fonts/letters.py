"""The characters that have no art of their own, and what they are made of."""

from enum import Enum, auto
from typing import NamedTuple


class Place(Enum):
    """Where a mark goes on its letter."""

    ABOVE = auto()
    BELOW = auto()
    BELOW_RIGHT = auto()
    # It grows out of the letter's rightmost foot.
    CORNER = auto()
    BEFORE = auto()


class Mark(NamedTuple):
    """A mark, by its name in the art, and the lowercase letters that take it in both cases."""

    name: str
    place: Place
    bases: str
    # The combining character, or else the marked letters, where Unicode does not compose them.
    combining: str = ""
    letters: str = ""


# A base may be a letter that an earlier line made.
MARKS = (
    Mark("cedilla", Place.BELOW, "cst", "\u0327"),
    Mark("cedilla", Place.BELOW, "зсҽ", letters="ҙҫҿ"),
    Mark("comma", Place.BELOW, "st", "\u0326"),
    Mark("comma", Place.BELOW, "gklnr", "\u0327"),
    Mark("ogonek", Place.BELOW_RIGHT, "aeiouy", "\u0328"),
    Mark("dot-below", Place.BELOW, "dhlrstz", "\u0323"),
    Mark("hook", Place.BELOW_RIGHT, "клнх", letters="ӄԓӈӽ"),
    Mark("tail", Place.CORNER, "гжклнптхч", letters="ӷҗқԯңԥҭҳҷ"),
    Mark("cedilla", Place.BELOW, "нч", letters="ӊӌ"),
    Mark("acute", Place.ABOVE, "aceijlnorsuwyzгзксαεηιουω", "\u0301"),
    Mark("grave", Place.ABOVE, "aeinouwyеи", "\u0300"),
    Mark("circumflex", Place.ABOVE, "aceghijosuwyо", "\u0302"),
    Mark("caron", Place.ABOVE, "cdegknprstzçʒ", "\u030c"),
    Mark("breve", Place.ABOVE, "aegiouаежиуө", "\u0306"),
    Mark("tilde", Place.ABOVE, "aeinou", "\u0303"),
    Mark("macron", Place.ABOVE, "aeiouyаеиоуыэюяә", "\u0304"),
    Mark("diaeresis", Place.ABOVE, "aeiouwyιυаежзиіоучыэәө", "\u0308"),
    Mark("double-acute", Place.ABOVE, "ouу", "\u030b"),
    Mark("dialytika-tonos", Place.ABOVE, "ιυ", "\u0344"),
    Mark("dot", Place.ABOVE, "cegipz", "\u0307"),
    Mark("ring", Place.ABOVE, "auą", "\u030a"),
)
# Greek capitals carry their accent at their left.
TONOS = Mark("tonos", Place.BEFORE, "ΑΕΗΙΟΥΩ", "\u0301")

# Signs that say the same as one that has art, once color and detail are gone.
_VARIANTS = {
    "'": "‘’‚",
    '"': "“”„ˮ",
    "!": "❗❕",
    "?": "❓❔",
    "☀": "🌞☼",
    "🌙": "🌛🌜☾",
    "⛅": "🌤🌥",
    "🌧": "🌦",
    "🚌": "🚍🚎",
    "🚆": "🚂🚄🚅🚇🚈",
    "🚋": "🚊🚃",
    "🚗": "🚘🚙🚕",
    "🏠": "⌂🏡",
    "🔔": "🛎",
    "♥": "❤♡🧡💛💚💙💜🖤🤍",
    "★": "⭐🌟",
    "♪": "🎵🎶♫",
    "☺": "🙂😀😊",
    "✓": "✔✅☑",
    "✗": "✘✖❌❎",
    "🗑": "🚮",
    "📬": "📪📫📭📮",
    "📅": "📆🗓",
    "👤": "🧍",
    "🔑": "🗝",
    "☕": "🍵",
    "🍴": "🍽",
    "🐶": "🐕",
    "🐱": "🐈",
    "🌱": "🪴🌿",
    "🎄": "🌲",
    "📞": "☎",
    "📺": "🖥",
    "📷": "📸",
    "💵": "💶💷💰",
    "🛏": "🛌",
    "🕒": "🕐🕑🕓🕔🕕🕖🕗🕘🕙🕚🕛⏱⏲",
    "⏳": "⌛",
    "🔊": "🔉📢📣",
    "🏃": "🚶",
    "📍": "📌",
    "🔧": "🛠",
    "🚚": "🚛",
    "⛔": "🚫🛑",
    "✉": "📧📨📩",
    "💧": "💦🚰",
    "🔒": "🔐",
}
# Characters that are drawn as other text, which has art.
LOOK_ALIKES = {
    **dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΥΧοµ", "ABEZHIKMNOPTYXoμ", strict=True)),
    **dict(zip("АВГЕКМНОПРСТФХаекорсух", "ABΓEKMHOΠPCTΦXaeκopcyx", strict=True)),
    **dict(zip("ЅѕІіЈјћҮһӀӔӕӘәӠӡԐԑԜԝ", "SsIiJjħYhIÆæƏəƷʒƐεWw", strict=True)),
    "ɛ": "ε",
    **{variant: drawn for drawn, variants in _VARIANTS.items() for variant in variants},
    "Ĳ": "IJ",
    "ĳ": "ij",
    "Ŀ": "L·",
    "ŀ": "l·",
}
