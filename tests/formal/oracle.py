"""Asking the proved Lean program. It numbers the points by age, and takes the ranks of the distances."""

import subprocess
from pathlib import Path

import numpy as np

LEAN = Path(__file__).resolve().parents[2] / "proofs_check" / "lean"
PROGRAM = str(LEAN / ".lake" / "build" / "bin" / "oracle")


def run(question, text):
    return subprocess.run(
        [PROGRAM, *question.split()], input=text, capture_output=True, text=True, timeout=300
    )


class Oracle:
    """A space as the program sees it. A missing edge gets the rank `limit`, which is above all others."""

    def __init__(self, f, lengths, descending=False):
        times = -np.asarray(f) if descending else np.asarray(f)
        self.order = np.argsort(times, kind="stable")
        self.ages = np.argsort(self.order)
        self.sigmas = np.asarray(f)[self.order]
        self.groups = np.unique(times, return_counts=True)[1]
        self.lengths = np.unique(np.r_[0, np.ravel(lengths), np.inf])
        self.limit = len(self.lengths) - 1

    @classmethod
    def of_matrix(cls, matrix, f, descending=False):
        oracle = cls(f, matrix, descending)
        younger, older = np.tril_indices(len(f), -1)
        oracle.entries = np.searchsorted(oracle.lengths, matrix[oracle.order[younger], oracle.order[older]])
        return oracle

    @classmethod
    def of_graph(cls, a, b, lengths, f):
        oracle = cls(f, lengths)
        oracle.entries = np.c_[
            oracle.ages[a], oracle.ages[b], np.searchsorted(oracle.lengths, lengths)
        ].ravel()
        return oracle

    def text(self, question):
        numbers = [len(self.groups), *self.groups.tolist(), *self.entries.tolist()]
        result = run(question, " ".join(map(str, numbers)))
        assert result.returncode == 0, result.stderr
        return result.stdout

    def rows(self, question):
        return [[int(word) for word in line.split()] for line in self.text(question).splitlines()]

    def steps(self, question):
        """The offsets, sigmas, heights and conquerors, by row, as in `Staircode.flat`."""
        words = self.text(question).replace("inf", str(self.limit)).split()
        points, sizes, heights, conquerors = np.array(words, int).reshape(-1, 4).T
        conquerors = np.where(heights < self.limit, self.order[conquerors], -1)
        rows = self.order[points]
        by_row = np.argsort(rows, kind="stable")
        offsets = np.searchsorted(rows[by_row], np.arange(len(self.order) + 1))
        return offsets, self.sigmas[sizes - 1][by_row], self.lengths[heights][by_row], conquerors[by_row]
