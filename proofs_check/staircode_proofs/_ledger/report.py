"""Results as JSON data and as text."""

import textwrap
from collections.abc import Sequence
from itertools import combinations
from typing import Any

from staircode_proofs._exact.numbers import to_json
from staircode_proofs._ledger.case import LINES, ORDERS, TIE_BREAKS, Case
from staircode_proofs._ledger.claim import Claim
from staircode_proofs._ledger.levels import Part
from staircode_proofs._ledger.runner import FIELDS
from staircode_proofs._ledger.tally import Result
from staircode_proofs._ledger.theorems import theorem_of

CAVEAT = 'A bounded check is not a proof: "holds" means that no case in this range refutes the claim.'


def _found(case: Case | None) -> dict[str, Any] | None:
    if case is None:
        return None
    d = [case.space.d[x][y] for x, y in combinations(range(len(case.space)), 2)]
    return {"d": to_json(d), "f": to_json(case.space.f), "field": FIELDS[case.field]}


def _fields(result: Result) -> list[str]:
    return list(FIELDS.values()) if result.claim.over_fields else []


def _kind_of_hit(result: Result) -> str:
    return "witness" if result.claim.existence else "counterexample"


def _described(claim: Claim) -> dict[str, Any]:
    theorem = theorem_of(claim.name)
    return {
        "source": claim.source,
        "statement": claim.statement.words,
        "about": claim.about,
        "theorem": theorem.name,
        "theorem_limit": theorem.limit,
    }


def _theorem_in_words(claim: Claim) -> str:
    name, limit = theorem_of(claim.name)
    return f"{name} ({limit})" if limit else name or "-"


def listed_as_data(claims: Sequence[Claim]) -> list[dict[str, Any]]:
    """What is known of each claim before any check."""
    return [{"claim": claim.name, **_described(claim)} for claim in claims]


def listed_as_text(claims: Sequence[Claim]) -> str:
    """Each statement, under its name and source."""
    lines = []
    for claim in claims:
        lines += [f"{claim.name} ({claim.source})", f"    {claim.statement.words}"]
        if theorem_of(claim.name).name:
            outcome = "Refuted" if claim.recorded == "refuted" else "Proved"
            lines.append(f"    {outcome} in Lean: {_theorem_in_words(claim)}")
    return "\n".join(lines)


def as_data(results: Sequence[Result], parts: Sequence[Part]) -> list[dict[str, Any]]:
    """One record for each claim."""
    return [
        {
            "claim": result.claim.name,
            "verdict": result.verdict,
            "cases": result.right.cases,
            "recorded": result.claim.recorded,
            "failures": result.failures,
            **_described(result.claim),
            "range": [
                {"spaces": part.size, "description": part.words}
                for part in parts
                if part.is_for(result.claim)
            ],
            "fields": _fields(result),
            "counterexample": None,
            "witness": None,
            _kind_of_hit(result): _found(result.hit),
            "wrong_variant": {
                "statement": result.claim.wrong.words,
                "caught": result.caught,
                _kind_of_hit(result): _found(result.wrong_hit),
            },
            "caveat": CAVEAT,
        }
        for result in results
    ]


def _in_words(case: Case | None) -> str:
    found = _found(case) or {}
    return "; ".join(f"{key} = {' '.join(map(str, found[key]))}" for key in ("d", "f") if found[key])


def as_text(results: Sequence[Result], parts: Sequence[Part], verbose: bool) -> str:
    """A table of verdicts with each first hit, then the range covered."""
    width = max(len(result.claim.name) for result in results)
    wide = max(len("source"), *(len(result.claim.source) for result in results))
    heads = f"{'verdict':<9}{'cases':>8}  {'fields':>6}  {'variant':<7}  {'source':<{wide}}"
    lines = [f"{'claim':<{width}}  {heads}  theorem in Lean"]
    for result in results:
        claim, hit = result.claim, result.hit
        variant = "caught" if result.caught else "MISSED"
        counts = f"{result.right.cases:>8,}  {len(_fields(result)) or '-':>6}"
        sources = f"{claim.source:<{wide}}  {_theorem_in_words(claim)}"
        lines.append(f"{claim.name:<{width}}  {result.verdict:<9}{counts}  {variant:<7}  {sources}")
        notes = [claim.statement.words] if verbose or result.verdict != "holds" else []
        if hit:
            over = f" over {FIELDS[hit.field]}" if hit.field else ""
            notes.append(
                f"{_kind_of_hit(result)}{over}, the first of {result.right.hits:,}: {_in_words(hit)}"
            )
        if verbose or not result.caught:
            notes.append(f"wrong variant: {claim.wrong.words}")
        if verbose and result.wrong_hit:
            notes.append(f"its {_kind_of_hit(result)}: {_in_words(result.wrong_hit)}")
        lines += [f"    {note}" for note in [*notes, *(f"FAILED: {failure}" for failure in result.failures)]]
    lines += ["", "Spaces:"]
    for part in parts:
        lines.append(f"{part.size:>8,}  {part.words}" + (f", for {part.only_for}" if part.only_for else ""))
    legend = (
        f"A case is a space that meets the hypothesis, counted for each of {', '.join(FIELDS.values())} "
        f"where the field could matter. Each has {LINES} seeded lines, up to {ORDERS} compatible orders "
        f"and up to {TIE_BREAKS} ways to break its ties. Distances are listed as d01, d02, ..., d12, ..."
    )
    paper = [result.claim.name for result in results if result.claim.about == "paper"]
    proved = sum(theorem_of(name).name is not None for name in paper)
    totals = (
        f"Claims of the paper: {len(paper)}, of which {proved} with a theorem in Lean. "
        f"Checks of the reference: {len(results) - len(paper)}."
    )
    failed = sum(bool(result.failures) for result in results)
    outcome = f"{failed} of {len(results)} claims FAILED." if failed else "Every verdict is the recorded one."
    return "\n".join([*lines, "", textwrap.fill(legend, 100), CAVEAT, totals, outcome])
