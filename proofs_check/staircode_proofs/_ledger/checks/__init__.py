"""The checks of the reference: each public computation against a theorem or a second route.

A check yields comparisons. Its keyword argument makes the one change that gives its wrong variant.
"""

from staircode_proofs._ledger.checks import distances, homology, modules, spaces, strata, summands, values

CHECKS = {
    check.name: check
    for topic in (values, spaces, distances, modules, homology, summands, strata)
    for check in topic.CHECKS
}
