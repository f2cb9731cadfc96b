"""`staircode-proofs check`."""

import argparse
import json
import os
import zlib
from collections.abc import Sequence
from difflib import get_close_matches
from pathlib import Path

import staircode_reference as ref
from staircode._base.guard import say
from staircode_proofs._certificate.certificate import witness
from staircode_proofs._cli import running
from staircode_proofs._errors import ProofError
from staircode_proofs._ledger import report
from staircode_proofs._ledger.claims import CLAIMS
from staircode_proofs._ledger.entries import ENTRIES
from staircode_proofs._ledger.levels import LEVELS
from staircode_proofs._ledger.runner import check
from staircode_proofs._ledger.tally import Result
from staircode_proofs._space.space import Space


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "The exit status is 0 if each verdict is the recorded one and each wrong variant is caught."
    )
    parser.add_argument(
        "claims",
        nargs="*",
        metavar="CLAIM",
        help="claims of the paper, or checks of the reference (default: all)",
    )
    parser.add_argument(
        "--list", action="store_true", help="print the claims with their theorems, and check nothing"
    )
    parser.add_argument(
        "--level",
        choices=list(LEVELS),
        default="quick",
        help="quick (the default) takes under two minutes, thorough about an hour on two cores",
    )
    parser.add_argument(
        "--seed", type=int, default=0, help="for the random spaces, lines and orders (default: 0)"
    )
    parser.add_argument("--format", choices=["text", "json"], default="text")
    parser.add_argument(
        "--verbose", action="store_true", help="also print each statement and its wrong variant"
    )
    parser.add_argument(
        "--fail-fast", action="store_true", help="stop at the first failure, and report only it"
    )
    parser.add_argument(
        "--certificates",
        type=Path,
        metavar="FOLDER",
        help="write CLAIM.json for each counterexample and witness",
    )
    running.add_arguments(parser, "check-LEVEL-....checkpoint.json", "the reference or the ledger")


def run(args: argparse.Namespace) -> int:
    names = _chosen(args.claims)
    if args.list:
        print(_listing(names, args.format))
        return 0
    if args.seed < 0:
        raise ProofError(f"the seed is {args.seed}; give one that is not negative")
    if args.certificates:
        args.certificates.mkdir(parents=True, exist_ok=True)
    subjects = {ENTRIES[name].about for name in names}
    parts = [part for part in LEVELS[args.level](args.seed) if part.about in subjects]
    how = running.options(args, _checkpoint(args, names))
    results = check(names, parts, args.seed, fail_fast=args.fail_fast, **how)
    if args.format == "json":
        print(json.dumps(report.as_data(results, parts), indent=2))
    else:
        print(report.as_text(results, parts, args.verbose))
    if args.certificates:
        _certify(results, args.certificates)
    failed: dict[str, list[str]] = {}
    for result in results:
        for failure in result.failures:
            failed.setdefault(failure, []).append(result.claim.name)
    if failed:
        reasons = (f"{', '.join(claims)}: {failure}" for failure, claims in failed.items())
        say(f"staircode-proofs: the check failed: {'; '.join(reasons)}")
    return int(bool(failed))


def _checkpoint(args: argparse.Namespace, names: Sequence[str]) -> Path | None:
    """By default each check has a file of its own, so that several can run in one folder."""
    if args.checkpoint:
        return Path(args.checkpoint)
    # The whole ledger goes by the paper's claims, so that a new check of the reference renames no file.
    mark = zlib.crc32(f"{args.seed} {names if args.claims else list(CLAIMS)}".encode())
    return Path(f"check-{args.level}-{mark:08x}.checkpoint.json") if os.access(".", os.W_OK) else None


def _chosen(names: Sequence[str]) -> list[str]:
    for name in names:
        if name not in ENTRIES:
            close = "".join(f"did you mean {match}? " for match in get_close_matches(name, ENTRIES, n=1))
            raise ProofError(f"there is no claim {name!r}; {close}`staircode-proofs check --list` names them")
    return list(dict.fromkeys(names or ENTRIES))


def _listing(names: Sequence[str], form: str) -> str:
    claims = [ENTRIES[name] for name in names]
    if form == "json":
        return json.dumps(report.listed_as_data(claims), indent=2)
    return report.listed_as_text(claims)


def _certify(results: Sequence[Result], folder: Path) -> None:
    """The certificate holds the space under each order tried that changes its staircode."""
    for result in results:
        if (case := result.hit) is None:
            continue
        claim, d, f = result.claim, case.space.d, case.space.f
        orders = {tuple(ref.staircases(one).values()): one.points for one in reversed(case.reorderings)}
        spaces = [
            Space([[d[x][y] for y in order] for x in order], [f[x] for x in order])
            for order in sorted(orders.values())
        ]
        words = claim.statement.words if claim.existence else f"This is false: {claim.statement.words}"
        witness(f"{words} ({claim.source})", *spaces).save(folder / f"{claim.name}.json")
