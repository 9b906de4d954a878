"""Where a page goes: the fields `line` and `column`, and their checks."""

import re
from collections.abc import Iterable

from homeassistant.helpers import selector

from ..._engine.model.errors import MAX_CHARACTERS, MAX_ID_LENGTH, InputError
from ..._engine.model.region import WHOLE, Region, Span
from ..._engine.model.wishes import Fields, Wish
from .. import fields
from ..checks import Takes
from .feed import Draft, PageField, SignInfo

_RANGE = re.compile(r"\s*([0-9]{1,4})\s*(?:[-\N{EN DASH}]\s*([0-9]{1,4})\s*)?")


@Takes("takes_range")
def _number_or_range(value: object) -> int | str:
    """Leave a range as text, so that a bad one gets an error that names it."""
    if isinstance(value, str) and not re.fullmatch(r"\s*[0-9]+(\.0*)?\s*", value):
        return fields.text(value).strip()
    return int(fields.whole_number(1, MAX_CHARACTERS)(value))


def _has_rows(draft: Draft) -> bool:
    return (regions := draft.sign.regions) is None or regions.surface.rows > 1


def _has_columns(draft: Draft) -> bool:
    return (regions := draft.sign.regions) is None or regions.width > 1


FIELDS = (
    PageField("line", _number_or_range, selector.TextSelector(), _has_rows),
    PageField("column", _number_or_range, selector.TextSelector(), _has_columns),
)


def region_from(data: Fields) -> Region:
    """Return the region that checked fields name."""
    return Region(
        *(_span(field.name, data[field.name]) if field.name in data else None for field in FIELDS)
    )


def fields_of_region(region: Region) -> dict[str, int | str]:
    """Return a region as `region_from` reads it."""
    return {field.name: _spelled(span) for field, span in zip(FIELDS, region, strict=True) if span}


def check_size(sign: SignInfo, region: Region) -> None:
    """Refuse a region that the sign lacks."""
    if (regions := sign.regions) is None:
        return
    if region.rows and region.rows[1] > regions.surface.rows:
        raise InputError("no_such_line", line=region.rows[1], rows=regions.surface.rows)
    if region.columns and not regions.width:
        raise InputError("no_columns")
    if region.columns and region.columns[1] > regions.width:
        raise InputError("no_such_column", column=region.columns[1], columns=regions.width)


def check_overlap(sign: SignInfo, page: Wish, name: str, others: Iterable[Wish]) -> None:
    """Refuse a page that would cover a part of another of its priority."""
    placed = regions.placed if (regions := sign.regions) else lambda region: region
    own = placed(page.where)
    for other in others:
        place = placed(other.where)
        is_peer = other.id != page.id and other.priority == page.priority
        if is_peer and WHOLE not in (own, place) and own != place and own.overlaps(place):
            configured = sign.entry.subentries.get(other.id)
            raise InputError(
                "pages_overlap",
                page=name,
                place=_described(page.where),
                other=configured.title if configured else other.id,
                other_place=_described(other.where),
            )


def _span(name: str, value: int | str) -> Span:
    if match := _RANGE.fullmatch(str(value)):
        first, last = int(match[1]), int(match[2] or match[1])
        if 1 <= first <= last:
            return first, last
    raise InputError("bad_range", field=name, value=str(value)[:MAX_ID_LENGTH])


def _spelled(span: Span) -> int | str:
    return span[0] if span[0] == span[1] else f"{span[0]}-{span[1]}"


def _described(region: Region) -> str:
    return ", ".join(f"{name}: {span}" for name, span in fields_of_region(region).items())
