"""In Dec, at most one point lacks a constant conqueror."""


def hypothesis(space):
    return space.dec


def conjecture(space):
    return sum(not space.has_constant_conqueror(x) for x in space.points) < 2
