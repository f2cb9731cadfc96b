import contextlib
import copy
import gzip
import io
import json
import pickle
import zipfile
import zlib
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import staircode
from staircode import InputError, LimitError, Staircode
from staircode._core.arrays import Metadata
from staircode._storage import archive as _storage
from staircode._storage import untrusted
from tests.strategies import cases

FIXTURE = Path(__file__).parents[1] / "data" / "version1.staircode"
SAVED = FIXTURE.read_bytes()


def load(content):
    return staircode.load(io.BytesIO(content))


def contents(code):
    return tuple(code._steps), tuple(code._metadata)


def sealed(content):
    """The seal as docs/saved-format.md gives it, so that damage gets past the checksum."""
    body = bytes(content[:-8])
    sums = [zlib.crc32(body[i : i + 2**20]).to_bytes(4, "little") for i in range(0, len(body), 2**20)]
    return body + b"%08x" % zlib.crc32(b"".join(sums))


def forged(header=(), compression=zipfile.ZIP_STORED, **arrays):
    """The fixture with some fields replaced, or removed by None, in an archive of another writer."""
    with np.load(FIXTURE) as original:
        members = dict(original) | arrays
    memory = io.BytesIO()
    with zipfile.ZipFile(memory, "w") as archive:
        archive.writestr(
            "staircode.json", json.dumps(json.loads(members.pop("staircode.json")) | dict(header))
        )
        for name, array in members.items():
            if array is not None:
                member = io.BytesIO()
                np.save(member, array)
                archive.writestr(f"{name}.npy", member.getvalue(), compression)
        archive.comment = b"staircode crc32 00000000"
    return sealed(memory.getvalue())


def ask_everything(code):
    slope = -1 if code.descending else 1
    for line in {"slope": slope, "intercept": 1}, {"slope": 0, "intercept": 2}, {"sigma": 1}, {}:
        assert len(code.barcode(**line)) <= len(code.treegram(**line))
        code.treegram(**line).labels(2)
        code.treegram(**line).select(2), code.treegram(**line).linkage()
        code.clusters(2, **line, rule="score"), code.clusters(2, **line, rule="length")
    code.cluster_counts(), code.labels(1, 2), code.linkage(), code.linkage(2), code.ranking()
    code.hilbert(np.arange(30), np.arange(30)), code.hilbert(1, 1), code.rank((1, 0), (1, 2))
    code.betti(), code.feature_functions(), code.presentation(), code.signed_measure()
    if len(set(code.births)) == len(code):
        code.z2_betti()


def test_a_step_later_than_every_birth_stays_within_the_points():
    code = staircode.compute([[0, 0], [3, 0], [3, 4], [3, 1.5]], [1, 2, 3, 4])
    code._steps.times[3] = 9
    assert pickle.loads(pickle.dumps(code)).z2_betti().beta1[:, 0].max() == 4


def test_the_version_1_fixture_loads():
    code = staircode.load(FIXTURE)
    steps = [[[4, np.inf]], [[3, 3]], [[2, 4], [1, 2.5]], [[1, 1.5]]]
    assert [code.steps(i).tolist() for i in range(len(code))] == steps
    assert [code.conquerors(i).tolist() for i in range(len(code))] == [[-1], [0], [0, 1], [1]]
    assert (code.descending, code.sigma_label, code.epsilon_label) == (True, "population", "km")
    assert code.names == ("a", "Forlì", "東京", "")
    assert code.rows.tolist() == [0, 1, 3, 4]
    assert code._metadata.sketch.tolist() == [[0, 0], [3, 0], [3, 4], [3, 1.5]]


def test_the_nearest_older_points_are_optional_and_their_distances_mostly_implied():
    assert staircode.load(FIXTURE).nearest_older is None
    code = staircode.load(FIXTURE.with_name("version1_nearest.staircode"))
    assert code.nearest_older.tolist() == [-1, 0, 0, 1]
    assert code._steps.nearest_distances.tolist() == [np.inf, 4, 1, 3]
    assert code.__getstate__()[1]["nearest_listed"].tolist() == [1]
    np.testing.assert_equal(code._steps, staircode.compute([0, 4, 1, 7], [1, 2, 2, 3])._steps)
    with pytest.raises(ValueError, match="read-only"):
        code.nearest_older[0] = 1


def test_a_saved_graph_keeps_its_edges():
    code = staircode.load(FIXTURE.with_name("version1_graph.staircode"))
    for same in code, pickle.loads(pickle.dumps(code)):
        assert (same.names, same._metadata.edges.tolist()) == (("a", "b", "c"), [[0, 1], [1, 2]])


def test_the_file_is_a_plain_npz_that_the_documented_recipe_rebuilds(tmp_path):
    staircode.load(FIXTURE).save(tmp_path / "again")
    assert (tmp_path / "again").read_bytes() == sealed((tmp_path / "again").read_bytes())
    assert zipfile.ZipFile(tmp_path / "again").testzip() is None
    with np.load(tmp_path / "again", allow_pickle=False) as archive:
        assert archive["heights"].tolist() == [np.inf, 3, 4, 2.5, 1.5]
    np.testing.assert_equal(contents(load(forged())), contents(load(SAVED)))


@settings(max_examples=40)
@given(case=cases(), label=st.text(st.characters()))
def test_saving_and_pickling_lose_nothing(tmp_path_factory, case, label):
    computed = case.compute()
    names = tuple(f"{label}\0{i}" for i in range(len(computed)))
    code = Staircode(computed._steps, computed._metadata._replace(names=names, sigma_label=label))
    code.barcode()
    path = tmp_path_factory.getbasetemp() / "round trip"
    code.save(path)
    pickled = [pickle.loads(pickle.dumps(code, protocol)) for protocol in (2, 5)]
    for other in staircode.load(path), load(path.read_bytes()), copy.deepcopy(code), *pickled:
        np.testing.assert_equal(contents(other), contents(code))
        np.testing.assert_equal(other.barcode().diagram(), code.barcode().diagram())


def test_a_file_of_many_blocks_is_read_in_place_and_checked_to_its_end(tmp_path):
    code = staircode.load(FIXTURE)
    code = Staircode(code._steps, Metadata(sigma_label="x" * 9_000_001))
    path = tmp_path / "large"
    code.save(path)
    loaded = staircode.load(path)
    np.testing.assert_equal(contents(loaded), contents(code))
    assert not loaded._steps.times.flags.owndata
    path.write_bytes(path.read_bytes().replace(b'x", ', b'y", '))
    with pytest.raises(InputError, match="altered"):
        staircode.load(path)
    assert loaded.steps(2).tolist() == [[2, 4], [1, 2.5]]


def test_a_compressed_stream_and_a_file_read_from_the_middle_load(tmp_path):
    (tmp_path / "packed").write_bytes(gzip.compress(SAVED))
    (tmp_path / "later").write_bytes(b"first line\n" + SAVED)
    with gzip.open(tmp_path / "packed") as packed, open(tmp_path / "later", "rb") as later:
        later.readline()
        assert staircode.load(packed).names == staircode.load(later).names == load(SAVED).names


def test_joblib_carries_a_staircode(tmp_path):
    joblib = pytest.importorskip("joblib")
    joblib.dump(load(SAVED), tmp_path / "dump")
    mapped = joblib.load(tmp_path / "dump", mmap_mode="r")
    np.testing.assert_equal(mapped.betti(), load(SAVED).betti())


def test_every_truncation_and_every_changed_byte_is_refused():
    for place in range(len(SAVED)):
        changed = SAVED[:place] + bytes([SAVED[place] ^ 1 << place % 8]) + SAVED[place + 1 :]
        for content in SAVED[:place], changed:
            with pytest.raises(InputError, match=r"truncated or altered|first bytes are damaged"):
                load(content)
    with pytest.raises(InputError, match="truncated or altered"):
        load(SAVED + b"\n")


def test_a_newer_file_says_so_however_it_is_sealed():
    for content in forged({"version": 2}), forged({"version": 2})[:-8] + b"whatever":
        with pytest.raises(InputError, match=r"version 2, newer .* upgrade"):
            load(content)


def test_other_files_are_refused_by_name(tmp_path):
    np.savez(tmp_path / "points.npz", points=np.zeros((3, 2)))
    with pytest.raises(InputError, match=r"points\.npz: it is not a saved staircode"):
        staircode.load(tmp_path / "points.npz")
    with pytest.raises(InputError, match="a path or a binary file"):
        staircode.load(io.StringIO("1,2"))


def int32(*values):
    return np.array(values, np.int32)


NEAREST = {
    "nearest_older": int32(-1, 0, 1, 1),
    "nearest_listed": int32(2),
    "nearest_distances": np.array([5.0]),
}
FAULTS = [
    (NEAREST | {"nearest_listed": None}, "array called nearest_listed"),
    (NEAREST | {"nearest_older": int32(-1, 0, 1)}, "nearest_older has 3 entries"),
    (NEAREST | {"nearest_distances": np.zeros(2)}, "nearest_distances has 2 entries"),
    (NEAREST | {"nearest_listed": int32(4)}, "nearest_listed is wrong"),
    (NEAREST | {"nearest_listed": int32(-1)}, "nearest_listed is wrong"),
    (NEAREST | {"nearest_listed": int32(2, 2), "nearest_distances": np.ones(2)}, "nearest_listed is wrong"),
    (NEAREST | {"nearest_older": int32(0, 0, 1, 1)}, "older point of point 0"),
    (NEAREST | {"nearest_older": int32(-1, -1, 1, 1)}, "older point of point 1"),
    (NEAREST | {"nearest_older": int32(-1, 0, 2, 1)}, "older point of point 2"),
    (NEAREST | {"nearest_older": int32(-1, 0, 1, 4)}, "older point of point 3"),
    *(
        (NEAREST | {"nearest_distances": np.array([bad])}, "older point of point 2")
        for bad in (-1.0, np.nan, np.inf)
    ),
    ({"offsets": np.array([0, 1, 2, 4, 6])}, r"offsets\[4\]"),
    ({"offsets": np.array([-1, 1, 2, 4, 5])}, r"offsets\[0\]"),
    ({"offsets": np.array([0, 2**40, 2, 4, 5])}, r"offsets\[2\]"),
    ({"offsets": np.array([0, 1, 1, 4, 5])}, r"offsets\[2\]"),
    ({"offsets": np.array([0, 1, 2, 5])}, "offsets has 4 entries"),
    ({"order": int32(0, 1, 2, 4)}, r"order\[3\]"),
    ({"order": int32(0, 1, 2, -1)}, r"order\[3\]"),
    ({"order": int32(0, 1, 1, 3)}, r"order\[2\]"),
    ({"order": int32(0, 1, 3, 2)}, "by birth"),
    ({"order": np.arange(4)}, "int32 array called order"),
    ({"conquerors": int32(-1, 0, 0, 1, 4)}, "point 3"),
    ({"conquerors": int32(-1, 0, 0, 3, 1)}, "point 2"),
    ({"conquerors": int32(-1, 1, 0, 1, 1)}, "point 1"),
    ({"conquerors": int32(-1, -1, 0, 1, 1)}, "point 1"),
    ({"conquerors": int32(0, 0, 0, 1, 1)}, "point 0"),
    ({"conquerors": None}, "array called conquerors"),
    ({"heights": np.array([np.inf, 3, 4, 4, 1])}, "point 2"),
    ({"heights": np.array([np.inf, np.nan, 4, 2, 1])}, "point 1"),
    ({"heights": np.array([np.inf, 3, 4, 2, -1])}, "point 3"),
    ({"times": np.array([-4.0, -3, -2, -2, -1])}, "point 2"),
    ({"times": np.array([-4.0, -3, -2, np.inf, -1])}, "point 2"),
    ({"rows": np.array([0, 1, 2, -1])}, "negative"),
    ({"sketch": np.zeros((3, 2))}, "sketch has 3 entries"),
    ({"sketch": np.zeros((4, 9))}, "9 columns"),
    ({"edges": np.int32([[0, 4]])}, "edges are not pairs"),
    ({"edges": np.int32([[-1, 2]])}, "edges are not pairs"),
    ({"edges": np.int32([[0, 1, 2]])}, "edges are not pairs"),
    ({"header": {"names": ["a", "b", "c"]}}, "names"),
    ({"header": {"names": ["a", "b", "c", 4]}}, "names"),
    ({"header": {"descending": 1}}, "bool called descending"),
    ({"header": {"sketch_kind": "globe"}}, "sketch_kind"),
    ({"header": {"version": "1"}}, "version"),
]


@pytest.mark.parametrize(("change", "message"), FAULTS)
def test_a_fault_behind_a_good_checksum_is_named_in_files_and_pickles(change, message):
    with pytest.raises(InputError, match=message):
        load(forged(**change))
    header, arrays = load(SAVED).__getstate__()
    with pytest.raises(InputError, match=f"cannot unpickle .*{message}"):
        Staircode.__new__(Staircode).__setstate__((header | change.get("header", {}), arrays | change))


def test_nothing_is_unpickled_or_unpacked():
    with pytest.raises(InputError, match="not a plain array"):
        load(forged(times=np.array([print], object)))
    with pytest.raises(InputError, match="compressed"):
        load(forged(compression=zipfile.ZIP_DEFLATED, times=np.zeros(10**6)))
    with pytest.raises(InputError, match="does not hold the 999,999,999,999 numbers"):
        load(sealed(SAVED.replace(b"(5,), }" + b" " * 11, b"(999999999999,), }")))


def test_limits_are_checked_before_reading_or_allocating(tmp_path, monkeypatch):
    with open(tmp_path / "huge", "wb") as file:
        file.write(SAVED)
        file.truncate(_storage.MAX_BYTES + 1)
    with pytest.raises(LimitError, match="larger than the limit"):
        staircode.load(tmp_path / "huge")
    (tmp_path / "huge").unlink()
    monkeypatch.setattr(untrusted, "MAX_STEPS", 4)
    with pytest.raises(LimitError, match="5 steps"):
        load(SAVED)
    monkeypatch.setattr(_storage, "MAX_BYTES", 100)
    with pytest.raises(LimitError, match="larger than the limit"):
        load(SAVED)


fuzzing = pytest.mark.filterwarnings("error", "ignore::staircode.InputWarning")


@fuzzing
@settings(max_examples=5 * settings().max_examples)
@given(st.lists(st.tuples(st.integers(0, len(SAVED)), st.integers(0, 4), st.binary(max_size=4)), max_size=3))
def test_any_bytes_behind_a_good_checksum_give_a_staircode_or_our_error(edits):
    content = bytearray(SAVED)
    for place, length, replacement in edits:
        content[place : place + (length or len(replacement))] = replacement
    try:
        code = load(sealed(content))
    except InputError:
        return
    ask_everything(code)


@fuzzing
@settings(max_examples=3 * settings().max_examples)
@given(cases(min_points=1), st.data())
def test_any_arrays_that_the_checks_let_through_are_safe_to_query(case, data):
    header, arrays = copy.deepcopy(case.compute().__getstate__())
    names = [name for name, array in arrays.items() if array.ndim == 1 and len(array)]
    for name in data.draw(st.lists(st.sampled_from(names))):
        values = st.integers(-2, 9) | (st.floats() if arrays[name].dtype == float else st.just(2**31 - 1))
        arrays[name][data.draw(st.integers(0, len(arrays[name]) - 1))] = data.draw(values)
    code = Staircode.__new__(Staircode)
    with contextlib.suppress(InputError):
        code.__setstate__((header, arrays))
    if vars(code):
        ask_everything(code)
