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
    plain, advised = await asyncio.gather(_day("plain"), _day("advised"))
    return [
        Figure(name, counts["rows"], "rows", most, f"{counts['states']} of them states")
        for name, counts, most in (
            ("A day in the recorder", plain, None),
            ("  with the advice of docs/home-assistant.md", advised, 499),
        )
    ]


async def _day(case: str) -> dict[str, int]:
    """Stretch the recorder's test to a day; only the tests have a virtual clock."""
    with TemporaryDirectory(prefix="signs-benchmark-") as folder:
        report = Path(folder, "report.xml")
        process = await asyncio.create_subprocess_exec(
            *(sys.executable, "-m", "pytest", "--timeout=0", "--show-capture=no"),
            *(f"--basetemp={folder}/work", f"--junitxml={report}", "-o", "junit_family=legacy"),
            f"tests/test_recorder.py::test_a_typical_home[{case}]",
            cwd=ROOT,
            env=os.environ | {"SIGNS_RECORDER_SECONDS": str(_DAY)},
            stdout=asyncio.subprocess.PIPE,
        )
        output, _ = await process.communicate()
        if process.returncode:
            raise RuntimeError(output.decode())
        found = ElementTree.parse(report).iter("property")
        return {each.attrib["name"]: int(each.attrib["value"]) for each in found}
