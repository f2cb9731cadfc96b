"""The screen for Euclidean distances: products of 16-bit integers, compared while they are in registers.

Each tile has a centre. Measured from there, a point x is rounded to an integer vector X of length LENGTH,
so that x is nearly |x| X / LENGTH. The rounding moves X by at most sqrt(d) / 2, and so

    |x - y|² >= |x|² + |y|² - 2 |x| |y| (X . Y + slack) / LENGTH²,  for a slack of about sqrt(d) LENGTH.

The error thus follows the size of the tile, and not that of the cloud. A tile's own points are rounded once,
into *panels* of PANEL points that are stored two axes at a time. Other points are rounded anew for each tile.

Far tiles need no product. For x and y in tiles with the centres a and b,

    |x - y|² = |x - b|² + |a - y|² - |a - b|² - 2 (x - a) . (y - b),

where the last term is bounded by the radii, and the least |a - y|² is known for each pair of tiles.
"""

from libc.math cimport INFINITY, sqrt
from libc.stdint cimport int16_t
from libc.string cimport memcpy
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from staircode._base.work cimport tally
from staircode._kernels.links cimport Edge, make_edge
from staircode._kernels.points cimport (
    SUMS, Coordinates, address_of, coordinates_of, dot, read_gap, read_point, squared_gap,
)
from staircode._kernels.screen cimport BLOCK_ROWS, Block, Screen
from staircode._kernels.shared cimport index_t, prefetch
from staircode._kernels.simd cimport (
    LANES, add_dot_pairs, floats_below, fvec, greatest_floats, ivec, least_floats, load_floats, load_pairs,
    lowest_bit, splat_float, splat_pair, store_floats, to_floats,
)

import numpy as np

cdef enum:
    LENGTH = 32_000  # every coordinate fits 16 bits, and every product 32
    TILE = 512
    PANEL = 4 * LANES
    GROUP = 4  # rows that share each load of a panel
    SAMPLE = 32

MOST_IN_A_TILE = TILE


cdef struct Rows:
    # Those rows of a block that need the product, measured from the centre of the block's tile.
    const int* rounded
    double squares[BLOCK_ROWS]
    int places[BLOCK_ROWS]
    int count


cdef struct Side:
    # The float32 terms of the bound for the rows or the columns of a block, in a unit that suits the block.
    float offsets[TILE + PANEL]
    float sizes[TILE + PANEL]
    float limits[TILE + PANEL]


cdef class RoundedScreen(Screen):
    """For `points` (n, d) times `scale`. A key is their squared distance.

    Or else ``distances(rows, rows)`` gives the keys: the distances without `scale`, where each point may lie
    `blur` from where it is given.
    """

    cdef object storage, distances
    cdef Coordinates points
    cdef int slack
    cdef double margin, blur  # for the rounding of float64: relative, and absolute in a square
    cdef double[:, ::1] centres
    cdef double[:, ::1] from_centres  # [b, a] bounds the squares from the centre of a to the points of b
    cdef double[::1] radii, sizes  # from the centre: the greatest of each tile, and by position
    cdef const index_t[::1] first_panels
    cdef int* panels
    cdef Py_ssize_t pairs

    def __init__(self, rows, starts, double exact_cost, points, double scale, distances, double blur):
        super().__init__(rows, starts, exact_cost)
        self.points, self.distances = coordinates_of(points, scale), distances
        self.pairs = (self.points.dimension + 1) // 2
        # The constant is for the rounding of float32.
        self.slack = <int>(sqrt(self.points.dimension) * LENGTH) + self.points.dimension + 1024
        self.margin = (self.points.dimension + 8) * 2.0 ** -50 + (0 if distances is None else 2.0 ** -16)
        self.from_centres = np.zeros((self.tile_count, self.tile_count))
        # (distance - 2 blur)² >= (1 - t) distance² - 4 blur² / t. The constant covers squares that underflow.
        self.blur = 2.0 ** 20 * (blur * scale) ** 2 + 2.0 ** -960
        self.centres = np.zeros((self.tile_count, self.points.padded))
        self.radii, self.sizes = np.zeros(self.tile_count), np.empty(len(rows))
        self.first_panels = np.append(0, (np.diff(starts) + PANEL - 1) // PANEL).cumsum(dtype=np.int32)
        cdef int[::1] memory = np.zeros(self.first_panels[self.tile_count] * self.pairs * PANEL + 16,
                                        np.int32)
        self.storage, self.panels = (points, memory), <int*>((<size_t>&memory[0] + 63) & ~<size_t>63)

    def pack(self, tiles):
        cdef vector[double] gap = vector[double](self.points.padded)
        cdef vector[int16_t] rounded = vector[int16_t](self.points.padded)
        cdef index_t tile, position, slot
        cdef Py_ssize_t i
        cdef int* panel
        for tile in tiles:
            with nogil:
                self.find_centre(tile)
                for position in range(self.starts[tile], self.starts[tile + 1]):
                    read_gap(&self.points, self.rows[position], &self.centres[tile, 0], gap.data())
                    self.sizes[position] = sqrt(dot(gap.data(), gap.data(), self.points.padded))
                    self.radii[tile] = max(self.radii[tile], self.sizes[position])
                    round_off(gap.data(), self.sizes[position], self.points.padded, rounded.data())
                    slot = position - self.starts[tile]
                    panel = self.panel_at(tile, slot) + slot % PANEL
                    for i in range(self.pairs):
                        memcpy(panel + i * PANEL, &rounded[2 * i], 4)

    cdef inline int* panel_at(self, index_t tile, index_t slot) noexcept nogil:
        return self.panels + (self.first_panels[tile] + slot // PANEL) * self.pairs * PANEL

    cdef int find_centre(self, index_t tile) except -1 nogil:
        """The mean of the half of a sample that is nearer to its mean, so outliers do not move it."""
        cdef Py_ssize_t count = self.starts[tile + 1] - self.starts[tile], width = self.points.padded, i, axis
        cdef Py_ssize_t size = min(count, <Py_ssize_t>SAMPLE), kept = size
        cdef vector[double] sample = vector[double](size * width)
        cdef vector[pair[double, Py_ssize_t]] ranked
        cdef double* centre = &self.centres[tile, 0]
        cdef const double* point
        for i in range(size):
            read_point(&self.points, self.rows[self.starts[tile] + count * i // size], &sample[i * width], 1)
            ranked.push_back(pair[double, Py_ssize_t](0, i))
        for _ in range(2):
            # Adding gaps from one point, and not the points themselves, keeps what they all share exact.
            point = &sample[ranked[0].second * width]
            for axis in range(width):
                centre[axis] = 0
            for i in range(kept):
                add_gap(centre, &sample[ranked[i].second * width], point, width)
            for axis in range(width):
                centre[axis] = point[axis] + centre[axis] / kept
            for i in range(size):
                ranked[i].first = squared_gap(&sample[ranked[i].second * width], centre, width)
            sort(ranked.begin(), ranked.end())
            kept = (size + 1) // 2
        return 0

    def relate(self, tiles):
        cdef Coordinates centres = coordinates_of(self.centres, 1)
        cdef index_t numbers[BLOCK_ROWS]
        cdef double limits[BLOCK_ROWS]
        cdef vector[Edge] none
        cdef index_t tile, first, i
        cdef Block block
        for tile in tiles:
            block = Block(&numbers[0], &limits[0], 0, -1, tile, self.starts[tile], self.starts[tile + 1],
                          NULL)
            with nogil:
                for first from 0 <= first < self.tile_count by BLOCK_ROWS:
                    block.count = min(self.tile_count - first, <index_t>BLOCK_ROWS)
                    for i in range(block.count):
                        numbers[i], limits[i] = first + i, 0
                    self.bound_rows(&centres, block, none, &self.from_centres[tile, first])

    cdef inline double key_below(self, double square) noexcept nogil:
        square = max(square * (1 - self.margin) - self.blur, 0.0)
        return square if self.distances is None else sqrt(square) / self.points.scale

    cdef inline double square_above(self, double key) noexcept nogil:
        """From here on, `key_below` is at least `key`."""
        if self.distances is not None:
            key = (key * self.points.scale) * (key * self.points.scale)
        return (key + self.blur) * (1 + 2 * self.margin) if key > 0 else -INFINITY

    cdef inline double far_square(self, double from_row, index_t home, index_t tile,
                                  double apart) noexcept nogil:
        """The second formula above, given |x - b|² and |a - b|²."""
        return ((from_row + self.from_centres[tile, home]) * (1 - self.margin)
                - (apart + 2 * self.radii[home] * self.radii[tile]) * (1 + self.margin))

    cdef inline double ball_square(self, double apart, double radii) noexcept nogil:
        apart = max(apart * (1 - self.margin) - radii * (1 + self.margin), 0.0)
        return apart * apart

    cdef double gap(self, index_t a, index_t b) noexcept nogil:
        cdef double apart = squared_gap(&self.centres[a, 0], &self.centres[b, 0], self.points.padded)
        return self.key_below(max(self.ball_square(sqrt(apart), self.radii[a] + self.radii[b]),
                                  self.far_square(self.from_centres[a, b], a, b, apart)))

    cdef double scan(self, Block block, vector[Edge]& found) except -1 nogil:
        cdef double squares[BLOCK_ROWS]
        cdef int i
        self.bound_rows(&self.points, block, found, squares)
        for i in range(1, block.count):
            squares[0] = min(squares[0], squares[i])
        return self.key_below(squares[0])

    cdef int bound_rows(self, const Coordinates* points, Block block, vector[Edge]& found,
                        double* least) except -1 nogil:
        """`scan`, with a bound of the squares for each row. The tiles' centres get the best that there is."""
        cdef Py_ssize_t width = self.points.padded
        cdef vector[double] gap = vector[double](width)
        cdef vector[int] queries
        cdef const double* centre = &self.centres[block.tile, 0]
        cdef Rows rows
        cdef double ceiling = 0, apart = 0, square
        cdef index_t position
        cdef int i
        for position in range(block.stop - block.first if block.column_limits else 0):
            ceiling = max(ceiling, block.column_limits[position])
        if block.home >= 0:
            apart = squared_gap(&self.centres[block.home, 0], centre, width)
        rows.count = 0
        for i in range(block.count):
            prefetch(address_of(points, block.rows[min(i + 2, block.count - 1)]))
            read_gap(points, block.rows[i], centre, gap.data())
            square = dot(gap.data(), gap.data(), width)
            least[i] = self.ball_square(sqrt(square), self.radii[block.tile])
            if block.home >= 0:
                least[i] = max(least[i], self.far_square(square, block.home, block.tile, apart))
            if points == &self.points and self.key_below(least[i]) >= max(block.limits[i], ceiling):
                continue
            if not rows.count:
                queries.resize((block.count - i + GROUP) * width // 2)
            round_off(gap.data(), sqrt(square), width, <int16_t*>&queries[rows.count * width // 2])
            rows.squares[rows.count], rows.places[rows.count] = square, i
            rows.count += 1
        rows.rounded = queries.data()
        return self.multiply(&rows, block, found, least) if rows.count else 0

    cdef int multiply(self, const Rows* given, Block block, vector[Edge]& found,
                      double* least) except -1 nogil:
        # Float32 holds what the squares exceed `base` by. In `unit` none overflows, and what underflows is
        # below the margin in the offsets.
        cdef double base = INFINITY, unit = max(self.radii[block.tile] * self.radii[block.tile],
                                                2.0 ** -900), size
        cdef int i, lane
        for i in range(given.count):
            base, unit = min(base, given.squares[i] * (1 - self.margin)), max(unit, given.squares[i])
        unit *= 2.0 ** -100
        cdef double inverse = 1 / unit, root = sqrt(inverse), down = (1 - 2.0 ** -21) * inverse
        cdef index_t slot = block.first - self.starts[block.tile], first = block.first - slot % PANEL
        cdef index_t columns = (block.stop - first + PANEL - 1) // PANEL * PANEL, position
        cdef Side rows, others
        for i in range(given.count):
            rows.offsets[i] = (given.squares[i] * (1 - self.margin) - base) * down - 2.0 ** -100
            rows.sizes[i] = 2 * sqrt(given.squares[i]) * root / LENGTH
            rows.limits[i] = (self.square_above(block.limits[given.places[i]]) - base) * inverse
        pad(&rows, given.count, given.count + GROUP)
        pad(&others, 0, block.first - first)
        pad(&others, block.stop - first, columns)
        for position in range(block.first, block.stop):
            size = self.sizes[position]
            others.offsets[position - first] = size * size * down
            others.sizes[position - first] = size * root / LENGTH
            others.limits[position - first] = -INFINITY
        for position in range(block.first, block.stop if block.column_limits else 0):
            others.limits[position - first] = (self.square_above(column_limit(&block,
                                                                              position)) - base) * inverse
        cdef size_t kept = found.size(), j
        cdef float minima[BLOCK_ROWS + GROUP][2 * LANES]
        compare(given.rounded, self.points.padded // 2, given.count, &rows, self.panel_at(block.tile, slot),
                self.pairs, columns, &others, self.slack, found, minima)
        cdef Edge edge
        for j in range(kept, found.size()):
            edge = found[j]
            edge = make_edge(self.key_below(base + edge.length * unit), given.places[edge.younger],
                             first + edge.older)
            found[kept] = edge
            kept += edge.length < max(block.limits[edge.younger], column_limit(&block, edge.older))
        found.resize(kept)
        for i in range(given.count):
            for lane in range(1, 2 * LANES):
                minima[i][0] = min(minima[i][0], minima[i][lane])
            least[given.places[i]] = max(least[given.places[i]], base + minima[i][0] * unit)
        return 0

    cdef int measure(self, const index_t* rows, Edge* pairs, Py_ssize_t count) except -1 nogil:
        if self.distances is not None:
            with gil:
                return measure_by(self.distances, rows, pairs, count)
        # A key adds its axes in order. Each sum must wait for its last term, so SUMS run side by side.
        cdef Py_ssize_t d = self.points.dimension, start, i, axis
        cdef vector[double] memory = vector[double]((SUMS + 1) * d)
        cdef double* gaps = memory.data()
        cdef double* point = gaps + SUMS * d
        cdef double sums[SUMS]
        cdef index_t loaded = -1
        for start from 0 <= start < count by SUMS:
            for i in range(start, min(start + SUMS, count)):
                prefetch(address_of(&self.points, pairs[min(i + SUMS, count - 1)].older))
                if pairs[i].younger != loaded:
                    loaded = pairs[i].younger
                    read_point(&self.points, rows[loaded], point, 1)
                read_gap(&self.points, pairs[i].older, point, gaps + (i - start) * d)
            for i in range(SUMS):
                sums[i] = 0
            for axis in range(d):
                for i in range(SUMS):
                    sums[i] += gaps[i * d + axis] * gaps[i * d + axis]
            for i in range(start, min(start + SUMS, count)):
                pairs[i].length = sums[i - start]
        tally("distances computed", count)
        return 0


cdef int measure_by(distances, const index_t* rows, Edge* pairs, Py_ssize_t count) except -1:
    cdef index_t[:, ::1] ends = np.empty((2, count), np.int32)
    cdef Py_ssize_t i
    for i in range(count):
        ends[0, i], ends[1, i] = rows[pairs[i].younger], pairs[i].older
    cdef const double[:] keys = distances(*np.asarray(ends))
    for i in range(count):
        pairs[i].length = keys[i]
    return 0


cdef inline double column_limit(const Block* block, index_t position) noexcept nogil:
    return block.column_limits[position - block.first] if block.column_limits else 0


cdef inline void pad(Side* side, int first, int stop) noexcept nogil:
    cdef int i
    for i in range(first, stop):
        side.offsets[i], side.sizes[i], side.limits[i] = INFINITY, 0, -INFINITY


cdef inline void add_gap(double* total, const double* a, const double* b, Py_ssize_t width) noexcept nogil:
    cdef Py_ssize_t axis
    for axis in range(width):
        total[axis] += a[axis] - b[axis]


cdef inline void round_off(const double* gap, double size, Py_ssize_t width, int16_t* out) noexcept nogil:
    """A gap whose squares underflow counts as 0."""
    cdef double factor = LENGTH / size if size > 2.0 ** -500 else 0
    cdef int16_t rounded[SUMS]
    cdef Py_ssize_t start, i
    for start from 0 <= start < width by SUMS:
        for i in range(SUMS):
            rounded[i] = <int>(gap[start + i] * factor + 40_000.5) - 40_000
        memcpy(out + start, rounded, sizeof(rounded))


cdef int compare(const int* queries, Py_ssize_t stride, int count, const Side* rows, const int* panels,
                 Py_ssize_t pairs, int columns, const Side* others, int slack, vector[Edge]& found,
                 float minima[][2 * LANES]) except -1 nogil:
    """Add (bound, row, column) for each bound below a limit. `minima` get each row's least, by lane."""
    cdef ivec left[GROUP]
    cdef ivec right[GROUP]
    cdef float bounds[GROUP][PANEL]
    cdef unsigned wanted[GROUP]
    cdef fvec first, second
    cdef const int* panel
    cdef const int* query
    cdef Py_ssize_t column, row, i, lane
    cdef unsigned any_wanted
    for row in range(count + GROUP):
        store_floats(minima[row], splat_float(INFINITY))
    for column from 0 <= column < columns by PANEL:
        for row from 0 <= row < count by GROUP:
            panel, query, any_wanted = panels + column * pairs, queries + row * stride, 0
            for i in range(GROUP):
                left[i] = right[i] = splat_pair(slack)
            for _ in range(pairs):
                for i in range(GROUP):
                    left[i] = add_dot_pairs(left[i], load_pairs(panel), splat_pair(query[i * stride]))
                    right[i] = add_dot_pairs(right[i], load_pairs(panel + 2 * LANES),
                                             splat_pair(query[i * stride]))
                panel, query = panel + PANEL, query + 1
            for i in range(GROUP):
                first = bounds_of(left[i], rows, row + i, others, column)
                second = bounds_of(right[i], rows, row + i, others, column + 2 * LANES)
                store_floats(minima[row + i],
                             least_floats(load_floats(minima[row + i]), least_floats(first, second)))
                store_floats(bounds[i], first)
                store_floats(bounds[i] + 2 * LANES, second)
                wanted[i] = (below_limits(first, rows, row + i, others, column)
                             | below_limits(second, rows, row + i, others, column + 2 * LANES) << 2 * LANES)
                any_wanted |= wanted[i]
            for i in range(GROUP if any_wanted else 0):
                while wanted[i]:
                    lane, wanted[i] = lowest_bit(wanted[i]), wanted[i] & (wanted[i] - 1)
                    found.push_back(make_edge(bounds[i][lane], row + i, column + lane))
    return 0


cdef inline fvec bounds_of(ivec products, const Side* rows, Py_ssize_t row, const Side* others,
                           Py_ssize_t column) noexcept nogil:
    return (splat_float(rows.offsets[row]) + load_floats(others.offsets + column)
            - splat_float(rows.sizes[row]) * (load_floats(others.sizes + column) * to_floats(products)))


cdef inline unsigned below_limits(fvec bounds, const Side* rows, Py_ssize_t row, const Side* others,
                                  Py_ssize_t column) noexcept nogil:
    return floats_below(bounds,
                        greatest_floats(splat_float(rows.limits[row]), load_floats(others.limits + column)))
