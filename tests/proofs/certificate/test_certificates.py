import json
import pickle
import re
import shutil
import subprocess
import sys
from fractions import Fraction

import pytest

from staircode_proofs import ProofError, Space, certify, spaces, verify, witness
from staircode_proofs._certificate.contents import ALWAYS_STATED
from staircode_proofs._certificate.describing import _SENTENCES
from staircode_proofs._enumeration.screening import ScreenedSpace
from staircode_proofs._exact.documents import digest
from staircode_proofs._space.facts import FACT_NAMES
from tests.proofs.helpers import CONJECTURES, FIXTURES, TRIANGLE, write_conjecture

VERSION_1 = FIXTURES / "certificate-v1.json"
VERSION_2 = FIXTURES / "certificate-v2.json"
READS_EVERYTHING = FIXTURES / "reads_everything.py"


def places(data, path=()):
    """The path to every leaf of some JSON data."""
    if isinstance(data, dict | list):
        for key in data if isinstance(data, dict) else range(len(data)):
            yield from places(data[key], (*path, key))
    else:
        yield path


def altered(document, path, change):
    copy = parent = json.loads(json.dumps(document))
    for key in path[:-1]:
        parent = parent[key]
    parent[path[-1]] = change(parent[path[-1]])
    return copy


def another(value):
    return not value if isinstance(value, bool) else value + 1 if isinstance(value, int) else "77"


def rejection(folder, document, reseal=False):
    path = folder / "altered.json"
    path.write_text(json.dumps({**document, "digest": digest(document)} if reseal else document))
    with pytest.raises(ProofError, match=r"altered\.json: ") as error:
        verify(path)
    return str(error.value)


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    path = tmp_path_factory.mktemp("small") / "small.json"
    witness("Three points.", Space([4, 2, 3])).save(path)
    return json.loads(path.read_text())


def test_the_version_1_certificate_verifies_and_is_written_back_unchanged(tmp_path):
    certificate = verify(VERSION_1, READS_EVERYTHING)
    certificate.save(tmp_path / "again.json")
    assert (tmp_path / "again.json").read_text() == VERSION_1.read_text()
    later = verify(VERSION_2).facts + verify(FIXTURES / "certificate-v3.json").facts
    assert {fact.name for fact in certificate.facts + later} == FACT_NAMES


def test_any_change_to_any_value_is_rejected(tmp_path, small):
    for path in places(small):
        rejection(tmp_path, altered(small, path, another))


def test_a_false_fact_is_rejected_even_with_a_fresh_digest(tmp_path, small):
    for path in places(small):
        if "value" in path or path[:3] in [("spaces", 0, "d"), ("spaces", 0, "f"), ("spaces", 0, "metric")]:
            assert "digest" not in rejection(tmp_path, altered(small, path, another), reseal=True)


@pytest.mark.parametrize("stored", [VERSION_1, VERSION_2], ids=["1", "2"])
def test_every_kind_of_fact_is_recomputed(tmp_path, stored):
    document = json.loads(stored.read_text())
    for fact in {fact["name"]: fact for fact in document["facts"]}.values():
        wrong = altered(fact, list(places(fact["value"], ("value",)))[-1], another)
        assert f"fact 0: {fact['name']} of" in rejection(
            tmp_path, {**document, "facts": [wrong]}, reseal=True
        )


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (["version"], 4, "upgrade"),
        (["format"], "other", "not a certificate"),
        (["kind"], "proof", '"kind" must be'),
        (["subjects"], 0, '"subjects" must be'),
        (["facts"], [], "staircode is missing"),
        (["facts"], {}, "must be of type list"),
        (["facts", 0], 3, "fact 0: expected an object"),
        (["facts", 0, "name"], "__init__", "not among the facts"),
        (["facts", 0, "space"], -1, "no space -1"),
        (["facts", 0, "arguments"], [1], "does not take"),
        (["facts", 2, "value"], 0, "is false, not 0"),
        (["spaces", 0, "d"], [9, 2, 3], "not a metric"),
        (["spaces", 0, "d"], [4.0, 2, 3], "not an exact number"),
        (["spaces", 0, "d"], ["exit()", 2, 3], "not an exact number"),
        (["spaces", 0, "d"], [4, 2], "distances"),
        (["spaces", 0, "coordinates"], [[0], [4], [2]], "not the Euclidean distance"),
        (["spaces", 0, "coordinates"], 7, "list of points"),
    ],
)
def test_a_malformed_certificate_gets_a_message_with_the_cause(tmp_path, small, path, value, message):
    assert message in rejection(tmp_path, altered(small, path, lambda _: value), reseal=True)


@pytest.mark.parametrize(
    "content", [b"", b"\xff\x00", b'{"a": 1, "a": 2}', b"[" * 10**5, VERSION_1.read_bytes()[:400]]
)
def test_what_is_not_json_is_refused(tmp_path, content):
    (tmp_path / "bad.json").write_bytes(content)
    with pytest.raises(ProofError, match="not valid JSON"):
        verify(tmp_path / "bad.json")


def test_only_a_witness_may_break_the_triangle_inequality(tmp_path):
    broken = Space([6, 6, 2, 6, 6, 2], [2, 3, 2, 3], metric=False).subspace([0, 1, 3])
    bent = Space([1, 1, 3], metric=False)
    witness("No metric.", bent, broken).save(tmp_path / "bent.json")
    assert verify(tmp_path / "bent.json").spaces[0].d == bent.d
    relabelled = {**json.loads((tmp_path / "bent.json").read_text()), "kind": "counterexample"}
    assert "must be a metric space" in rejection(tmp_path, relabelled, reseal=True)
    with pytest.raises(ProofError, match="not a metric"):
        certify(write_conjecture(tmp_path, "def conjecture(space): return False"), bent)


def test_a_certificate_is_tied_to_its_own_conjecture(tmp_path):
    footnote, space = CONJECTURES / "footnote.py", Space.from_points(TRIANGLE, [1, 2, 2, 4])
    certify(footnote, space).save(tmp_path / "c.json")
    assert verify(tmp_path / "c.json", footnote).spaces[0].coordinates == tuple(TRIANGLE)
    with pytest.raises(ProofError, match="no counterexample"):
        verify(tmp_path / "c.json", CONJECTURES / "dec_is_er.py")
    with pytest.raises(ProofError, match="statement"):
        verify(tmp_path / "c.json", write_conjecture(tmp_path, "def conjecture(space): return False"))
    with pytest.raises(ProofError, match="no counterexample"):
        certify(footnote, space.with_function([1, 2, 3, 4]))


def test_a_pair_with_different_invariants_is_no_counterexample(tmp_path):
    path = write_conjecture(
        tmp_path, "def invariant(space): return space.betti\ndef conjecture(a, b): return False"
    )
    assert certify(path, Space([1]), Space([1])).subjects == 2
    with pytest.raises(ProofError, match="no counterexample"):
        certify(path, Space([1]), Space([2]))


def test_a_witness_states_no_answer_of_the_fast_path(monkeypatch):
    monkeypatch.setattr(ScreenedSpace, "_stratum", lambda space, name: False)
    space = next(spaces(2))
    assert not space.dec
    assert witness("Two points.", space).spaces[0].dec


@pytest.mark.parametrize("space", [Space([4, 2, 3]), next(spaces(3))], ids=["reference", "fast"])
def test_answers_are_read_only_and_survive_pickling(space):
    answers = space.betti, space.diagram
    again = pickle.loads(pickle.dumps(space))
    assert (again.betti, again.diagram) == pickle.loads(pickle.dumps(answers)) == answers
    for answer in (space.betti[0], again.diagram):
        with pytest.raises(TypeError, match="read-only"):
            answer[0] = 1
        with pytest.raises(TypeError, match="read-only"):
            answer.clear()


def test_verify_needs_nothing_of_the_fast_path():
    """Every folder of the library but the first two is out of reach."""
    script = (
        "import sys, staircode._base, staircode._errors; "
        "staircode.__path__.clear(); del staircode.__getattr__; "
        "import staircode_proofs; "
        "print(len(staircode_proofs.verify(sys.argv[1]).spaces))"
    )
    assert subprocess.check_output([sys.executable, "-c", script, VERSION_1], text=True) == "2\n"


def test_latex_has_the_matrix_and_a_sentence_for_every_fact():
    assert _SENTENCES.keys() | set(ALWAYS_STATED) == FACT_NAMES
    latex = verify(VERSION_1).latex()
    assert r"x_{4} & 3 \sqrt{5} & 3 & 5 & 0 & 4 &" in latex
    assert "$X$ is not in ER under the order $x_{1} < x_{3} < x_{2} < x_{4}$." in latex
    plain = re.sub(r"\\[{}$]", "", latex)
    assert plain.count("{") == plain.count("}")
    assert plain.count("$") % 2 == 0


def test_a_statement_is_only_ever_shown_as_text(tmp_path):
    certificate = witness("100% \\input{x} $\\bad$ \x1b[2J", Space([Fraction(1, 2)]))
    assert r"100\% \textbackslash{}input\{x\} \$" in certificate.latex()
    assert "\x1b" not in str(certificate)
    certificate.draw(tmp_path / "picture.png")
    assert (tmp_path / "picture.png").read_bytes().startswith(b"\x89PNG")


def test_a_drawing_has_a_panel_for_each_space_and_each_point(tmp_path):
    certificate = verify(VERSION_1)
    certificate.draw(tmp_path / "picture.svg")
    assert (tmp_path / "picture.svg").read_text().count('<g id="axes_') == 2 * (1 + 4)
    with pytest.raises(ProofError, match=r"\.png, \.svg or \.pdf"):
        certificate.draw(tmp_path / "picture.gif")


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_compiles_and_stays_inside_the_margins(tmp_path):
    statement = (
        "\N{GREEK SMALL LETTER BETA}₁(ε) ≤ λ ≠ ∞ on Z², after Mémoli: 100% of a_b & {c} # $ ~ ^ \\ < > |"
    )
    certificates = [witness(statement, Space([]), Space([Fraction(1, 2)])), verify(VERSION_1)]
    certificates += [
        verify(CONJECTURES / f"{name}.json") for name in ("upper_bound.certificate", "dec_is_er.plane")
    ]
    body = "\n\n".join(certificate.latex() for certificate in certificates)
    page = rf"\documentclass{{article}}\usepackage{{amsmath}}\begin{{document}}{body}\end{{document}}"
    (tmp_path / "page.tex").write_text(page, encoding="utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "page.tex"]
    ended = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="latin-1")
    assert (ended.returncode, "Overfull" in ended.stdout) == (0, False), ended.stdout
