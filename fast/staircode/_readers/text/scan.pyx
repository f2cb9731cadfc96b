"""Reading the plain lines of a table at the speed of the C++ library's number parser.

The kernel decides nothing. It stops at the first line that needs any judgement, and the general
reader takes over there. On the lines that it does read, the two agree bit for bit.
"""

from libc.math cimport fabs
from libc.stdint cimport int32_t, int64_t
from libc.string cimport memchr, memcmp, strlen
from libcpp.string cimport string
from libcpp.vector cimport vector

cdef extern from *:
    """
    #include <charconv>
    #include <cmath>
    #include <cstdlib>
    // Whether all of the NUL-terminated [first, last) is one finite number.
    static inline bool parse_double(const char* first, const char* last, double* value) {
    #ifdef __cpp_lib_to_chars
        auto result = std::from_chars(first, last, *value);
        return result.ec == std::errc() && result.ptr == last;
    #else
        char* end;
        *value = std::strtod(first, &end);
        return first != last && end == last && std::isfinite(*value);
    #endif
    }
    """
    bint parse_double(const char* first, const char* last, double* value) noexcept nogil

cdef enum:
    LONGEST_NUMBER = 63

cdef double EXACT_INTEGERS = 2.0 ** 53

cdef struct Cell:
    const char* first
    const char* last
    bint has_doubled_quotes

cdef struct Style:
    char mark
    bint point_is_ambiguous
    bint comma_is_ambiguous


cdef inline bint is_padding(char c, char separator) noexcept nogil:
    return c == b" " or (c == b"\t" and separator != b"\t")


cdef inline bint is_digit(char c) noexcept nogil:
    return b"0" <= c <= b"9"


cdef inline const char* find(const char* first, const char* last, char c) noexcept nogil:
    cdef const char* found = <const char*>memchr(first, c, last - first)
    return found if found != NULL else last


cdef inline bint begins(const char* at, const char* last, const char* word) noexcept nogil:
    return <size_t>(last - at) >= strlen(word) and memcmp(at, word, strlen(word)) == 0


cdef inline bint spells(Cell cell, const char* word) noexcept nogil:
    return cell.first + strlen(word) == cell.last and begins(cell.first, cell.last, word)


cdef inline bint is_blank(const char* at, const char* last, char separator) noexcept nogil:
    while at < last and (at[0] == separator or at[0] == b" "):
        at += 1
    return at == last


cdef bint split_line(
    const char* at, const char* last, char separator, Cell* cells, Py_ssize_t width
) noexcept nogil:
    """Whether the line is `width` cells, each bare or wholly quoted, and then only separators."""
    cdef Py_ssize_t column
    cdef Cell cell
    for column in range(width):
        while at < last and at[0] == b" ":
            at += 1
        if at < last and at[0] == b'"':
            cell = Cell(at + 1, find(at + 1, last, b'"'), False)
            while begins(cell.last, last, b'""'):
                cell = Cell(cell.first, find(cell.last + 2, last, b'"'), True)
            if cell.last == last:
                return False
            at = cell.last + 1
            if at < last and at[0] != separator:
                return False
        else:
            cell = Cell(at, find(at, last, separator), False)
            at = cell.last
        if column + 1 < width and at == last:
            return False
        at += at < last
        while cell.first < cell.last and is_padding(cell.first[0], separator):
            cell.first += 1
        while cell.first < cell.last and is_padding(cell.last[-1], separator):
            cell.last -= 1
        if separator == b" " and cell.first == cell.last:
            return False
        cells[column] = cell
    return is_blank(at, last, separator)


cdef inline Py_ssize_t gap_length(const char* at, const char* last, char mark) noexcept nogil:
    """The bytes of the thousands separator at `at`, or 0. The long ones are the two no-break spaces."""
    if at < last and at[0] != mark and at[0] in b"., '":
        return 1
    return 2 if begins(at, last, b"\xc2\xa0") else 3 if begins(at, last, b"\xe2\x80\xaf") else 0


cdef bint read_number(Cell cell, Style style, double* value) noexcept nogil:
    """Whether the cell is an unambiguous number, and not an integer that float64 might round."""
    cdef char[LONGEST_NUMBER + 1] spelling
    cdef const char* at = cell.first
    cdef const char* first_gap
    cdef Py_ssize_t gap, k, length = 1
    cdef bint integer = True
    cdef char c
    if not 0 < cell.last - at < LONGEST_NUMBER:
        return False
    spelling[0] = b"-"
    at += at[0] in b"+-"
    while at < cell.last and is_digit(at[0]):
        spelling[length] = at[0]
        length, at = length + 1, at + 1
    if length == 1 and (at == cell.last or at[0] != style.mark):
        return False
    if 1 < length <= 4 and spelling[1] != b"0":
        if cell.last - at == 4 and (
            (at[0] == b"." and style.point_is_ambiguous) or (at[0] == b"," and style.comma_is_ambiguous)
        ):
            return False
        first_gap, gap = at, gap_length(at, cell.last, style.mark)
        while gap and cell.last - at >= gap + 3 and memcmp(at, first_gap, gap) == 0:
            for k in range(gap, gap + 3):
                if not is_digit(at[k]):
                    return False
                spelling[length] = at[k]
                length += 1
            at += gap + 3
        if at < cell.last and is_digit(at[0]):
            return False
    for k in range(cell.last - at):
        c = at[k]
        if c == style.mark:
            c = b"."
        elif not (is_digit(c) or c in b"eE+-"):
            return False
        spelling[length] = c
        length, integer = length + 1, False
    spelling[length] = 0
    return parse_double(&spelling[cell.first[0] != b"-"], &spelling[length], value) and not (
        integer and fabs(value[0]) >= EXACT_INTEGERS
    )


cdef inline bint is_missing(Cell cell) noexcept nogil:
    """The commonest spellings only."""
    return cell.first == cell.last or spells(cell, b"NA") or spells(cell, b"NaN") or spells(cell, b"nan")


cdef int append_text(string* texts, Cell cell) except -1 nogil:
    cdef const char* quote
    while cell.has_doubled_quotes and cell.first < cell.last:
        quote = find(cell.first, cell.last, b'"')
        if quote == cell.last:
            break
        texts.append(cell.first, <size_t>(quote + 1 - cell.first))
        cell.first = quote + 2
    texts.append(cell.first, <size_t>(cell.last - cell.first))
    texts.push_back(b"\n")
    return 0


def scan_plain_lines(
    bytes data, Py_ssize_t start, int64_t line, Py_ssize_t stop, *,
    char separator, char mark, str ambiguous, Py_ssize_t width,
    const int32_t[::1] number_columns, const int32_t[::1] text_columns, bint blank_texts, bint skip_missing,
):
    """Read the plain lines that begin in ``data[start:stop]``, up to the first one that is not plain.

    `line` is the number of the line at `start`. Returns the offset and the line reached, and three
    strings of bytes: each row's line as int64, negated if it is skipped; the numbers of the other
    rows as float64; and their texts, each followed by a newline.
    """
    cdef const char* base = data
    cdef const char* end = base + len(data)
    cdef const char* at = base + start
    cdef const char* last
    cdef Style style = Style(mark, "." in ambiguous, "," in ambiguous)
    cdef vector[Cell] cells = vector[Cell](width)
    cdef vector[int64_t] lines
    cdef vector[double] numbers
    cdef string texts
    cdef Cell cell
    cdef Py_ssize_t k, missing, empty, kept = 0, per_line = number_columns.shape[0]
    cdef bint plain
    with nogil:
        while at < end and at - base < stop:
            last = find(at, end, b"\n")
            if not is_blank(at, last, separator):
                plain = split_line(at, last, separator, cells.data(), width)
                plain = plain and cells[0].first[0] not in b"#`"
                numbers.resize((kept + 1) * per_line)
                missing = empty = 0
                for k in range(per_line):
                    cell = cells[number_columns[k]]
                    if plain and not read_number(cell, style, &numbers[kept * per_line + k]):
                        plain = skip_missing and is_missing(cell)
                        missing, empty = missing + 1, empty + (cell.first == cell.last)
                for k in range(0 if blank_texts else text_columns.shape[0]):
                    plain = plain and cells[text_columns[k]].first < cells[text_columns[k]].last
                # A row without any of its numbers may be blank, and then it does not count.
                if not plain or 0 < empty == per_line:
                    break
                lines.push_back(-line if missing else line)
                for k in range(0 if missing else text_columns.shape[0]):
                    append_text(&texts, cells[text_columns[k]])
                kept += not missing
            at, line = last + (last < end), line + 1
    return (
        at - base,
        line,
        (<char*>lines.data())[: lines.size() * sizeof(int64_t)],
        (<char*>numbers.data())[: kept * per_line * sizeof(double)],
        <bytes>texts,
    )
