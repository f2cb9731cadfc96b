"""Labels on data full of ties. Run by the release 1b211d1, this printed data/released_labels.json."""

import json

import numpy as np
from scipy.spatial.distance import cdist

from staircode.sklearn import StaircodeClustering


def answers(as_stored):
    for seed in range(12):
        random = np.random.RandomState(seed)
        points = random.permutation(np.unique(random.randint(12, size=(70, 2)), axis=0)).astype(float)
        metric = ["cityblock", "chebyshev"][seed % 2]
        model = StaircodeClustering(n_neighbors=3, metric=metric).fit(points)
        of_matrix = StaircodeClustering(n_neighbors=3, metric="precomputed").fit(
            cdist(points, points, metric)
        )
        yield f"{seed} stored", as_stored(model.staircode_).clusters(4)
        yield f"{seed} longest", model.staircode_.clusters(4, 0.5, 0)
        yield f"{seed} auto", model.cut("auto", (0.5, 0))
        yield f"{seed} sized", model.set_params(min_cluster_size=3).cut(4, (0.5, 0))
        yield f"{seed} matrix", of_matrix.cut(4, (0.5, 0))


def as_text(labels):
    """A letter for each cluster, in the order of their labels."""
    known = sorted(set(labels.tolist()) - {-1})
    return "".join("-" if label < 0 else chr(ord("a") + known.index(label)) for label in labels)


if __name__ == "__main__":
    print(json.dumps({name: as_text(labels) for name, labels in answers(lambda code: code)}, indent=0))
