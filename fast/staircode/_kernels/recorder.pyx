"""Reading the staircases off the elder forest as it grows."""

cimport cython
from libc.float cimport DBL_MAX
from libc.math cimport INFINITY

from staircode._base.work cimport tally
from staircode._kernels.edges cimport Edges
from staircode._kernels.links cimport Edge, Link
from staircode._kernels.shared cimport poll_now, prefetch

import numpy as np

cdef enum:
    AHEAD = 16  # how far ahead to prefetch
    STEPS_PER_PAGE = 1 << 18


class TooManySteps(Exception):
    """The staircode outgrew `max_steps`."""


@cython.final
cdef class Recorder:
    """Takes the points from old to young with their candidate edges, and logs every step.

    The edge to a point's nearest older point must be among its candidates, or be given to `note_nearest`.

    Parameters
    ----------
    times : (n,) float64
        The birth times, rising.
    max_scale : float
        Longer edges are ignored.
    max_steps : int
    """

    def __cinit__(self, const double[::1] times, double max_scale, long long max_steps):
        self.times, self.max_scale, self.max_steps = times, min(max_scale, DBL_MAX), max_steps
        self.restart()

    def restart(self):
        """Forget the points that have arrived."""
        n = self.times.shape[0]
        self.forest, self.log, self.step_count = Forest(n), StepLog(n), 0
        self.nearest, self.distances = np.empty(n, np.int32), np.empty(n)
        self.nearest[:], self.distances[:] = -1, INFINITY

    def add(self, Edges edges, index_t stop):
        """Let the points before `stop` arrive. `edges` holds their candidate edges, and is used up."""
        cdef Edge* items = edges.items.data()
        cdef Py_ssize_t i = 0, first, kept, count = edges.items.size()
        cdef index_t point
        self.edge_count += count
        with nogil:
            for point in range(self.forest.size, stop):
                self.forest.add_point()
                first = kept = i
                while i < count and items[i].younger == point:
                    if i + 3 * AHEAD < count:
                        prefetch_climbs(self.forest.links, items + i, point)
                    if items[i].length <= self.max_scale:
                        self.note(items[i])
                        items[kept] = items[i]
                        kept += 1
                    i += 1
                self.forest.add_edges(items + first, kept - first, NULL)
                self.end_arrival()
            tally("candidate edges", count)
            self.forest.report()

    def note_nearest(self, Edges edges):
        """Take edges that may lead to nearest older points, and that the forest does not need."""
        for edge in edges.items:
            self.note(edge)

    cdef inline void note(self, Edge edge) noexcept nogil:
        cdef double least = self.distances[edge.younger]
        if edge.length < least or (edge.length == least and edge.older < self.nearest[edge.younger]):
            self.nearest[edge.younger], self.distances[edge.younger] = edge.older, edge.length

    cdef int end_arrival(self) except -1 nogil:
        """After the last point of one function value, each point whose height fell gets a step."""
        cdef index_t point, newest = self.forest.size - 1
        cdef Link* links = self.forest.links
        if newest + 1 < self.times.shape[0] and self.times[newest + 1] == self.times[newest]:
            return 0
        self.forest.point_at_conquerors()
        self.step_count += self.forest.changed.size()
        if self.step_count > self.max_steps:
            with gil:
                raise TooManySteps
        self.log.steps_at[newest] = self.forest.changed.size()
        for point in self.forest.changed:
            self.log.append(LoggedStep(links[point].height, point, links[point].parent))
        self.forest.forget_changes()
        return 0

    def tallest(self):
        """The greatest finite height in the forest, or 0."""
        cdef double tallest = 0
        cdef index_t point
        for point in range(self.forest.size):
            if self.forest.links[point].parent >= 0:
                tallest = max(tallest, self.forest.links[point].height)
        return tallest

    def finish(self, const index_t[::1] order):
        """The steps by row, where `order` (n,) gives the row of each age.

        Returns
        -------
        offsets : (n + 1,) int64
        times, heights : (steps,) float64
        conquerors : (steps,) int32
        nearest : (n,) int32
        distances : (n,) float64
        """
        cdef index_t[::1] nearest = np.empty(order.shape[0], np.int32)
        cdef double[::1] distances = np.empty(order.shape[0])
        cdef Py_ssize_t age
        with nogil:
            for age in range(order.shape[0]):
                nearest[order[age]] = order[self.nearest[age]] if self.nearest[age] >= 0 else -1
                distances[order[age]] = self.distances[age] + 0.0
        self.forest = self.nearest = self.distances = None
        offsets = np.zeros(order.shape[0] + 1, np.int64)
        columns = np.empty(self.step_count), np.empty(self.step_count), np.empty(self.step_count, np.int32)
        # A counting sort. places[row] is first the row's count, then its start, and at last its end.
        cdef int64_t[::1] places = offsets[1:]
        cdef int64_t total = 0
        cdef Py_ssize_t row
        self.log.count_by_row(order, places)
        with nogil:
            for row in range(order.shape[0]):
                places[row], total = total, total + places[row]
        self.log.deal(self.times, places, columns[0], columns[1], columns[2])
        return offsets, *columns, np.asarray(nearest), np.asarray(distances)


cdef inline void prefetch_climbs(const Link* links, const Edge* edges, index_t newest) noexcept nogil:
    """Fetch the first three links of the climbs to come, each once the one before it should be here."""
    prefetch(&links[edges[3 * AHEAD].older])
    prefetch(&links[parent_so_far(links, edges[2 * AHEAD].older, newest)])
    prefetch(&links[parent_so_far(links, parent_so_far(links, edges[AHEAD].older, newest), newest)])


cdef inline index_t parent_so_far(const Link* links, index_t point, index_t newest) noexcept nogil:
    """A guess that is safe to look up, also for a root or a point that has not arrived."""
    return max(links[min(point, newest)].parent, 0)


@cython.final
cdef class StepLog:
    """The steps of n points in the order of time. They lie on pages, so that growing copies nothing."""

    def __cinit__(self, Py_ssize_t n):
        self.pages = []
        self.page_size = self.used = min(4 * n, <Py_ssize_t>STEPS_PER_PAGE)
        self.steps_at.resize(n)

    cdef inline int append(self, LoggedStep step) except -1 nogil:
        if self.used == self.page_size:
            with gil:
                self.turn_page()
        self.last_page[self.used] = step
        self.used += 1
        return 0

    cdef int turn_page(self) except -1:
        page = np.empty(self.page_size * sizeof(LoggedStep), np.uint8)
        self.pages.append(page)
        self.last_page, self.used = steps_on(page), 0
        return 0

    cdef int count_by_row(self, const index_t[::1] order, int64_t[::1] counts) except -1:
        """Turn the ages in the log into rows, and count each row's steps."""
        cdef LoggedStep* steps
        cdef Py_ssize_t i, size
        for page in self.pages:
            steps = steps_on(page)
            size = self.used if steps == self.last_page else self.page_size
            with nogil:
                for i in range(size):
                    steps[i].point = order[steps[i].point]
                    if steps[i].conqueror >= 0:
                        steps[i].conqueror = order[steps[i].conqueror]
                for i in range(size):
                    counts[steps[i].point] += 1
                poll_now()
        return 0

    cdef int deal(self, const double[::1] births, int64_t[::1] places,
                  double[::1] times, double[::1] heights, index_t[::1] conquerors) except -1:
        """Move each step to its row's next place, and free each page once it is read."""
        cdef LoggedStep* steps
        cdef Py_ssize_t i, size
        cdef int64_t place
        cdef index_t arrival = 0
        while self.pages:
            page = self.pages.pop(0)
            steps, size = steps_on(page), self.page_size if self.pages else self.used
            with nogil:
                for i in range(size):
                    if i > 16 and i & (i - 1) == 0:  # the first writes are slow: they fault pages in
                        poll_now()
                    if i + 2 * AHEAD < size:
                        prefetch(&places[steps[i + 2 * AHEAD].point])
                        place = places[steps[i + AHEAD].point]
                        prefetch(&times[place])
                        prefetch(&heights[place])
                        prefetch(&conquerors[place])
                    while self.steps_at[arrival] == 0:
                        arrival += 1
                    self.steps_at[arrival] -= 1
                    place = places[steps[i].point]
                    places[steps[i].point] += 1
                    times[place] = births[arrival]
                    heights[place] = steps[i].height + 0.0  # no negative zero
                    conquerors[place] = steps[i].conqueror
        return 0


cdef inline LoggedStep* steps_on(unsigned char[::1] page) noexcept:
    return <LoggedStep*>&page[0]
