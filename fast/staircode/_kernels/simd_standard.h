// simd.h in standard C++, for compilers without GCC's vector types. It gives the same bits.
#pragma once

#include <algorithm>
#include <bitset>
#include <cmath>
#include <cstddef>
#include <cstring>
#include <limits>

#define LANES 2

static inline int count_bits(unsigned long long bits) { return int(std::bitset<64>(bits).count()); }
static inline int lowest_bit(unsigned bits) {
    int place = 0;
    while (!(bits >> place & 1)) place++;
    return place;
}

struct vec {
    double first, second;
};

static inline vec operator+(vec a, vec b) { return {a.first + b.first, a.second + b.second}; }
static inline vec operator-(vec a, vec b) { return {a.first - b.first, a.second - b.second}; }
static inline vec operator*(vec a, vec b) { return {a.first * b.first, a.second * b.second}; }
static inline vec operator/(vec a, vec b) { return {a.first / b.first, a.second / b.second}; }

static inline vec load(const double* source) { return {source[0], source[1]}; }
static inline void store(double* target, vec value) { target[0] = value.first, target[1] = value.second; }
static inline vec splat(double value) { return {value, value}; }
static inline vec vabs(vec a) { return {std::fabs(a.first), std::fabs(a.second)}; }
static inline vec vsqrt(vec a) { return {std::sqrt(a.first), std::sqrt(a.second)}; }
static inline unsigned below(vec a, vec b) { return (a.first < b.first) | (a.second < b.second) << 1; }

// In each lane, a < b ? yes : no.
static inline vec if_below(vec a, vec b, vec yes, vec no) {
    return {a.first < b.first ? yes.first : no.first, a.second < b.second ? yes.second : no.second};
}
static inline vec vmin(vec a, vec b) { return if_below(a, b, a, b); }
static inline vec vmax(vec a, vec b) { return if_below(b, a, a, b); }
static inline vec zero_unless_finite(vec a) {
    return if_below(a, splat(std::numeric_limits<double>::infinity()), a, splat(0));
}

static inline vec power_of_two(vec shifted) {
    unsigned long long bits[LANES];
    std::memcpy(bits, &shifted, sizeof bits);
    for (auto& lane : bits) lane = (lane + 1023) << 52;
    std::memcpy(&shifted, bits, sizeof bits);
    return shifted;
}

static inline vec common_bits(const unsigned long long* row, const unsigned long long* others,
                              std::ptrdiff_t triples) {
    long long first = 0, second = 0;
    for (std::ptrdiff_t word = 0; word < 3 * triples; word++, others += LANES) {
        first += count_bits(row[word] & others[0]);
        second += count_bits(row[word] & others[1]);
    }
    return {double(first), double(second)};
}

struct ivec {
    int lanes[2 * LANES];
};

static inline ivec load_pairs(const int* source) { return {{source[0], source[1], source[2], source[3]}}; }
static inline ivec splat_pair(int pair) { return {{pair, pair, pair, pair}}; }
static inline ivec add_dot_pairs(ivec sum, ivec a, ivec b) {
    short x[4 * LANES], y[4 * LANES];
    static_assert(sizeof x == sizeof a, "an int holds two shorts");
    std::memcpy(x, &a, sizeof x);
    std::memcpy(y, &b, sizeof y);
    for (int i = 0; i < 2 * LANES; i++) sum.lanes[i] += x[2 * i] * y[2 * i] + x[2 * i + 1] * y[2 * i + 1];
    return sum;
}

struct fvec {
    float lanes[2 * LANES];
};

template <class Lane> static inline fvec by_lane(Lane lane) { return {{lane(0), lane(1), lane(2), lane(3)}}; }
static inline fvec operator+(fvec a, fvec b) { return by_lane([&](int i) { return a.lanes[i] + b.lanes[i]; }); }
static inline fvec operator-(fvec a, fvec b) { return by_lane([&](int i) { return a.lanes[i] - b.lanes[i]; }); }
static inline fvec operator*(fvec a, fvec b) { return by_lane([&](int i) { return a.lanes[i] * b.lanes[i]; }); }
static inline fvec vmin(fvec a, fvec b) { return by_lane([&](int i) { return std::min(a.lanes[i], b.lanes[i]); }); }
static inline fvec vmax(fvec a, fvec b) { return by_lane([&](int i) { return std::max(a.lanes[i], b.lanes[i]); }); }
static inline fvec load(const float* source) { return by_lane([&](int i) { return source[i]; }); }
static inline fvec splat_float(float value) { return by_lane([&](int) { return value; }); }
static inline fvec to_floats(ivec a) { return by_lane([&](int i) { return float(a.lanes[i]); }); }
static inline void store(float* target, fvec value) { std::memcpy(target, &value, sizeof value); }
static inline unsigned below(fvec a, fvec b) {
    unsigned bits = 0;
    for (int i = 0; i < 2 * LANES; i++) bits |= unsigned(a.lanes[i] < b.lanes[i]) << i;
    return bits;
}
