"""The names of theorems in Lean that the ledger and the manual give."""

import re
from pathlib import Path

from staircode_proofs._ledger.theorems import THEOREMS

ROOT = Path(__file__).parents[3]


def cited_theorems():
    """The page on Lean gives short names, in the first column of its tables. Other pages give full ones."""
    pages = {path.stem: path.read_text(encoding="utf-8") for path in (ROOT / "docs").glob("*.md")}
    short = re.findall(
        r"`([a-z]+_[a-z_]+)`", " ".join(re.findall(r"^\|[^|]*", pages["formal"], re.MULTILINE))
    )
    short += re.findall(r"`Staircode\.([a-z]+_[a-z_]+)`", "".join(pages.values()))
    return {name for name, _ in THEOREMS.values() if name} | {f"Staircode.{name}" for name in short}
