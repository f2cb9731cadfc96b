"""A space outside Dec on five or more points is still outside after deleting some point."""


def hypothesis(space):
    return space.n > 4 and not space.dec


def conjecture(space):
    return any(not space.subspace(y for y in space.points if y != x).dec for x in space.points)
