"""The `staircode-proofs` command."""

import gc
import sys
from collections.abc import Sequence
from importlib import import_module

from staircode import InputError
from staircode._base.guard import INTERRUPTED, guarded, nothing_to_clean_up, say
from staircode._base.parser import Parser
from staircode_proofs._errors import ProofError

_PROGRAM = "staircode-proofs"
# Each has a module of its name, with `add_arguments(parser)` and `run(args)`.
_COMMANDS = {
    "check": "check the paper's claims on small and on random spaces",
    "census": "count the strata over all orders of the distances",
    "catalogue": "list the indecomposables that occur on a few points",
    "search": "look for a counterexample to a conjecture, or for a largest value",
    "certify": "write the certificate of a counterexample that you already have",
    "realise": "find Euclidean points whose distances are in the order of a certificate's",
    "verify": "recompute certificates with the reference alone",
    "show": "verify a certificate, then print it as text or LaTeX, or draw it",
}


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    status = guarded(_PROGRAM, lambda: _run(sys.argv[1:] if argv is None else argv))
    if status == INTERRUPTED:
        # All is saved and stopped. Collecting SymPy's and Dask's objects at exit would be most of the wait.
        gc.freeze()
    return status


def _run(argv: Sequence[str]) -> int | None:
    parser = Parser(prog=_PROGRAM, description="Check statements about staircodes by machine.")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, summary in _COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.")
        # Only the chosen command loads: `verify` must not load the fast path.
        if name in argv[:1]:
            with nothing_to_clean_up():
                module = import_module(f"{__name__}.{name}")
            module.add_arguments(command)
    args = parser.parse_args(argv)
    try:
        status: int | None = module.run(args)
    except ProofError as error:
        raise InputError(str(error)) from None
    except KeyboardInterrupt as interrupt:
        for note in getattr(interrupt, "__notes__", ()):
            say(f"{_PROGRAM}: {note}")
        raise
    return status
