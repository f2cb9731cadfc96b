"""A bug planted in the reference fails the claims that concern it."""

import ast
import inspect
import textwrap

import pytest

import staircode_reference as ref
from staircode_proofs._ledger import levels
from staircode_proofs._ledger.runner import check
from staircode_reference import _betti

FEW = [levels.all_orders(3), levels.PAPER, levels.CHOSEN, levels.KISSING]
"""Parts of the quick level."""
TO_DEC = "    homology = h0(space, field)\n"
GIVES_UP = "if not w <= u and not w & (u + span) <= span:"

# The function, a piece of its text, what takes its place, and a claim that must notice.
BUGS = {
    "is_dec ignores the field": (ref.is_dec, TO_DEC, "    homology = h0(space, 0)\n", "er-implies-dec"),
    "is_dec is over Q, and says so": (ref.is_dec, TO_DEC, "    field = 0\n" + TO_DEC, "er-implies-dec"),
    "is_dec says yes to ties": (
        ref.is_dec,
        GIVES_UP,
        GIVES_UP.replace("if ", "if space.is_injective and "),
        "abstract-barcode-is-the-staircode",
    ),
    "is_dec has wrong generators": (ref.is_dec, "homology.chain(vector))", "{0: 1})", "constant-conqueror"),
    "is_dec has a wrong obstruction": (ref.is_dec, "tuple(rounds))", "())", "aug-exceeds-dec"),
    "conquerors at the ends only": (
        ref.constant_conquerors,
        "in lifetime(space, x)",
        "in (space.f[x], space.sigmas[-1])",
        "constant-conqueror",
    ),
    "conquerors skip the last sigma": (
        ref.constant_conquerors,
        "in lifetime(space, x)",
        "in lifetime(space, x)[:3]",
        "er-implies-dec",
    ),
    "is_er skips a point": (
        ref.is_er,
        "in space.points:",
        "in space.points[:2] + space.points[3:]:",
        "er-implies-dec",
    ),
    "is_summand forgets the birth": (ref.is_summand, "earlier | ", "", "dec-is-an-isomorphism-test"),
    "is_summand always refuses": (ref.is_summand, "if images <= killed", "if True", "unique-summands"),
    "is_ult wants equal distances": (
        ref.is_ult,
        "less(d[x][y], d[x][z]) and less(d[y][z], d[x][z])",
        "len(space.epsilons) > 2",
        "ult-implies-rep",
    ),
    "is_ult skips a point": (ref.is_ult, ", space.points):", ", space.points[1:]):", "ultrametric"),
    "is_rep skips the last sigma": (
        ref.is_rep,
        "a[1] == b[1]",
        "a[1] == b[1] and b[0] < 3",
        "rep-implies-er",
    ),
    "is_rec takes any staircase": (
        ref.is_rec,
        "_into_rectangles(is_dec(space, field))",
        "is_dec(space, field)",
        "ultrametric",
    ),
    "one compatible order": (
        ref.compatible_orders,
        "_orders_within(ties)",
        "iter([space.points])",
        "footnote-conquerors-ignore-the-order",
    ),
    "any order is compatible": (
        ref.compatible_orders,
        "_orders_within(ties)",
        "permutations(space.points)",
        "distinct-births-fix-the-order",
    ),
    "the elder rule takes any order": (
        ref.elder_rule_barcode,
        "less(birth[y], birth[x])",
        "False",
        "distinct-births-fix-the-order",
    ),
    "some order is taken for all": (
        ref.is_er_for_all_orders,
        "False",
        "True",
        "footnote-conquerors-ignore-the-order",
    ),
    "a rank is too small": (
        _betti._koszul_homology,
        "out.width - out.rank - into.rank, into.width - into.rank",
        "out.width - out.rank, into.width",
        "dimension-from-betti-numbers",
    ),
    "the edge order is ignored": (
        ref.z2_indexed,
        "enumerate(edges, 1)",
        "enumerate(space.edges, 1)",
        "betti-formula-with-ties",
    ),
    "a step is lost": (ref.staircase, "lifetime(space, x)", "lifetime(space, x)[:2]", "size-bound"),
    "a conqueror is ignored": (
        ref.fibered_treegram,
        "(x, y) for",
        "(x, min(present)) for",
        "fibered-treegram",
    ),
}


@pytest.mark.parametrize("bug", BUGS)
def test_a_planted_bug_is_caught(bug, monkeypatch, request):
    function, old, new, claim = BUGS[bug]
    if hasattr(function, "cache_clear"):
        function.cache_clear()
        request.addfinalizer(function.cache_clear)
        function = function.__wrapped__
    text, made = textwrap.dedent(inspect.getsource(function)), {}
    assert old in text
    exec(compile(ast.parse(text.replace(old, new)), "planted", "exec"), function.__globals__, made)
    monkeypatch.setattr(function, "__code__", inspect.unwrap(made[function.__name__]).__code__)
    (result,) = check([claim], FEW, fail_fast=True)
    assert result.verdict in ("unfounded", "refuted")
    assert result.verdict != result.claim.recorded
