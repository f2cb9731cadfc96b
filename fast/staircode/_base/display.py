"""Results as small HTML tables, for notebooks.

Pictures sit in cells beside the numbers, so an untrusted notebook, which drops SVG, still shows a table.
"""

import html
from collections.abc import Sequence

from staircode._base.guard import printable

ROWS = 10
"""How many rows of a large result are shown."""
WIDTH, HEIGHT = 200, 26
_LONGEST_TEXT, _LONGEST_NAME = 300, 40
# Okabe and Ito's blue, lightened until it shows on both white and black.
_COLOUR = "#2b8cc9"


class Picture(str):
    """Markup that goes into a cell as it is. All else is escaped."""


def picture(path: str, *, filled: bool = False) -> Picture:
    """An SVG `path` in a box of WIDTH x HEIGHT pixels, which it may leave to meet the next row's."""
    fill = f'fill="{_COLOUR}" fill-opacity="0.3"' if filled else 'fill="none"'
    return Picture(
        f'<svg width="{WIDTH}" height="{HEIGHT}" aria-hidden="true" '
        f'style="display: block; overflow: visible; max-width: none; height: {HEIGHT}px">'
        f'<path d="{path}" stroke="{_COLOUR}" stroke-width="2" {fill}/></svg>'
    )


def name(point: int, names: Sequence[str] | None) -> str:
    """What a table calls a point. -1 is nobody."""
    return "" if point < 0 else str(point) if names is None else printable(_cut(names[point], _LONGEST_NAME))


def table(title: str, header: Sequence[str], rows: Sequence[Sequence[object]], note: str = "") -> str:
    """It takes the notebook's own colours, and its classes keep MathJax off any dollar signs."""
    columns = zip(header, rows[0], strict=True) if rows else ()
    head = "".join(f"<th {_alignment(value)}>{_text(text)}</th>" for text, value in columns)
    body = "".join(f"<tr>{''.join(map(_cell, row))}</tr>" for row in rows)
    return (
        f'<div class="staircode tex2jax_ignore mathjax_ignore"><div><b>{_text(title)}</b></div>'
        + f'<table style="margin: 4px 0"><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>'
        * bool(body)
        + f"<div><small>{_text(note)}</small></div>" * bool(note)
        + "</div>"
    )


def _cell(value: object) -> str:
    if isinstance(value, Picture):
        return f'<td style="padding-top: 0; padding-bottom: 0">{value}</td>'
    if isinstance(value, int | float):
        text = f"{value:,}" if isinstance(value, int) else f"{value:,.{9 if abs(value) >= 1e7 else 7}g}"
    else:
        text = _text(str(value))
    return f"<td {_alignment(value)}>{text}</td>"


def _alignment(value: object) -> str:
    return f'style="text-align: {"right" if isinstance(value, int | float) else "left"}"'


def _text(text: str) -> str:
    return html.escape("".join(c if c.isprintable() else " " for c in _cut(text, _LONGEST_TEXT)))


def _cut(text: str, limit: int) -> str:
    return text if len(text) <= limit else text[: limit - 1] + "…"
