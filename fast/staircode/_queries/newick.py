"""A treegram as Newick text, which the programs of phylogenetics draw and compare."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from staircode._core.arrays import Floats, Indices

_LINE_BREAK = re.compile(r"[\n\r\v\f\x1c-\x1e\x85\u2028\u2029]")


def newick(
    points: Indices, births: Floats, deaths: Floats, conquerors: Indices, labels: Sequence[object]
) -> Iterator[str]:
    """One line for each cluster that never merges. The arrays are a treegram's; each point has a label.

    A leaf lies at its point's birth and a node at its merge. Clusters that meet at once share one node.
    """
    parents = np.where(conquerors < 0, -1, np.searchsorted(points, conquerors))
    # Time runs backwards along the line of a descending staircode, and only there do deaths precede births.
    by_time = np.lexsort((deaths if (deaths >= births).all() else -deaths, parents))
    firsts = np.searchsorted(parents[by_time], np.arange(len(points) + 1)).tolist()
    children, born, dies = by_time.tolist(), births.tolist(), deaths.tolist()

    def subtree(point: int) -> list[str | int]:
        """Its text, in which each point that it conquers stands for that point's own subtree."""
        parts: list[str | int] = []
        time, nodes = born[point], 0
        for child in children[firsts[point] : firsts[point + 1]]:
            if not nodes or dies[child] != time:
                parts.append(f"{')' * bool(nodes)}:{abs(dies[child] - time)!r}")
                time, nodes = dies[child], nodes + 1
            parts += [",", child]
        end = ";\n" if parents[point] < 0 else f":{abs(dies[point] - time)!r}"
        return ["(" * nodes + _quoted(labels[point]), *parts, ")" * bool(nodes) + end]

    for root in children[: firsts[0]]:
        # A chain of merges can be as deep as there are points, so no recursion.
        waiting: list[str | int] = [root]
        text = []
        while waiting:
            if isinstance(part := waiting.pop(), str):
                text.append(part)
            else:
                waiting += reversed(subtree(part))
        yield "".join(text)


def _quoted(label: object) -> str:
    """Without quotes, an underscore would be a space and a number could pass for a support value."""
    return "'" + _LINE_BREAK.sub(" ", str(label)).replace("'", "''") + "'"
