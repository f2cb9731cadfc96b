"""An indecomposable summand has only scalar endomorphisms."""


def conjecture(space):
    return space.dec or max(space.summand_end_dimensions()) == 1
