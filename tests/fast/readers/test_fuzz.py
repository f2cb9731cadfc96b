"""Any input gives a result or our own error, a sound one gives its result, and the kernel changes neither."""

import gzip
from unittest import mock

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse
from scipy.spatial.distance import squareform

from staircode import InputError
from staircode._readers.options import Options
from staircode._readers.reading import read
from staircode._readers.recognition import recognise
from staircode._readers.registry import FORMATS
from staircode._readers.source import open_source
from staircode._readers.text import table
from staircode._readers.text.numbers import NumberStyle
from tests.fast.readers.samples import OURS, THEIRS
from tests.fast.readers.test_binary import TABLE, saved, workbook
from tests.fast.readers.test_tables import CLEAN, EUROPEAN

pytestmark = pytest.mark.filterwarnings("error", "ignore::staircode.InputWarning")

TEXTS = [
    CLEAN,
    EUROPEAN,
    ",a,b,c\na,0,1,2\nb,1,0,3\nc,2,3,0\n",
    "1 2 3\n4 5\n6\n",
    "source,target,weight\na,b,1\nb,c,2\n",
    "--datatype metric_fn\n--maxdist 3\n1 2 3\n4 5\n6\n",
    "--datatype points_fn\n--xreverse\n1 2\n0 0\n1 1\n",
]
SEEDS = [
    *(text.encode() for text in TEXTS),
    CLEAN.encode("utf-16"),
    gzip.compress(CLEAN.encode(), mtime=0),
    saved(np.save, TABLE),
    saved(np.savez, x=TABLE, size=TABLE[:, 0]),
    saved(sparse.save_npz, sparse.csr_array(1 - np.eye(3)), compressed=False),
    saved(np.savez, x=TABLE[:, 1], size=TABLE[:, 0]),
    workbook(A=[["x", "size"], [1, 2.5], [3, 4], [5, 6]]),
]
ODD_CELLS = (
    "| |0|1|2|-0|+1|+-1|.5|5.|.|1,5|1.234|1e5|1e|e|-|---|1e999|1e-999|inf|NA|nan|#|# c|#1|```|a|b|é|\xa0|"
    f'\t|\0|"|""|"1"|" 2" |"a""b"|""""|"a""|"1,234"|"-1,234.5"|1.234,5|1\xa0234|12 345 678|{"9" * 17}'
).split("|")

cells = st.one_of(st.sampled_from(ODD_CELLS), st.floats().map(repr), st.integers(0, 3).map(str))
separators = st.sampled_from(",;\t |")
options = st.fixed_dictionaries(
    {},
    optional={
        "kind": st.sampled_from(["points", "distances", "edges"]),
        "skip_missing": st.just(True),
    },
) | st.fixed_dictionaries(
    {},
    optional={
        "kind": st.sampled_from(["points", "distances", "edges"]),
        "columns": st.sampled_from([["x"], ["1", "2"], []]),
        "function": st.sampled_from(["size", "1", "density"]),
        "label": st.just("1"),
        "header": st.integers(0, 3),
        "separator": separators,
        "decimal": st.sampled_from(".,"),
    },
)


@st.composite
def tables(draw):
    rows = draw(st.lists(st.lists(cells, max_size=5), max_size=7))
    flags = draw(
        st.sampled_from(
            ["", "", "", "--datatype metric\n", "--datatype metric_fn\n", "--datatype points_fn\n"]
        )
    )
    separator = draw(separators)
    return (flags + "\n".join(map(separator.join, rows))).encode()


@st.composite
def damaged(draw, seeds=SEEDS):
    content = bytearray(draw(st.sampled_from(seeds)))
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(content)))
        patch = draw(st.binary(max_size=2) | (cells | separators | st.just("\n")).map(str.encode))
        content[start : start + draw(st.sampled_from([0, len(patch), len(patch), 10]))] = patch
    return bytes(content)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("fuzz") / "data"


@pytest.mark.parametrize(
    "contents", [st.binary(), st.text().map(str.encode), tables(), damaged()], ids=range(4)
)
@given(data=st.data(), options=options)
def test_any_file_gives_a_staircode_or_an_input_error(path, contents, data, options):
    check(path, data.draw(contents), options)


def check(path, content, options):
    path.write_bytes(content)
    try:
        dataset = read(path, **options)
        # One changed digit can announce millions of lone points, which are sound but slow.
        code = dataset.compute(n_jobs=1) if len(dataset) < 1000 else dataset
    except InputError as error:
        assert error.option or error.place.file == str(path)  # noqa: PT017
    else:
        assert len(code) == len(dataset)


def seeds_by_format(folder):
    seeds = {}
    for name, content in (OURS | THEIRS).items():
        (file := folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        with open_source(str(file)) as source:
            seeds.setdefault(recognise(source, Options())[0], []).append(file)
    return seeds | {"adjacency": [folder / "rows.upper_distance_matrix"]}


@pytest.fixture(scope="module")
def seeds(tmp_path_factory):
    return seeds_by_format(tmp_path_factory.mktemp("seeds"))


# RIVET's and the zipped formats are among SEEDS. A .mat file takes a process, and only SciPy parses it.
@pytest.mark.parametrize("name", sorted({*FORMATS} - {"rivet", "npz", "xlsx", "mat"}))
@settings(max_examples=settings().max_examples // 2)
@given(data=st.data(), options=options, is_named=st.booleans())
def test_a_damaged_file_of_any_format_gives_a_staircode_or_an_input_error(
    path, seeds, name, data, options, is_named
):
    seed = data.draw(st.sampled_from(seeds[name]))
    content = data.draw(damaged([seed.read_bytes()]))
    check(path.with_name(seed.name), content, options | {"format": name} if is_named else options)


@given(
    distances=st.integers(2, 5).flatmap(
        lambda n: st.lists(st.sampled_from([0, 1, 2.5]), min_size=n * (n - 1) // 2, max_size=n * (n - 1) // 2)
    ),
    part=st.sampled_from(
        [np.tri, lambda n: np.tri(n, k=-1), lambda n: 1 - np.tri(n), lambda n: np.ones((n, n))]
    ),
    name=st.sampled_from(["p{}", "point {}", "abcdefghi{}", "{}"]),
    per_line=st.integers(1, 5),
)
def test_a_sound_phylip_file_gives_its_matrix(path, distances, part, name, per_line):
    matrix = squareform(distances)
    text, n = f"{len(matrix):5}\n", len(matrix)
    for k, (row, kept) in enumerate(zip(matrix, part(n), strict=True)):
        cells = [f"{x:.4f}" + " \n"[j % per_line == 0] + " " for j, x in enumerate(row[kept > 0], 1)]
        text += f"{name.format(k):10} {''.join(cells)}\n"
    path.write_text(text)
    data = read(path, format="phylip")
    assert (data.data.tolist(), data.names) == (matrix.tolist(), tuple(map(name.format, range(n))))


@pytest.mark.parametrize("seed", SEEDS, ids=range(len(SEEDS)))
def test_the_files_that_get_damaged_are_read_when_whole(path, seed):
    path.write_bytes(seed)
    assert len(read(path).compute(n_jobs=1)) >= 2


@st.composite
def sound_tables(draw, width):
    """Numbers, and one of the many ways to write them under a header."""
    numbers = st.floats(-1e9, 1e9) | st.integers(-9, 9).map(float)
    rows = draw(st.lists(st.lists(numbers, min_size=width, max_size=width), min_size=3, max_size=3))
    separator = draw(separators)
    mark = draw(st.sampled_from(".," if separator != "," and width > 1 else "."))
    form = draw(st.sampled_from(["{:.17e}", '"{:.17e}"', "{:+.17E}"]))
    lines = [[*"xy"][:width], *([form.format(x).replace(".", mark) for x in row] for row in rows)]
    text = draw(st.sampled_from(["", "# A remark\n", "\n"])) + "\n".join(map(separator.join, lines))
    text = text.replace("\n", draw(st.sampled_from(["\n", "\r\n", "\r", "\n\n"])))
    content = text.encode(draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16"])))
    return rows, gzip.compress(content) if draw(st.booleans()) else content


@given(table=sound_tables(2))
def test_a_sound_table_gives_its_numbers(path, table):
    path.write_bytes(table[1])
    assert read(path).data.tolist() == table[0]


@given(table=sound_tables(1))
def test_a_sound_function_file_gives_its_numbers(path, table):
    path.write_bytes(table[1])
    (matrix := path.with_name("matrix")).write_text(TEXTS[2])
    assert read(matrix, function_file=path).f[:, None].tolist() == table[0]


@given(content=tables() | damaged())
def test_any_function_file_gives_values_or_an_input_error(path, content):
    path.write_bytes(content)
    (matrix := path.with_name("matrix")).write_text(TEXTS[2])
    try:
        f = read(matrix, function_file=path).f
    except InputError as error:
        assert error.place.file == str(path)  # noqa: PT017
    else:
        assert f.shape == (3,)
        assert np.isfinite(f).all()


def outcome(path, options):
    try:
        data = read(path, **options)
    except InputError as error:
        return str(error)
    return data.data.tobytes(), data.names, str(data.rows), data.notes, data._origin.rows.tolist()


def no_kernel(data, start, line, stop, **_):
    return start, line, b"", b"", b""


@given(
    rows=st.lists(st.lists(cells, min_size=2, max_size=4), max_size=12),
    separator=separators,
    comma=st.booleans(),
)
def test_the_kernel_reads_what_the_general_reader_reads(path, rows, separator, comma):
    """With one row between scans, the kernel is offered the line after each plain one."""
    lines = [["name", "x", "y"]] + [line for row in rows for line in (["a", "1", "2"], ["b", "3", "4"], row)]
    path.write_bytes("\n".join(map(separator.join, [*lines, ["c", "5", "6"]])).encode())
    options = {
        "separator": separator,
        "decimal": ".,"[comma],
        "header": 1,
        "columns": ["x", "y"],
        "label": "name",
    }
    options["skip_missing"] = True
    with mock.patch.object(table, "_ROWS_BETWEEN_SCANS", 1):
        fast = outcome(path, options)
    with mock.patch.object(table, "scan_plain_lines", no_kernel):
        assert fast == outcome(path, options)


@given(
    parts=st.lists(st.sampled_from([*"01.,' +-e\xa0\u202f", "12", "345", "000", ",678", ".678"]), max_size=7),
    mark=st.sampled_from(".,"),
    ambiguous=st.sampled_from(["", ".", ",", ".,"]),
)
def test_a_number_that_the_kernel_reads_is_the_general_readers(parts, mark, ambiguous):
    cell = "".join(parts)
    columns = {"width": 1, "number_columns": np.zeros(1, np.int32), "text_columns": np.zeros(0, np.int32)}
    style = {"separator": ord(";"), "mark": ord(mark), "ambiguous": ambiguous}
    read = table.scan_plain_lines(
        cell.encode(), 0, 1, 1, **columns, **style, blank_texts=True, skip_missing=False
    )
    if read[3]:
        assert read[3] == np.float64(NumberStyle(mark, ambiguous).parse(cell.strip())).tobytes()


@pytest.mark.parametrize(
    "line",
    [
        '"a b",1.5,-2e-3',
        "é;1,5;2;;",
        " a  1.5 2 ",
        '"say ""hi""","1,234.5","+12,345,678"',
        "a;1.234,5;12\u202f345",
        "a,1,2\n\n,,\nb,NA,3\nc,4,",
        ",1.5,2.5",
    ],
)
def test_the_kernel_reads_ordinary_files_whole(path, line):
    path.write_bytes((line + "\n").encode() * 1000)
    with mock.patch.object(table.Table, "_number", side_effect=AssertionError("left to the general reader")):
        assert read(path, label=1, columns=[2, 3], header=0, skip_missing=True).data.shape == (1000, 2)
