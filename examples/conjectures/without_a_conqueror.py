"""The number of points without a constant conqueror, in Dec."""


def hypothesis(space):
    return space.dec


def maximise(space):
    return sum(not space.has_constant_conqueror(x) for x in space.points)
