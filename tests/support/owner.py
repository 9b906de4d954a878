"""An owner who adds a sign through the flow, and judges it only by what it shows."""

from custom_components.signs._engine.model.screen import text_of
from emulator import Combi, FokGyem, Itext, Mnum, Nd48

from .flows import answer_check, go_on, start
from .rig import RiggedSign, where

KINDS = {Nd48: "nd48", Mnum: "mnum", Combi: "combi", Itext: "itext", FokGyem: "fokgyem"}


def turned(rows):
    return [row[::-1] for row in reversed(rows)]


def _judge_dots(wanted, seen):
    def shifts(rows):
        return [[row[by:] + row[:by] for row in rows] for by in range(len(rows[0]))]

    if "#" not in "".join(seen):
        return "nothing"
    if turned(seen) in shifts(wanted):
        return "upside_down"
    return "shifted" if seen in shifts(wanted) else "jumbled"


def _judge_digits(wanted, seen):
    wanted, seen = wanted[0].strip(), seen[0].strip()
    if wanted.replace(".", "") == seen.replace(".", ""):
        return "two_dots" if "2.3." in seen and "2.3." not in wanted else "stray_dot"
    if wanted.startswith(seen):
        return "digit_short"
    return "start_missing" if wanted.endswith(seen) else "extra_characters"


def judge(device, wanted):
    """Return the answer that describes how a sign's face differs from the picture."""
    seen = device.lines
    if seen == wanted:
        return "right"
    if isinstance(device, FokGyem):
        return _judge_dots(wanted, seen)
    if not device.text.strip("."):
        return "nothing"
    if isinstance(device, Nd48 | Mnum):
        return _judge_digits(wanted, seen)
    if isinstance(device, Combi):
        return "wrong_size"
    return "one_row" if sum(bool(row.strip()) for row in seen) == 1 else "extra_characters"


async def add_by_looking(rig, device, port, complaint=None, **typed):
    """Return the sign and the answers; a complaint is what the owner remembers from before."""
    hass, kind, complaints = rig.hass, KINDS[type(device)], [complaint] * bool(complaint)
    result = await start(hass, kind)

    def look(offered, config):
        screen = hass.config_entries.flow._progress[result["flow_id"]]._check.trial.screen
        wanted = screen.picture.to_rows() if screen.picture else list(map(text_of, screen.rows))
        answer = complaints.pop() if complaints else judge(device, wanted)
        assert answer in offered
        # Frames that were sent on a wrong reading break this sign's rules, as they must.
        if answer != "right":
            device.errors.clear()
        return answer

    typed |= {} if kind == "mnum" else {"alone": True}
    first = await go_on(hass, result, check=True, **where(kind, port), **typed)
    last, answers = await answer_check(hass, first, look)
    assert last["type"] == "create_entry", answers
    await hass.async_block_till_done()
    device.errors.clear()
    return RiggedSign(hass, last["result"], device, port), answers
