"""The rows that a day of a typical home adds to the recorder's database."""

import asyncio
import os
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from xml.etree import ElementTree

from demo.instance import ROOT

from .bench import Bench, Figure

_DAY = 86_400


async def recorder_rows(bench: Bench | None = None) -> list[Figure]:
    """Count every row of a day with two pages, a scrolling text and twenty alerts."""
    plain, advised = await asyncio.gather(
        counts_of("test_a_typical_home[plain]"), counts_of("test_a_typical_home[advised]")
    )
    return [
        Figure(name, counts["rows"], "rows", most, f"{counts['states']} of them states")
        for name, counts, most in (
            ("A day in the recorder", plain, None),
            ("  with the advice of docs/home-assistant.md", advised, 499),
        )
    ]


async def counts_of(test: str) -> dict[str, int]:
    """Stretch one of the recorder's tests to a day; only the tests have a virtual clock."""
    with TemporaryDirectory(prefix="signs-benchmark-") as folder:
        report = Path(folder, "report.xml")
        process = await asyncio.create_subprocess_exec(
            *(sys.executable, "-m", "pytest", "--timeout=0", "--show-capture=no"),
            *(f"--basetemp={folder}/work", f"--junitxml={report}", "-o", "junit_family=legacy"),
            f"tests/platforms/test_recorder.py::{test}",
            cwd=ROOT,
            env=os.environ | {"SIGNS_RECORDER_SECONDS": str(_DAY)},
            stdout=asyncio.subprocess.PIPE,
        )
        output, _ = await process.communicate()
        if process.returncode:
            raise RuntimeError(output.decode())
        found = ElementTree.parse(report).iter("property")
        return {each.attrib["name"]: int(each.attrib["value"]) for each in found}
