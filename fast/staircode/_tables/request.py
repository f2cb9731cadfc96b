"""What the user says about a table, and what is found in it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from staircode._core.arrays import Offsets
from staircode._core.choices import SPACE_FUNCTIONS, Kind


class Extra(NamedTuple):
    """A column to read beside the data, and the option that asks for it."""

    option: str
    column: str
    holds_numbers: bool


@dataclass
class Request:
    """Whatever is None is worked out from the table."""

    kind: Kind | None = None
    columns: tuple[str, ...] | None = None
    function: str | None = None
    label: str | None = None
    metric: str | None = None
    skip_missing: bool | None = False
    """None where leaving rows out is not on offer."""
    weights: str | None = None
    extras: tuple[Extra, ...] = ()
    is_kind_implied: bool = False
    """Whether `kind` only follows from the metric, and so does not settle a doubt about it."""

    @property
    def describes_rows(self) -> bool:
        """Whether a column is to hold something about the point in each row."""
        return bool(self.label or self.extras or self.function not in (None, *SPACE_FUNCTIONS))


@dataclass
class Contents:
    """As in `Dataset`, and where in the table the data lay."""

    kind: Kind
    data: Any
    f: Any = None
    names: tuple[str, ...] | None = None
    rows: Offsets | None = None
    skipped: int = 0
    columns: tuple[str, ...] = ()
    function_name: str | None = None
    notes: list[str] = field(default_factory=list)
    extras: tuple[Any, ...] = ()
    label: int | None = None
    lines: Sequence[int] | Offsets | None = None
    """The line of each row of `data`, if its rows are the table's. `used` has the same for columns."""
    used: Sequence[int] = ()
