"""`make compare`: print the comparison with peers as a Markdown table, or draw the scaling plot."""

import argparse
import re

import staircode

from .benchmarks.calls import CALLS
from .benchmarks.comparing import MULTIPLES
from .benchmarks.embeddings import EMBEDDINGS
from .benchmarks.methods import seconds_for
from .benchmarks.peers import RACES, mst_euclid, run_race
from .benchmarks.workloads import THREADS, best_seconds, gaussian_clusters, sized


def duration(seconds: float) -> str:
    unit, factor = ("s", 1) if seconds >= 0.1 else ("ms", 1e3) if seconds >= 1e-4 else ("µs", 1e6)
    return f"{seconds * factor:.3g} {unit}"


def print_table(pattern: str) -> None:
    print("| work | staircode | yardstick | its time | ratio | target |\n|---|--:|---|--:|--:|--:|")
    for name, (target, race) in (RACES | EMBEDDINGS | CALLS | MULTIPLES).items():
        if re.search(pattern, name):
            ours, peer, theirs = run_race(race())
            verdict = (
                "" if target is None else f"{target}" if ours <= target * theirs else f"{target}, missed"
            )
            cells = name, duration(ours), peer, duration(theirs), f"{ours / theirs:.2g}", verdict
            print("|", " | ".join(cells), "|", flush=True)


def draw_scaling(path: str) -> None:
    from matplotlib.figure import Figure

    sizes = sorted({sized(round(10 ** (k / 2))) for k in range(4, 15)})
    figure = Figure(figsize=(6.4, 4.2), layout="constrained")
    ax = figure.subplots()
    for method, most in ("paper", 10**4), ("dense", 10**5), ("tree", 10**7):
        own = [n for n in sizes if n <= most]
        ax.loglog(own, [seconds_for(n, method, repeats=2 + 10**4 // n) for n in own], "o-", label=method)
    peer = [best_seconds(mst_euclid(gaussian_clusters(n))["quitefastmst"], 2 + 10**4 // n) for n in sizes]
    ax.loglog(sizes, peer, "s--", color="grey", label="quitefastmst: one spanning tree")
    title = f"staircode {staircode.__version__}: Gaussian clusters in the plane, {THREADS} threads"
    ax.set(xlabel="points", ylabel="seconds", title=title)
    ax.grid(alpha=0.3)
    ax.legend()
    figure.savefig(path, dpi=110)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pattern", nargs="?", default="", help="only the work that matches this expression")
    parser.add_argument("--plot", metavar="FILE", help="draw the scaling plot in place of the table")
    args = parser.parse_args()
    if args.plot:
        draw_scaling(args.plot)
    else:
        print_table(args.pattern)


if __name__ == "__main__":
    main()
