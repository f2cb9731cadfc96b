"""Mutation testing of the reference: `make mutants`, or `python -m tests.mutants`.

Cosmic Ray makes the mutants. Each of a seeded sample goes into a copy of the reference, and meets the judges
in turn until one objects. Results are kept in the work folder, so a stopped run resumes, and a run after new
tests were written tries only the survivors again.
"""

import argparse
import ast
import difflib
import hashlib
import json
import multiprocessing
import os
import random
import resource
import shutil
import sys
from collections import Counter
from importlib import import_module
from pathlib import Path

import hypothesis
import pytest
from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.mutating import mutate_code
from cosmic_ray.plugins import get_operator, operator_names

ROOT = Path(__file__).resolve().parents[1]
PACKAGE = "staircode_reference"
STORED = str(ROOT / "tests" / "reference" / "test_stored_answers.py")
TESTS = {
    "tests": [
        *(
            str(ROOT / "tests" / name)
            for name in ("reference", "test_docs.py", "pickles", "agreement/test_matching.py")
        ),
        *("-k", "(reference or ref. or test_matching.py) and not public_class", "--ignore", STORED),
    ],
    "stored": [STORED],
}
PYTEST = ["-x", "--tb=no", "--assert=plain", "-p", "no:xdist", "-p", "no:cacheprovider"]
LEDGER = ["check", "--fail-fast", "--jobs", "1", "--restart"]
JUDGES = [*TESTS, "ledger"]
"""The stored answers are counted apart, since they object to another valid witness too."""
SURVIVED, SLOWEST, MEMORY = "survived", 2, 4 << 30


def annotations(text):
    """The spans of type annotations and aliases. A change there is no change of behaviour."""
    for node in ast.walk(ast.parse(text)):
        is_alias = isinstance(node, ast.AnnAssign) and ast.unparse(node.annotation) == "TypeAlias"
        for part in node if is_alias else getattr(node, "annotation", None), getattr(node, "returns", None):
            if part:
                yield (part.lineno, part.col_offset), (part.end_lineno, part.end_col_offset)


def safeguards(text):
    """The spans of caches and of `zip(strict=...)`, which change no answer of correct code."""
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.keyword) and node.arg in ("strict", "maxsize"):
            yield (node.lineno, node.col_offset), (node.end_lineno, node.end_col_offset)
        for decorator in getattr(node, "decorator_list", ()):
            if ast.unparse(decorator).startswith(("lru_cache", "remembered")):
                yield (decorator.lineno, 0), (decorator.end_lineno, decorator.end_col_offset)


def sample(sources, count, seed):
    """(file, operator, occurrence), at most one at each place: `+` alone has eleven replacements."""
    operators = {
        name: get_operator(name)() for name in operator_names() if not get_operator(name).arguments()
    }
    places = {}
    for file, text in sources.items():
        nodes, skipped = list(ast_nodes(get_ast(text))), list(annotations(text))
        for name, operator in sorted(operators.items()):
            starts = (start for node in nodes for start, _ in operator.mutation_positions(node))
            for occurrence, start in enumerate(starts):
                if not any(first <= start < last for first, last in skipped):
                    places.setdefault((file, start), []).append((file, name, occurrence))
    rng = random.Random(seed)
    shuffled = {place: rng.choice(places[place]) for place in rng.sample(sorted(places), len(places))}
    idle = {file: list(safeguards(text)) for file, text in sources.items()}
    kept = [one for (file, start), one in shuffled.items() if not any(a <= start < b for a, b in idle[file])]
    return kept[:count], len(kept)


class Ordering:
    """A pytest plugin. Tests that have caught a mutant of this file go first, then the quick ones."""

    def __init__(self, folder, file):
        self.path, self.file = folder / "tests.json", file
        self.known = json.loads(self.path.read_text()) if self.path.exists() else {}

    def pytest_configure(self):
        hypothesis.settings.register_profile(
            "no shrinking", hypothesis.settings(), phases=["explicit", "generate"]
        )
        hypothesis.settings.load_profile("no shrinking")

    def pytest_collection_modifyitems(self, items):
        def cost(item):
            seconds, *caught = self.known.get(item.nodeid, [0])
            return seconds / (1 + len(caught) + 30 * caught.count(self.file))

        items.sort(key=cost)

    def pytest_runtest_logreport(self, report):
        if report.when == "call":
            self.known.setdefault(report.nodeid, [report.duration]).extend([self.file] * report.failed)

    def pytest_sessionfinish(self):
        self.path.write_text(json.dumps(self.known))


def judged(judge, folder, seconds, file):
    """In a forked process, which has not yet imported the reference."""
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY))
    if seconds:
        resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
    os.chdir(folder)
    with open("output.txt", "wb") as output:
        os.dup2(output.fileno(), 1)
        os.dup2(output.fileno(), 2)
    sys.path.insert(0, str(folder))
    assert Path(import_module(PACKAGE).__file__).is_relative_to(folder)
    if judge in TESTS:
        sys.exit(int(pytest.main(TESTS[judge] + PYTEST, [Ordering(folder, file)])))
    sys.exit(import_module("staircode_proofs._cli").main(LEDGER))


def run(judge, folder, seconds=None, file=None):
    """Whether the judge passes the copy in `folder`, and the CPU time that it took."""
    before = sum(os.times()[2:4])
    process = multiprocessing.get_context("fork").Process(target=judged, args=(judge, folder, seconds, file))
    process.start()
    process.join()
    return process.exitcode == 0, sum(os.times()[2:4]) - before


def install(sources, folder):
    shutil.rmtree(folder / PACKAGE, ignore_errors=True)
    (folder / PACKAGE).mkdir(parents=True)
    for file, text in sources.items():
        (folder / PACKAGE / file).write_text(text, "utf-8")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=200)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--folder", type=Path, default=ROOT / "build" / "mutants")
    parser.add_argument("--judges", nargs="+", choices=JUDGES, default=JUDGES)
    args = parser.parse_args()
    sources = {
        path.name: path.read_text("utf-8") for path in sorted((ROOT / "reference" / PACKAGE).glob("*.py"))
    }
    folder = args.folder.resolve()
    store = folder / f"{hashlib.sha256(repr(sources).encode()).hexdigest()[:12]}.json"
    results = json.loads(store.read_text()) if store.exists() else {}
    install(sources, folder)
    for library in "sympy", "scipy.stats", "sklearn.cluster", "gudhi":
        import_module(library)  # Once, and not in each forked process.
    allowed = {}
    for judge in args.judges:
        passes, seconds = run(judge, folder)
        if not passes:
            sys.exit(f"the judge {judge!r} must pass before anything is mutated; see {folder / 'output.txt'}")
        allowed[judge] = int(SLOWEST * seconds) + 1
    mutants, places = sample(sources, args.count, args.seed)
    outcomes = Counter()
    for number, (file, operator, occurrence) in enumerate(mutants, 1):
        name = f"{file} {operator} {occurrence}"
        mutated = mutate_code(sources[file], get_operator(operator)(), occurrence)
        if results.get(name) not in args.judges:
            install(sources | {file: mutated}, folder)
            objections = (judge for judge in args.judges if not run(judge, folder, allowed[judge], file)[0])
            results[name] = next(objections, SURVIVED)
            store.write_text(json.dumps(results, indent=0))
        outcomes[results[name]] += 1
        print(f"{number:>4}  {name}: {results[name]}", flush=True)
        if results[name] == SURVIVED:
            changes = difflib.unified_diff(sources[file].splitlines(), mutated.splitlines(), n=0, lineterm="")
            print(*list(changes)[2:], sep="\n", flush=True)
    print(f"\n{len(mutants)} mutants, drawn with seed {args.seed} from {places:,} places")
    for outcome in [*args.judges, SURVIVED]:
        print(f"{outcomes[outcome]:>4}  {outcome}")
    print(f"{1 - outcomes[SURVIVED] / len(mutants):.1%} were caught")


if __name__ == "__main__":
    main()
