"""Build the kernels for other machines, and test those that can be run here. See docs/platforms.md."""

import argparse
import pickle

from tests.machines import results
from tests.machines.comparing import compare
from tests.machines.targets import PROJECT, TARGETS, run

parser = argparse.ArgumentParser(prog="python -m tests.machines", description=__doc__)
parser.add_argument("target", choices=TARGETS)
parser.add_argument("--tests", nargs="*", help="files to run instead of the agreement tests, if any")
arguments = parser.parse_args()

target = TARGETS[arguments.target]
python = target.python()
target.build()
if python is None:
    print(f"{target.name}: compiled and linked, but not run")
    raise SystemExit

stored = target.folder / "results.pickle"
stored.unlink(missing_ok=True)
run(*python, "-m", "tests.machines.results", stored, cwd=PROJECT)
here = results.compute()
wrong, rounded = compare(here, pickle.loads(stored.read_bytes()), not target.machine())
print(f"{target.name}: {len(here) - len(wrong) - len(rounded)} of {len(here)} results are equal bit for bit")
for name in rounded:
    print(f"  equal up to a library's rounding: {name}")
for name in wrong:
    print(f"  DIFFERENT: {name}")
if tests := target.tests if arguments.tests is None else arguments.tests:
    run(*python, "-m", "pytest", "-q", "-p", "no:cacheprovider", *tests, cwd=PROJECT)
raise SystemExit(bool(wrong))
