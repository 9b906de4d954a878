"""Where the project's files are."""

from pathlib import Path

ROOT = Path(__file__).parents[2]
SIGNS = ROOT / "custom_components" / "signs"
STORED = ROOT / "tests" / "stored"
