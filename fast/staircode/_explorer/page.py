"""The explorer as one HTML file."""

import base64
import hashlib
import html
import math
import os
import zlib
from dataclasses import dataclass
from pathlib import Path
from string import Template
from typing import Any

from staircode._base.atomic import atomic_write
from staircode._base.lazy import pickled_as
from staircode._core.arrays import Floats, Metadata, Steps
from staircode._errors import InputError, Option
from staircode._explorer.choices import Classes
from staircode._explorer.payload import embed, payload
from staircode._queries.line import Line

MAX_POINTS = 20_000
_WEB = Path(__file__).with_name("web")
# They share one scope, and each comes after what it needs while loading.
_SCRIPTS = (
    *("helpers", "numbers", "names", "theme", "staircode", "axis", "trace", "opening", "state"),
    *("pens", "raster", "panel", "backdrop", "plane", "bars", "cloud", "words", "legend", "details"),
    *("csv", "downloads", "pointer", "controls", "search", "sharing", "main"),
)


@pickled_as("staircode.Page")
@dataclass(frozen=True)
class Page:
    """A self-contained interactive page, which a notebook shows in place. Made by `Staircode.explore`.

    Attributes
    ----------
    html : str
        The whole document.
    shown, total : int
        How many staircases the page holds, and how many the staircode has.

    Examples
    --------
    >>> import staircode
    >>> page = staircode.compute(range(50)).explore(max_points=20)
    >>> page.shown, page.total
    (20, 50)
    """

    html: str
    shown: int
    total: int

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the page, replacing a previous file only once it is complete.

        Parameters
        ----------
        path : path-like
            The HTML file to write. It needs no other file and no network.

        Examples
        --------
        >>> import staircode
        >>> staircode.compute([0, 1, 5], f=[1, 2, 3]).explore(title="Three points").save("three.html")
        """
        with atomic_write(path) as file:
            file.write(self.html.encode())

    def __repr__(self) -> str:
        return f"<explorer page of {self.shown:,} of {self.total:,} staircases; write it with .save(path)>"

    def _repr_html_(self) -> str:
        # The sandbox keeps the page's styles and script apart from the notebook's.
        return (
            '<iframe title="Staircode explorer" sandbox="allow-scripts allow-downloads" '
            f'style="width: 100%; height: 780px; border: 0" srcdoc="{html.escape(self.html)}"></iframe>'
        )


def explore(
    steps: Steps,
    metadata: Metadata,
    *,
    title: str | None,
    line: Line,
    default: Line,
    cursor: float | None,
    positions: Floats | None,
    classes: Classes | None,
    max_points: int,
) -> Page:
    """See `Staircode.explore`."""
    data = payload(steps, metadata, max_points, positions, classes)
    data["title"] = "Staircode" if title is None else str(title)
    data["defaultLine"] = {"slope": default.slope, "intercept": default.intercept}
    data["line"] = None if line == default else {"slope": line.slope, "intercept": line.intercept}
    if line.sigma is not None:
        if math.isinf(line.sigma):
            raise InputError(Option("sigma"), " is infinite, which the page cannot show; pass a finite one")
        data["line"] = {"sigma": line.sigma}
    data["cursor"] = cursor
    # For the call that the page writes: the numbers that it repeats, and the arrays that it cannot.
    data["options"] = {} if max_points == MAX_POINTS else {"max_points": max_points}
    data["supplied"] = ["positions"] * (positions is not None) + ["classes"] * (classes is not None)
    data["fingerprint"] = f"{zlib.crc32(embed(data).encode()):08x}"
    return Page(_document(data), data["shown"], data["total"])


def _document(data: dict[str, Any]) -> str:
    script = '"use strict";\n' + "".join(f"\n// {name}.js\n{_source(name + '.js')}" for name in _SCRIPTS)
    return Template(_source("page.html")).substitute(
        style=_source("page.css"),
        script=script,
        # The page's security policy runs this script and no other, and forbids every request.
        digest="sha256-" + base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        payload=embed(data),
    )


def _source(name: str) -> str:
    return (_WEB / name).read_text(encoding="utf-8")
