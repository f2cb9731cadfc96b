"""The counterexample search and its certificates. Unless stated, everything runs on one core."""

import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from scipy.spatial.distance import pdist

from staircode_proofs import Space, realise, search, verify, witness

from .workloads import best_seconds, sized

EXAMPLES = Path(__file__).resolve().parents[2] / "examples" / "conjectures"
CONJECTURES = {
    "strata": "def conjecture(space): return space.dec or not space.er",
    "steps": "def conjecture(space): return sum(map(len, space.staircode)) <= space.n**2",
    "pairs": "def invariant(space): return space.staircode\ndef conjecture(a, b): return a.rep == b.rep",
}


class _InAFolder:
    def setup(self, *_):
        self._temporary = TemporaryDirectory()
        self.folder = Path(self._temporary.name)
        for name, text in CONJECTURES.items():
            (self.folder / f"{name}.py").write_text(text)

    def teardown(self, *_):
        self._temporary.cleanup()

    def search(self, name, **options):
        """The number of cases tried. The conjectures are true, so no search stops early."""
        result = search(self.folder / f"{name}.py", n_jobs=1, progress=False, **options)
        assert result.certificate is None
        return result.cases


class RandomSearch(_InAFolder):
    """Whole searches on seven points: drawing, classifying and asking the conjecture."""

    params = (["metric", "euclidean", "graph", "ultrametric"], ["none", "both"])
    param_names = ("family", "ties")

    def track_seconds_per_seven_point_space(self, family, ties):
        """The target is at most 10 microseconds."""
        options = {"family": family, "ties": ties, "min_points": 7, "max_points": 7, "draws": sized(200_000)}
        return best_seconds(lambda: self.search("strata", **options)) / self.search("strata", **options)

    track_seconds_per_seven_point_space.unit = "seconds"


class ExhaustiveSearch(_InAFolder):
    params = (list(CONJECTURES),)
    param_names = ("conjecture",)
    timeout = 300

    def time_all_types_up_to_five_points(self, conjecture):
        self.search(conjecture, max_points=sized(5, tiny=3))

    def peakmem_all_types_up_to_five_points(self, conjecture):
        self.search(conjecture, max_points=sized(5, tiny=3))


class Certificates(_InAFolder):
    def setup(self):
        super().setup()
        space = Space([22, 29, 28, 30, 19, 25, 27, 18, 20, 23, 16, 26, 24, 17, 21])
        witness("In Dec, not in ER.", space).save(self.folder / "six.json")

    def time_verify_six_points(self):
        verify(self.folder / "six.json")


def _on(n, mode, **options):
    return {"mode": mode, "min_points": n, "max_points": n, **options}


# The file, the options, and the value or else the number of points of the answer; None for no counterexample.
QUESTIONS = {
    "field, sat": ("dec_ignores_the_field", {"mode": "sat", "max_points": 8}, 8),
    "field, sat with births": ("dec_ignores_the_field", {"mode": "sat", "births": "4,2,2", "levels": 3}, 8),
    "steps on 7, anneal": ("steps", _on(7, "anneal", dimension=2), 22),
    "steps on 8, anneal": ("steps", _on(8, "anneal", dimension=2), 29),
    "deleting on 7, anneal": ("deleting_a_point", _on(7, "anneal"), 7),
    "deleting on 8, anneal": ("deleting_a_point", _on(8, "anneal"), 8),
    "deleting on 7, sat": ("deleting_a_point", _on(7, "sat"), 7),
    "deleting on 8, sat": ("deleting_a_point", _on(8, "sat"), 8),
    "conquerors on 7, anneal": ("two_without_a_conqueror", _on(7, "anneal"), 7),
    "conquerors on 7, sat": ("two_without_a_conqueror", _on(7, "sat"), 7),
    "conquerors on 6, sat": ("two_without_a_conqueror", _on(6, "sat"), None),
}


class RareExamples:
    """From a plain conjecture file to the confirmed answer, on two processes. Each target is 15 seconds."""

    params = (list(QUESTIONS),)
    param_names = ("question",)
    timeout = 300

    def track_seconds_to_answer(self, question):
        name, options, expected = QUESTIONS[question]
        if is_smoke := sized(2, tiny=1) == 1:
            options = _on(5, options["mode"], **({"draws": 64} if options["mode"] == "anneal" else {}))
        start = time.perf_counter()
        result = search(EXAMPLES / f"{name}.py", n_jobs=sized(2, tiny=1), progress=False, **options)
        answer = result.value or (result.certificate and result.certificate.spaces[0].n)
        assert is_smoke or (answer, result.undecided) == (expected, ()), answer
        return time.perf_counter() - start

    track_seconds_to_answer.unit = "seconds"


class Annealing:
    def track_spaces_scored_per_second(self):
        """Step counts on eight points of the plane. The target is at least 100,000."""
        options = _on(8, "anneal", dimension=2, draws=sized(500_000))
        start = time.perf_counter()
        cases = search(EXAMPLES / "steps.py", n_jobs=1, progress=False, **options).cases
        return cases / (time.perf_counter() - start)

    track_spaces_scored_per_second.unit = "spaces/s"


class Realising:
    params = ([7, 12],)
    param_names = ("points",)

    def track_seconds_to_realise(self, n):
        """The mean over ten orders of random points of the plane. The target on 12 points is 0.1 seconds."""
        orders = [pdist(np.random.default_rng(seed).random((n, 2))).argsort().argsort() for seed in range(10)]
        spaces = [Space((order + len(order)).tolist()) for order in orders]
        start = time.perf_counter()
        assert all(realise(space, 2) for space in spaces)
        return (time.perf_counter() - start) / len(spaces)

    track_seconds_to_realise.unit = "seconds"


if __name__ == "__main__":
    for question in QUESTIONS:
        print(f"{question}: {RareExamples().track_seconds_to_answer(question):.1f} s", flush=True)
    print(f"annealing: {Annealing().track_spaces_scored_per_second():,.0f} spaces a second")
    print(f"an order on 12 points in the plane: {Realising().track_seconds_to_realise(12):.3f} s")
