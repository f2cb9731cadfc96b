"""The ledger on a few chosen spaces. The whole quick level is a command of its own."""

import json
import re
import shutil
from dataclasses import replace
from itertools import cycle
from pathlib import Path

import pytest

import staircode_proofs
import staircode_reference as ref
from staircode_proofs._cli import main
from staircode_proofs._ledger import levels, progress, runner
from staircode_proofs._ledger.case import Case
from staircode_proofs._ledger.claim import Claim, Statement, always
from staircode_proofs._ledger.claims import CLAIMS
from staircode_proofs._ledger.entries import ENTRIES
from staircode_proofs._ledger.runner import examine
from staircode_proofs._ledger.theorems import THEOREMS
from tests.proofs.helpers import FIXTURES, local_cluster
from tests.proofs.ledger.theorems import ROOT, cited_theorems

FOOTNOTE = ["footnote-conquerors-ignore-the-order", "footnote-staircode-ignores-the-order"]
SLIPS = ["blocks-are-singletons", "abstract-barcode-is-the-staircode", "abstract-barcode-is-some-staircode"]
TELLING = [
    Case(ref.AugmentedSpace.condensed([11, 12, 7, 10, 9, 8], [1, 2, 3, 4])),
    Case(ref.AugmentedSpace.condensed([11, 11, 7, 10, 9, 8], [1, 2, 2, 3])),
    Case(ref.AugmentedSpace.condensed([9, 10, 7, 10, 8, 9], [1, 2, 3, 4])),
    Case(ref.AugmentedSpace.condensed([11, 7, 8, 10, 9, 12], [1, 2, 3, 4])),
    Case(ref.AugmentedSpace.condensed([7, 11, 8, 10, 12, 9], [1, 2, 3, 4])),
    Case(ref.AugmentedSpace.euclidean([[0], [4], [1]], [1, 2, 3]), dimension=1),
]
"""With the paper's examples and the spaces on up to three points, they catch every wrong variant."""
PARTS = [
    levels.all_orders(3),
    levels.PAPER,
    levels.CHOSEN,
    levels.KISSING,
    levels.Part("chosen spaces", len(TELLING), TELLING.__getitem__),
    levels.samples(12, seed=0),
]


@pytest.fixture
def command(monkeypatch, capsys, tmp_path):
    monkeypatch.chdir(tmp_path)

    def run(*arguments, parts=PARTS):
        monkeypatch.setitem(levels.LEVELS, "quick", lambda seed: parts)
        status = main(["check", *([] if "--dask" in arguments else ["--jobs", "1"]), *arguments])
        return status, *capsys.readouterr()

    return run


def test_every_verdict_is_the_recorded_one_and_every_wrong_variant_is_caught(command):
    status, out, err = command("--format", "json")
    records = {record["claim"]: record for record in json.loads(out)}
    assert (status, err, list(records)) == (0, "", list(ENTRIES))
    assert {name for name in records if records[name]["verdict"] != "holds"} == {*FOOTNOTE, *SLIPS}
    assert all(record["cases"] and record["wrong_variant"]["caught"] for record in records.values())
    assert (records["elder-rule"]["theorem"], records["reference-hom"]["theorem"]) == (
        "Staircode.elder_rule",
        None,
    )
    assert records[FOOTNOTE[0]]["counterexample"]["f"] == [1, 2, 2, 4]
    assert records["dec-exceeds-er"]["witness"]["f"] == list(range(1, 9))
    spaces = sum(part["spaces"] for part in records["cardinality"]["range"])
    assert (records["cardinality"]["cases"], records["elder-rule"]["cases"]) == (spaces, 3 * spaces)


def test_the_text_gives_the_counterexample_the_range_and_the_caveat(command):
    status, out, _ = command(FOOTNOTE[0], "size-bound", "--verbose")
    assert status == 0
    for words in ["refuted", "f = 1 2 2 4", "on 1 to 3 points", "not a proof", "No point has more than two."]:
        assert words in out
    assert "Staircode.footnote_refuted" in out
    assert "Claims of the paper: 2, of which 2 with a theorem in Lean. Checks of the reference: 0." in out


def test_a_hypothesis_that_is_never_met_fails_the_check(command):
    status, out, err = command("eight-point-example", parts=PARTS[:1])
    assert status == 1
    assert "untested" in out
    assert "eight-point-example: no case met its hypothesis" in err


def test_a_wrong_variant_that_passes_fails_the_check(command):
    status, out, err = command("size-bound", parts=PARTS[:1])
    assert status == 1
    assert "MISSED" in out
    assert "wrong variant was not caught" in err


def test_a_recorded_refutation_and_a_witness_must_be_found_again(command):
    status, _, err = command(FOOTNOTE[0], "aug-exceeds-dec", parts=PARTS[:1])
    assert status == 1
    assert '"holds" but "refuted" is recorded' in err
    assert '"not found" but "holds" is recorded' in err


def test_a_fault_in_the_reference_refutes_the_claims_that_rest_on_it(command, monkeypatch):
    def first_steps(space):
        return {x: ref.Staircase(ref.staircase(space, x).steps[:1]) for x in space.points}

    monkeypatch.setattr(ref, "staircases", first_steps)
    names = ["staircase-shape", "fibered-barcode", "cardinality", "constant-conqueror", "betti-formula"]
    status, out, _ = command(*names, "--format", "json", parts=PARTS[:1])
    assert status == 1
    assert [record["verdict"] for record in json.loads(out)] == ["refuted"] * len(names)


def test_each_field_gets_its_own_linear_algebra():
    signs_matter = Statement("", lambda case: case.resolution.boundary.matrix.rows[0][0] != 1)
    ((tally, _),) = examine([Claim("signs", "", signs_matter, signs_matter, over_fields=True)], TELLING[:1])
    assert (tally.cases, tally.hits, tally.first_hit) == (3, 1, (0, 2))


def test_no_claim_lists_all_orders_of_nine_tied_points():
    space = ref.AugmentedSpace.euclidean([(2**k,) for k in range(9)], [1] * 9)
    claims = list(CLAIMS.values())
    for claim, (tally, _) in zip(claims, examine(claims, [Case(space)]), strict=True):
        assert not tally.faults, claim.name
        assert claim.existence or claim.recorded == "refuted" or not tally.hits, claim.name


def test_a_predicate_that_raises_names_the_claim_and_the_space():
    with pytest.raises(ZeroDivisionError, match="broken on <AugmentedSpace d = 11 12"):
        examine([Claim("broken", "", Statement("", lambda case: 1 / 0), Statement("", always))], TELLING)


def test_certificates_verify_and_show_the_space_under_both_orders(command, tmp_path):
    status, _, _ = command(*FOOTNOTE, "er-exceeds-rep", "size-bound", "--certificates", str(tmp_path / "new"))
    found = {path.stem: staircode_proofs.verify(path) for path in (tmp_path / "new").iterdir()}
    assert (status, set(found)) == (0, {*FOOTNOTE, "er-exceeds-rep"})
    assert [space.er for space in found[FOOTNOTE[0]].spaces] == [True, False]
    assert [(space.er, space.rep) for space in found["er-exceeds-rep"].spaces] == [(True, False)]


def test_the_report_does_not_depend_on_the_number_of_processes(command):
    arguments = ("fibered-treegram", FOOTNOTE[1], "--format", "json", "--seed", "5")
    parts = [*PARTS[:2], levels.random_spaces(3, range(5, 6), seed=5)]
    assert command(*arguments, "--jobs", "2", parts=parts) == command(*arguments, parts=parts)


def test_a_dask_cluster_gives_the_report_of_one_process(command):
    arguments = (*FOOTNOTE, "cycle-property", "--format", "json")
    with local_cluster() as cluster:
        assert command(*arguments, "--dask", cluster.scheduler_address)[:2] == command(*arguments)[:2]


@pytest.fixture
def interrupted(monkeypatch):
    """Ctrl-C comes in every second task."""
    work, turns = runner._work, cycle([True, False])

    def every_other(task):
        if next(turns):
            return work(task)
        raise KeyboardInterrupt

    return lambda: monkeypatch.setattr(runner, "_work", every_other)


def test_a_check_that_is_stopped_again_and_again_gives_the_same_report(command, interrupted, tmp_path):
    arguments = (*FOOTNOTE, "er-exceeds-rep", "cycle-property", "--verbose")
    expected, notes = command(*arguments)[1], []
    interrupted()
    while (ended := command(*arguments))[0] == 130:
        notes.append(ended[2].splitlines()[-1])
    assert (ended[:2], len(notes), list(tmp_path.iterdir())) == ((0, expected), 8, [])
    assert "stopped after 12 of 76 spaces; run the same command to resume from check-quick-" in notes[0]


def test_a_checkpoint_is_for_one_check_and_one_state_of_the_code(command, interrupted, monkeypatch):
    interrupted()
    assert command("elder-rule", "--checkpoint", "c.json")[0] == 130
    assert "other claims" in command("cardinality", "--checkpoint", "c.json")[2]
    monkeypatch.setattr(progress, "_digest_of_code", lambda: "edited")
    assert "has changed; pass --resume" in command("elder-rule", "--checkpoint", "c.json")[2]
    assert "after 24 of" in command("elder-rule", "--checkpoint", "c.json", "--resume")[2]
    assert "after 12 of" in command("cardinality", "--checkpoint", "c.json", "--restart")[2]


def test_the_version_1_checkpoint_of_a_check_resumes(command, tmp_path):
    arguments = ("blocks-are-singletons", "elder-rule", "--verbose", "--checkpoint", "c.json")
    expected = command(*arguments, parts=PARTS[:1])[1]
    shutil.copy(FIXTURES / "check-checkpoint-v1.json", tmp_path / "c.json")
    assert command(*arguments, "--resume", parts=PARTS[:1]) == (0, expected, "resuming from c.json\n")


def test_a_checkpoint_of_the_papers_claims_alone_resumes_the_whole_ledger(command, interrupted, tmp_path):
    """The release before the checks of the reference wrote this file, under this name."""
    (released,) = Path(__file__).parent.glob("check-quick-*.checkpoint.json")
    shutil.copy(released, tmp_path)
    interrupted()
    assert "after 79 of" in command("--resume", parts=levels.LEVELS["quick"](0))[2]
    before, after = (json.loads(path.read_text()) for path in (released, tmp_path / released.name))
    assert (before["settings"]["claims"], after["settings"]["claims"]) == (list(CLAIMS), list(ENTRIES))
    assert [file["tallies"][0][0]["cases"] for file in (before, after)] == [67, 79]


def test_a_check_of_the_reference_names_the_computation_at_fault(command, monkeypatch):
    monkeypatch.setattr(ref, "bottleneck_distance", lambda first, second: 0)
    status, _, err = command("reference-bottleneck")
    assert status == 1
    assert "reference-bottleneck: the reference is at fault: bottleneck_distance gives" in err


def test_an_unfounded_answer_is_reported_with_its_space(command, monkeypatch):
    monkeypatch.setattr(ref, "is_ult", lambda space: ref.Verdict(False, (0, 0, 0), ""))
    status, out, err = command("elder-rule", "ultrametric", "ult-implies-rep", "--fail-fast")
    assert (status, "elder-rule" in out, out.count("unfounded")) == (1, False, 2)
    assert "ultrametric, ult-implies-rep: the reference is at fault: the witness of is_ult" in err
    assert "on <AugmentedSpace d = ; f = 1" in err


def test_few_ties_are_broken_in_every_way():
    assert len(set(Case(ref.AugmentedSpace.condensed([2, 2, 2], [1, 2, 3])).tie_breaks)) == 6
    assert len(set(Case(ref.AugmentedSpace.condensed([2, 2, 3], [1, 1, 3])).tie_breaks)) == 4


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["elder-rool"], "did you mean elder-rule?"),
        (["--seed", "-1"], "not negative"),
        (["--jobs", "0"], "non-zero"),
    ],
)
def test_bad_arguments_are_refused_in_one_line(command, arguments, message):
    status, out, err = command(*arguments)
    assert (bool(status), out, err.count("\n")) == (True, "", 1)
    assert message in err


def test_the_list_names_each_claim(command):
    rows = json.loads(command("--list", "--format", "json")[1])
    assert [row["claim"] for row in rows] == list(ENTRIES)
    theorems = {row["claim"]: row["theorem"] for row in rows if row["about"] == "paper"}
    assert (len(theorems), theorems) == (55, {claim: one.name for claim, one in THEOREMS.items()})
    assert "Refuted in Lean: Staircode.footnote_refuted" in command("--list", FOOTNOTE[0])[1]


def test_each_theorem_is_stated_in_lean():
    """tests/formal/test_names.py asks Lean itself."""
    stated = set()
    for path in (ROOT / "proofs_check" / "lean" / "Staircode" / "Theorems").rglob("*.lean"):
        text = re.sub(r"/-.*?-/", "", path.read_text(encoding="utf-8"), flags=re.DOTALL)
        assert re.findall(r"^namespace (.+)", text, re.MULTILINE) == ["Staircode"]
        stated.update(re.findall(r"^\s*theorem (\S+)", text, re.MULTILINE))
    assert {name.removeprefix("Staircode.") for name in cited_theorems()} <= stated


def test_the_manual_lists_each_claim_with_its_recorded_verdict():
    page = (ROOT / "docs" / "ledger.md").read_text(encoding="utf-8").replace("**", "")
    for claim in CLAIMS.values():
        name, limit = THEOREMS[claim.name]
        theorem = f"`{name}`, {limit}" if limit else f"`{name}`"
        row = [f"`{claim.name}`", claim.source, claim.statement.words, claim.recorded, theorem]
        assert f"| {' | '.join(row)} |" in page
    for name in ENTRIES.keys() - CLAIMS.keys():
        assert f"| `{name}` | {ENTRIES[name].source} | {ENTRIES[name].statement.words} |" in page


def test_all_orders_are_the_weak_orders_times_the_patterns_of_f():
    assert [levels.all_orders(n).size for n in (1, 2, 3, 4)] == [1, 3, 3 + 13 * 4, 55 + 4683 * 8]
    spaces = {PARTS[0].case(position).space for position in range(PARTS[0].size)}
    assert len(spaces) == PARTS[0].size


def test_the_types_on_three_points_have_every_clustering_that_the_orders_have():
    def clusterings(part):
        cases = (part.case(position) for position in range(part.size))
        return {
            (
                case.space.f,
                tuple(
                    dict.fromkeys(
                        tuple(case.clusters[s, e] for s in case.space.sigmas) for e in case.space.epsilons
                    )
                ),
            )
            for case in cases
            if len(case.space) == 3
        }

    assert clusterings(levels.all_types(3, ties=True)) == clusterings(levels.all_orders(3))


def test_random_spaces_are_seeded_metrics_with_and_without_ties():
    part = levels.random_spaces(36, range(5, 8), seed=0)
    spaces = [part.case(position).space for position in range(part.size)]
    assert all(space.broken_axiom() is None for space in spaces)
    assert {len(space) for space in spaces} == {5, 6, 7}
    assert len({(space.is_injective, len(space.epsilons) > len(space.edges)) for space in spaces}) == 4
    assert part.case(7).space == spaces[7] != levels.random_spaces(36, range(5, 8), seed=1).case(7).space


def test_the_orders_of_a_case_begin_with_its_own_and_are_all_there_on_four_points():
    tied = replace(TELLING[0], space=ref.AugmentedSpace(TELLING[0].space.d, [0, 0, 0, 0]))
    assert [space.points for space in tied.reorderings] == list(ref.compatible_orders(tied.space))


@pytest.mark.slow
def test_the_quick_level_passes_with_another_seed():
    assert main(["check", "--seed", "1"]) == 0
