from staircode._core.arrays import Indices

def scan_plain_lines(
    data: bytes,
    start: int,
    line: int,
    stop: int,
    *,
    separator: int,
    mark: int,
    ambiguous: str,
    width: int,
    number_columns: Indices,
    text_columns: Indices,
    blank_texts: bool,
    skip_missing: bool,
) -> tuple[int, int, bytes, bytes, bytes]: ...
