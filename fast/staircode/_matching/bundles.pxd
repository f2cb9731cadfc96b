"""Bounds on the ends of bars that hold for a whole *bundle*: the lines in a range of tilts and of offsets.

Grades are (x, y) >= 0, with the axes named so that the lines are steep: x moves by `tilt` <= 1 for
each unit of y. A line starts at (offset, 0), or at (0, -offset) if its offset is negative. Measured
in x, which is the weight of the matching distance, it passes a corner at max(x, level(y)). That never
falls as the tilt or the offset rises, so a bundle's first and last lines bound all the others.
"""

from libc.math cimport INFINITY
from libc.stdint cimport int32_t


cdef struct Corner:
    double x
    double y


cdef struct Ray:
    double tilt
    Corner start


cdef struct Bundle:
    Ray first
    Ray middle
    Ray last


cdef struct Bar:
    # One staircase, as a bundle sees it.
    double birth  # on the middle line
    double death
    double length  # no less than on any line
    double tilt_rate  # no end moves faster than this with the tilt
    Corner origin
    const Corner* corners  # those that can end the bar; x rises and y falls
    int32_t count
    int32_t staircase


cdef inline Ray ray(double tilt, double offset) noexcept nogil:
    return Ray(tilt, Corner(max(offset, 0.0), max(-offset, 0.0)))


cdef inline double level(const Ray* line, double y) noexcept nogil:
    return line.start.x + line.tilt * max(y - line.start.y, 0.0)


cdef inline double passes(const Ray* line, Corner corner) noexcept nogil:
    return max(corner.x, level(line, corner.y))


cdef inline int32_t crossing(const Ray* line, const Corner* corners, int32_t count) noexcept nogil:
    """The first corner whose x the line reaches after its y, or else the last corner."""
    cdef int32_t low = 0, high = count - 1, middle
    while low < high:
        middle = (low + high) >> 1
        if corners[middle].x >= level(line, corners[middle].y):
            high = middle
        else:
            low = middle + 1
    return low


cdef inline double delay(const Bundle* lines, const Corner* corners, int32_t count, Corner b) noexcept nogil:
    """No line of the bundle passes the first of `corners` more than this after it passes `b`.

    Two corners move together as the line moves, so the bound is at most the distance between them
    however wide the bundle is. It is exact for one line.
    """
    cdef double earliest = passes(&lines.first, b), least = INFINITY, by_x, by_y, rise
    cdef int32_t low = 0, high = count, middle
    while low < high:
        middle = (low + high) >> 1
        rise = corners[middle].y - b.y
        by_x = corners[middle].x - earliest
        by_y = min(
            level(&lines.last, corners[middle].y) - b.x, max(lines.first.tilt * rise, lines.last.tilt * rise)
        )
        least = min(least, max(by_x, by_y))
        if by_x >= by_y:
            high = middle
        else:
            low = middle + 1
    return least


cdef inline Bar bar_of(
    const Bundle* lines, const Corner* corners, int32_t count, int32_t staircase
) noexcept nogil:
    """`corners` are the staircase's lower left corner, and then those of its `count` finite steps."""
    cdef Corner origin = corners[0]
    corners += 1
    cdef int32_t first = max(crossing(&lines.first, corners, count) - 1, 0)
    cdef int32_t last = crossing(&lines.last, corners, count)
    if first < last and passes(&lines.first, corners[first]) >= passes(&lines.last, corners[first + 1]):
        first += 1
    if first < last and passes(&lines.first, corners[last]) >= passes(&lines.last, corners[last - 1]):
        last -= 1
    corners += first
    count = last - first + 1
    cdef int32_t step = crossing(&lines.middle, corners, count)
    cdef double death = passes(&lines.middle, corners[step])
    death = min(death, passes(&lines.middle, corners[max(step - 1, 0)]))
    cdef double top = corners[0].y if level(&lines.last, corners[0].y) > corners[0].x else origin.y
    return Bar(
        passes(&lines.middle, origin), death, delay(lines, corners, count, origin),
        top - lines.last.start.y, origin, corners, count, staircase,
    )


cdef inline double pair_cost(const Bundle* lines, const Bar* a, const Bar* b) noexcept nogil:
    """On no line of the bundle are the two births, or the two deaths, further apart than this."""
    cdef double cost = max(delay(lines, &a.origin, 1, b.origin), delay(lines, &b.origin, 1, a.origin))
    cdef int32_t i
    for i in range(b.count):
        cost = max(cost, delay(lines, a.corners, a.count, b.corners[i]))
    for i in range(a.count):
        cost = max(cost, delay(lines, b.corners, b.count, a.corners[i]))
    return cost
