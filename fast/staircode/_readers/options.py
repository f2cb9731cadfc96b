"""What the user says about a file. Whatever is None is worked out from the file itself."""

from dataclasses import dataclass

from staircode._core.choices import KINDS
from staircode._errors import InputError, Option
from staircode._readers.registry import FORMATS
from staircode._tables.request import Extra as Extra
from staircode._tables.request import Request

SEPARATORS = {"tab": "\t", "semicolon": ";", "comma": ",", "pipe": "|", "space": " "}
DECIMAL_MARKS = {"point": ".", "comma": ","}


@dataclass
class Options(Request):
    """The parameters of `read`. A separator or a decimal mark given by name becomes its character."""

    function_file: str | None = None
    header: int | None = None
    separator: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    array: str | None = None
    format: str | None = None

    def __post_init__(self) -> None:
        if self.kind not in (None, *KINDS):
            raise InputError(Option("kind"), f" is one of {', '.join(KINDS)}, not {self.kind!r}")
        if self.format not in (None, *FORMATS):
            raise InputError(Option("format"), f" is one of {', '.join(FORMATS)}, not {self.format!r}")
        if self.header is not None and self.header < 0:
            raise InputError(Option("header"), f" is a line number, not {self.header}")
        self.metric = self.metric.lower() if isinstance(self.metric, str) else self.metric
        self.separator = _character(
            "separator", "\t" if self.separator == "\\t" else self.separator, SEPARATORS
        )
        self.decimal = _character("decimal", self.decimal, DECIMAL_MARKS)


def _character(option: str, value: str | None, named: dict[str, str]) -> str | None:
    if value is not None and value not in named and value not in named.values():
        raise InputError(Option(option), f" is one of {', '.join(named)}, not {value!r}")
    return None if value is None else named.get(value, value)
