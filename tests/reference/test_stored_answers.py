"""Where several witnesses or bases are valid, the reference goes on choosing the one that it released.

Other tests say that an answer is right. `stored_answers.json` holds a digest of each, which only says that it
is the same. `python -m tests.reference.test_stored_answers` adds the digests that are missing.
"""

import dataclasses
import hashlib
import json
import random
from collections.abc import Mapping
from itertools import pairwise
from math import comb
from pathlib import Path

import pytest

import staircode_reference as ref
from tests.reference.examples import EIGHT_POINTS, FIELD_DEPENDENT, SIX_POINTS, listed, triangle
from tests.reference.test_summands import ROTATION, scrambled, with_operators

STORE = Path(__file__).with_name("stored_answers.json")


def drawn(seed):
    """Ties in the distances, zeros and missing edges come and go with the seed, and so do ties in f."""
    rng, n = random.Random(seed), 4 + seed % 3
    lengths = rng.sample(range(20, 40), comb(n, 2))
    if seed % 4 == 1:
        lengths = rng.choices([0, 2, 3, 4, 4, 5, 6, ref.oo], k=len(lengths))
    f = rng.choices(range(3), k=n) if seed % 2 else rng.sample(range(n), n)
    return ref.AugmentedSpace.condensed(lengths, f, check_metric=False)


SPACES = [
    *(triangle(1, 3, 2, 4), listed("10 11 7 9 12 8"), SIX_POINTS, FIELD_DEPENDENT, EIGHT_POINTS),
    *(listed("18 21 17 23 19 14 22 12 10 13 20 24 15 16 11"), *map(drawn, range(18))),
]
QUATERNIONS = (
    [[0, -1, 0, 0], [1, 0, 0, 0], [0, 0, 0, -1], [0, 0, 1, 0]],
    [[0, 0, -1, 0], [0, 0, 0, 1], [1, 0, 0, 0], [0, -1, 0, 0]],
)
FOUR_BY_FOUR = [[0, -1, 1, 0], [1, 0, 0, 1], [0, 0, 0, -1], [0, 0, 1, 0]]
MODULES = [
    *(([ROTATION], copies, field) for copies, field in [(1, 0), (2, 0), (2, 2), (1, 3), (2, 3), (1, 5)]),
    *(([[[2, 1], [0, 2]]], copies, field) for copies, field in [(1, 0), (2, 0), (2, 5)]),
    *(([FOUR_BY_FOUR], 1, field) for field in (0, 3)),
    *((QUATERNIONS, 1, field) for field in (3, 7, 11)),
]


def built(operators, copies, field, seed=0):
    return scrambled(*[with_operators(*operators, field=field)] * copies, seed=seed)


def on_spaces(ask):
    return [(ask, (space, (0, 2, 3)[i % 3])) for i, space in enumerate(SPACES)]


def on_modules(ask):
    return [(ask, module) for module in MODULES]


def resolved(space, field):
    return ref.minimal_resolution(ref.z2_indexed(space).space, field), ref.resolution(
        space, space.edges, field
    )


def along_a_line(space, field):
    line, treegram = ref.Line(7, -3), ref.BipersistenceTreegram(space)
    return ref.h0(space, field).restrict(line), treegram.restrict(line), ref.linearize(treegram, field)


QUESTIONS = {
    "classify": on_spaces(lambda space, field: ref.classify(space.d, space.f, field)),
    "is_summand": on_spaces(lambda s, p: [ref.is_summand(s, one, p) for one in ref.staircases(s).values()]),
    "orders": on_spaces(lambda space, _: (ref.is_er_for_some_order(space), ref.is_er_for_all_orders(space))),
    "resolution": on_spaces(resolved),
    "restrict": on_spaces(along_a_line),
    "loops": on_spaces(lambda space, field: ref.homology(space, 1, field))[:9],
    "decompose": on_spaces(ref.decompose),
    "hom": [(ref.hom, (a, b, 3)) for a, b in pairwise(SPACES[6:13])],
    "is_isomorphic": [(ref.is_isomorphic, pair) for pair in pairwise(SPACES[6:7] + SPACES[6:13])],
    "decompose a module": on_modules(lambda *module: ref.decompose(built(*module))),
    "isomorphic modules": on_modules(lambda *one: ref.is_isomorphic(built(*one), built(*one, seed=1)))[:9],
}


def spelled_out(value):
    """Nested lists of strings that hold all that can be read from a value."""
    if isinstance(value, ref.PersistenceModule):
        value = value.dimensions, value.arrows
    elif isinstance(value, ref.Morphism):
        value = value.components
    elif dataclasses.is_dataclass(value):
        value = [getattr(value, field.name) for field in dataclasses.fields(value)]
    if isinstance(value, Mapping):
        value = list(value.items())
    if isinstance(value, set | frozenset):
        value = sorted(value)
    return list(map(spelled_out, value)) if isinstance(value, list | tuple) else repr(value)


def digests(question):
    answers = (spelled_out(ask(*given)) for ask, given in QUESTIONS[question])
    return [hashlib.sha256(json.dumps(answer).encode()).hexdigest()[:6] for answer in answers]


@pytest.mark.parametrize("question", QUESTIONS)
def test_the_same_choices_are_made(question):
    assert digests(question) == json.loads(STORE.read_text("utf-8"))[question].split()


if __name__ == "__main__":
    stored = json.loads(STORE.read_text("utf-8")) if STORE.exists() else {}
    stored |= {question: " ".join(digests(question)) for question in QUESTIONS if question not in stored}
    STORE.write_text(json.dumps(stored, indent=1) + "\n", "utf-8")
