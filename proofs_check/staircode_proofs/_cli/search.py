"""`staircode-proofs search`."""

import argparse
import json
import sys
from contextlib import redirect_stdout
from dataclasses import fields
from pathlib import Path

from staircode_proofs._cli import running
from staircode_proofs._enumeration.settings import BY_A_SOLVER, CHOICES, Settings
from staircode_proofs._errors import ProofError
from staircode_proofs._exact.numbers import write_number
from staircode_proofs._search.driver import SearchResult, search


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "conjecture",
        type=Path,
        help="a Python file that defines conjecture(space) or maximise(space); it is run",
    )
    add("-o", "--output", metavar="FILE", help="the certificate (default: NAME.certificate.json)")
    add("--format", choices=["text", "json"], default="text")
    add = parser.add_argument_group("what to try (these override the file's OPTIONS)").add_argument
    add(
        "--mode",
        choices=CHOICES["mode"],
        help="every combinatorial type (the default), every order of the distances, random spaces, "
        "simulated annealing, or a SAT solver",
    )
    add("--ties", nargs="?", const="both", choices=CHOICES["ties"], help="allow ties (default: none)")
    add("--births", metavar="4,2,2", help="the sizes of the groups that are tied in f, from old to young")
    add("--levels", type=int, metavar="L", help="allow only L different distances, and one above them")
    add("--min-points", type=int, metavar="N", help="default: 1, or 4 in the random and anneal modes")
    add("--max-points", type=int, metavar="N", help="default: 5, or 7 in the random, anneal and sat modes")
    add("--functions", type=int, metavar="K", help="functions on each space (default: 1)")
    add = parser.add_argument_group(
        "random and anneal modes (without --mode, these select random)"
    ).add_argument
    add("--family", choices=CHOICES["family"], help=f"default: {Settings.family}")
    add("--dimension", type=int, metavar="D", help=f"of the euclidean family (default: {Settings.dimension})")
    add(
        "--draws",
        type=int,
        metavar="N",
        help=f"default: {Settings.draws}; annealing takes more if the conjecture is quick",
    )
    add("--seed", type=int, help=f"default: {Settings.seed}")
    add(
        "--generator",
        type=int,
        metavar="G",
        help="2, or 1 for plain draws, without near ties or mixed scales",
    )
    add = parser.add_argument_group("sat mode").add_argument
    add(
        "--conflicts",
        type=int,
        metavar="N",
        help=f"the limit for each problem (default: {Settings.conflicts})",
    )
    running.add_arguments(parser, "NAME.checkpoint.json", "the conjecture")


def run(args: argparse.Namespace) -> int:
    output = args.output or f"{args.conjecture.stem}.certificate.json"
    checkpoint = Path(args.checkpoint or f"{args.conjecture.stem}.checkpoint.json")
    if len({path.resolve() for path in (args.conjecture, Path(output), checkpoint)}) < 3:
        raise ProofError("the conjecture, the certificate and the checkpoint must be three different files")
    if not Path(output).resolve().parent.is_dir():
        raise ProofError(f"{output}: its folder does not exist")
    options = {field.name: getattr(args, field.name) for field in fields(Settings)}
    # What a conjecture prints is no result.
    with redirect_stdout(sys.stderr):
        result = search(
            args.conjecture,
            output=output,
            **running.options(args, checkpoint),
            **{name: value for name, value in options.items() if value is not None},
        )
    print(_as_json(result, output) if args.format == "json" else _as_text(result, output))
    return 0


def _as_json(result: SearchResult, output: str) -> str:
    record = {name: value for name, value in vars(result).items() if name != "value"}
    if result.value is not None:
        return json.dumps(
            record | {"certificate": output, "verdict": "maximum", "value": write_number(result.value)}
        )
    if result.certificate is not None:
        return json.dumps(record | {"certificate": output, "verdict": "refuted"})
    return json.dumps(record | {"verdict": "undecided" if result.undecided else "holds"})


def _as_text(result: SearchResult, output: str) -> str:
    count = f"{result.cases:,} cases, of which {result.met:,} met the hypothesis"
    if result.certificate is not None:
        lead = "Found after" if result.value is None else "The largest value among"
        lines = [
            str(result.certificate),
            f"{lead} {count}, in a search of {result.covered}.",
            f"The reference confirms it. Certificate: {output}",
        ]
    elif result.undecided:
        lines = [f"Undecided: {result.statement}", f"The search was of {result.covered}."]
    else:
        # The solver rules out far more spaces than it proposes, so their number would mislead.
        tried = result.covered if result.covered.endswith(BY_A_SOLVER) else f"{result.covered}: {count}"
        lines = [
            f"No counterexample to: {result.statement}",
            f"Tried {tried}. A bounded check is not a proof.",
        ]
    return "\n".join([*lines, *result.notes])
