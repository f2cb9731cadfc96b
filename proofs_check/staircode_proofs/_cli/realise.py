"""`staircode-proofs realise`."""

import argparse
import json
import sys
from contextlib import redirect_stdout
from pathlib import Path

from staircode_proofs._certificate.certificate import Certificate, certify, verify, witness
from staircode_proofs._errors import ProofError
from staircode_proofs._search.realising import STARTS, realise


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("certificate", type=Path, metavar="CERTIFICATE")
    add("--dimension", type=int, default=2, metavar="D", help="default: 2")
    add(
        "--conjecture",
        metavar="FILE",
        help="run this file on the new points, and certify that they answer it",
    )
    add(
        "--starts", type=int, default=STARTS, metavar="N", help=f"how often to begin anew (default: {STARTS})"
    )
    add("--seed", type=int, default=0, help="default: 0")
    add("-o", "--output", metavar="FILE", help="the new certificate (default: NAME.realised.json)")
    add("--format", choices=["text", "json"], default="text")


def run(args: argparse.Namespace) -> int:
    output = args.output or f"{args.certificate.stem.removesuffix('.certificate')}.realised.json"
    if any(
        given and Path(output).resolve() == Path(given).resolve()
        for given in (args.certificate, args.conjecture)
    ):
        raise ProofError(f"{output} is one of the inputs; choose another --output")
    # What a conjecture prints is no result.
    with redirect_stdout(sys.stderr):
        certificate = _realised(verify(args.certificate, args.conjecture), args)
    if certificate is not None:
        certificate.save(output)
    if args.format == "json":
        print(
            json.dumps(
                {"verdict": "realised" if certificate else "not found", "certificate": certificate and output}
            )
        )
    elif certificate is None:
        print(
            f"Not found: no points in dimension {args.dimension} with this order of the distances turned "
            f"up in {args.starts:,} starts. There may still be some; try more --starts or another --seed."
        )
    else:
        print(f"{certificate}\nCertificate: {output}")
    return 0


def _realised(given: Certificate, args: argparse.Namespace) -> Certificate | None:
    spaces = []
    for subject in given.spaces[: given.subjects]:
        if (found := realise(subject, args.dimension, starts=args.starts, seed=args.seed)) is None:
            return None
        spaces.append(found)
    if args.conjecture is None:
        # The statement may rest on more than the order, and only its conjecture could tell.
        lead = f"Points in dimension {args.dimension} have the order of distances of a {given.kind}"
        return witness(
            f"{lead} {'to' if given.kind == 'counterexample' else 'for'}: {given.statement}", *spaces
        )
    try:
        return certify(args.conjecture, *spaces)
    except ProofError as error:
        raise ProofError(
            f"points with this order were found, but {error}; leave out --conjecture to keep them"
        ) from None
