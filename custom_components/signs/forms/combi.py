"""The Combi Simplex form."""

from typing import Any, override

from ..link import Line
from ..protocols.combi.client import CombiClient
from ..protocols.combi.frames import FORMATS, MAX_POSITION
from .field import Field, FormError, Number
from .form import DEVICE, Form, line_fields

_EXAMPLE_SIZES = {"1": (4, 20), "2": (2, 10), "3": (1, 5), "4": (1, 13)}


class CombiForm(Form):
    """The sizes default to the manual's examples."""

    client = CombiClient
    fields = (
        DEVICE,
        Field("address", Number(0, 99), 1),
        *line_fields(Line(9600)),
        *(
            Field(f"{side}_{name}", Number(1, MAX_POSITION), count, "formats")
            for name, size in _EXAMPLE_SIZES.items()
            for side, count in zip(("rows", "columns"), size, strict=True)
        ),
    )

    @override
    def checked(self, data: dict[str, Any]) -> dict[str, Any]:
        if any(data[f"rows_{name}"] * data[f"columns_{name}"] > MAX_POSITION for name in FORMATS):
            raise FormError("format_too_large")
        return super().checked(data)
