// Vectors as wide as the build allows, and the few operations that C lacks for them.
// Each lane does what scalar code would do, so no result depends on the width.
#pragma once

#ifdef STAIRCODE_STANDARD_CPP
#include "simd_standard.h"
#else
#include <cstddef>

#if defined(__AVX512F__)
#define LANES 8
#elif defined(__AVX2__)
#define LANES 4
#else
#define LANES 2
#endif
#if defined(__SSE2__)
#include <immintrin.h>
#endif

typedef double vec __attribute__((vector_size(8 * LANES)));
typedef long long vec_bits __attribute__((vector_size(8 * LANES)));
typedef unsigned long long words __attribute__((vector_size(8 * LANES)));

static inline vec load(const double* source) {
    vec value;
    __builtin_memcpy(&value, source, sizeof value);
    return value;
}
static inline void store(double* target, vec value) { __builtin_memcpy(target, &value, sizeof value); }
static inline vec splat(double value) { return value - vec{}; }
static inline vec vabs(vec a) { return (vec)((vec_bits)a & 0x7FFFFFFFFFFFFFFFLL); }
static inline vec vmin(vec a, vec b) { return a < b ? a : b; }
static inline vec vmax(vec a, vec b) { return a > b ? a : b; }

static inline vec vsqrt(vec a) {
    for (int i = 0; i < LANES; i++) a[i] = __builtin_sqrt(a[i]);
    return a;
}
static inline vec zero_unless_finite(vec a) { return a < splat(__builtin_inf()) ? a : vec{}; }
// 2^k, where `shifted` is k + 1.5 * 2^52 for a whole k from -1022 to 1023.
static inline vec power_of_two(vec shifted) {
    return (vec)(((words)shifted + 1023) << 52);
}

// How many bits a row of 3 * triples words shares with each of LANES others, which are stored word by word.
static inline vec common_bits(const unsigned long long* row, const unsigned long long* others,
                              std::ptrdiff_t triples) {
    words total = {};
#if defined(__AVX512VPOPCNTDQ__)
    for (std::ptrdiff_t word = 0; word < 3 * triples; word++, others += LANES)
        total += (words)_mm512_popcnt_epi64((__m512i)((words)_mm512_loadu_si512(others) & row[word]));
#elif defined(__AVX2__) && !defined(__AVX512F__)
    // Three words are added bit by bit into ones and twos, and a table counts the bits of each half byte.
    const __m256i table = _mm256_set_epi64x(0x0403030203020201, 0x0302020102010100, 0x0403030203020201,
                                            0x0302020102010100);
    auto count = [table](words bits) {
        return (words)_mm256_shuffle_epi8(table, (__m256i)(bits & 0x0F0F0F0F0F0F0F0F)) +
               (words)_mm256_shuffle_epi8(table, (__m256i)(bits >> 4 & 0x0F0F0F0F0F0F0F0F));
    };
    for (std::ptrdiff_t triple = 0; triple < triples;) {
        words ones = {}, twos = {};
        for (int turn = 0; turn < 10 && triple < triples; turn++, triple++, row += 3, others += 3 * LANES) {
            words a, b, c;
            __builtin_memcpy(&a, others, sizeof a), a &= row[0];
            __builtin_memcpy(&b, others + LANES, sizeof b), b &= row[1];
            __builtin_memcpy(&c, others + 2 * LANES, sizeof c), c &= row[2];
            ones += count(a ^ b ^ c), twos += count((a & b) | ((a ^ b) & c));
        }
        total += (words)_mm256_sad_epu8((__m256i)(ones + twos + twos), __m256i{});
    }
#else
    for (std::ptrdiff_t triple = 0; triple < triples;) {
        words bytes = {};
        for (int turn = 0; turn < 10 && triple < triples; turn++, triple++, row += 3, others += 3 * LANES) {
            words a, b, c;
            __builtin_memcpy(&a, others, sizeof a), a &= row[0];
            __builtin_memcpy(&b, others + LANES, sizeof b), b &= row[1];
            __builtin_memcpy(&c, others + 2 * LANES, sizeof c), c &= row[2];
            // Counts in fields of two bits, then four, then eight. The bits of c fill up those of a and b.
            a += (c & 0x5555555555555555) - (a >> 1 & 0x5555555555555555);
            b += (c >> 1 & 0x5555555555555555) - (b >> 1 & 0x5555555555555555);
            a = (a & 0x3333333333333333) + (a >> 2 & 0x3333333333333333) + (b & 0x3333333333333333) +
                (b >> 2 & 0x3333333333333333);
            bytes += (a & 0x0F0F0F0F0F0F0F0F) + (a >> 4 & 0x0F0F0F0F0F0F0F0F);
        }
        bytes = (bytes & 0x00FF00FF00FF00FF) + (bytes >> 8 & 0x00FF00FF00FF00FF);
        bytes += bytes >> 16;
        total += (bytes + (bytes >> 32)) & 0xFFFF;
    }
#endif
    return (vec)(total | 0x4330000000000000) - splat(4503599627370496.0);
}

// 2 * LANES integers of 32 bits, each of which may stand for a pair of 16 bits.
typedef int ivec __attribute__((vector_size(8 * LANES)));

static inline ivec load_pairs(const int* source) {
    ivec value;
    __builtin_memcpy(&value, source, sizeof value);
    return value;
}
static inline ivec splat_pair(int pair) { return pair - ivec{}; }
static inline ivec add_dot_pairs(ivec sum, ivec a, ivec b) {
#if defined(__AVX512VNNI__)
    return (ivec)_mm512_dpwssd_epi32((__m512i)sum, (__m512i)a, (__m512i)b);
#elif defined(__AVX512F__)
    return sum + (ivec)_mm512_madd_epi16((__m512i)a, (__m512i)b);
#elif defined(__AVX2__)
    return sum + (ivec)_mm256_madd_epi16((__m256i)a, (__m256i)b);
#elif defined(__SSE2__)
    return sum + (ivec)_mm_madd_epi16((__m128i)a, (__m128i)b);
#else
    return sum + (((a & 0xFFFF) ^ 0x8000) - 0x8000) * (((b & 0xFFFF) ^ 0x8000) - 0x8000) + (a >> 16) * (b >> 16);
#endif
}

typedef float fvec __attribute__((vector_size(8 * LANES)));

static inline fvec load(const float* source) {
    fvec value;
    __builtin_memcpy(&value, source, sizeof value);
    return value;
}
static inline void store(float* target, fvec value) { __builtin_memcpy(target, &value, sizeof value); }
static inline fvec splat_float(float value) { return value - fvec{}; }
static inline fvec to_floats(ivec a) { return __builtin_convertvector(a, fvec); }
static inline fvec vmin(fvec a, fvec b) { return a < b ? a : b; }
static inline fvec vmax(fvec a, fvec b) { return a > b ? a : b; }
static inline unsigned below(fvec a, fvec b) {
#if defined(__AVX512F__)
    return _mm512_cmp_ps_mask(a, b, _CMP_LT_OQ);
#elif defined(__AVX2__)
    return _mm256_movemask_ps(_mm256_cmp_ps(a, b, _CMP_LT_OQ));
#elif defined(__SSE2__)
    return _mm_movemask_ps(_mm_cmplt_ps(a, b));
#else
    return (a[0] < b[0]) | (a[1] < b[1]) << 1 | (a[2] < b[2]) << 2 | (a[3] < b[3]) << 3;
#endif
}

// Bit i says whether a[i] < b[i].
static inline unsigned below(vec a, vec b) {
#if defined(__AVX512F__)
    return _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ);
#elif defined(__AVX2__)
    return _mm256_movemask_pd(_mm256_cmp_pd(a, b, _CMP_LT_OQ));
#elif defined(__SSE2__)
    return _mm_movemask_pd(_mm_cmplt_pd(a, b));
#else
    return (a[0] < b[0]) | (a[1] < b[1]) << 1;
#endif
}

static inline int lowest_bit(unsigned bits) { return __builtin_ctz(bits); }
static inline int count_bits(unsigned long long bits) { return __builtin_popcountll(bits); }
#endif
