/* The files of fast/vector/ are compiled once for each width of register, with LANES doubles in a
 * `pack`. Arithmetic on packs works lane by lane, and a double mixed in stands for all lanes. */
#ifndef SL_PACK_H
#define SL_PACK_H

#include "fast/state.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

#ifndef LANES
#define LANES 2
#define BITS 128
#endif

#ifdef __x86_64__
#include <immintrin.h>
#endif

/* Gives a function a name of its own in each width. */
#define PASTE(name, bits) name##_##bits
#define EXPAND_AND_PASTE(name, bits) PASTE(name, bits)
#define WIDE(name) EXPAND_AND_PASTE(name, BITS)

/* For a loop that must be compiled anew for each constant argument. */
#define SPECIALISED static inline __attribute__((always_inline))

enum { TILE_X = LANES == 2 ? 1 : 2, TILE_Y = LANES / TILE_X };

typedef double pack __attribute__((vector_size(LANES * sizeof(double))));
typedef int64_t pack_bits __attribute__((vector_size(sizeof(pack))));

static inline pack splat(double value) {
    return value - (pack){0};
}

static inline pack choose(pack_bits mask, pack yes, pack no) {
    return (pack)(((pack_bits)yes & mask) | ((pack_bits)no & ~mask));
}

/* The processor's own instruction, where it has one for this width. */
#if LANES == 8 && defined __AVX512F__
#define NATIVE(operation) _mm512_##operation##_pd
#elif LANES == 4 && defined __AVX2__
#define NATIVE(operation) _mm256_##operation##_pd
#elif LANES == 2 && defined __SSE2__
#define NATIVE(operation) _mm_##operation##_pd
#endif

static inline pack least(pack a, pack b) {
#ifdef NATIVE
    return NATIVE(min)(a, b);
#else
    return choose(a < b, a, b);
#endif
}

static inline pack greatest(pack a, pack b) {
#ifdef NATIVE
    return NATIVE(max)(a, b);
#else
    return choose(a > b, a, b);
#endif
}

/* a b + c. The compiler fuses nothing by itself, so that a value does not depend on the loop that
 * happened to compute it. */
static inline pack fused(pack a, pack b, pack c) {
#if defined NATIVE && defined __FMA__
    return NATIVE(fmadd)(a, b, c);
#elif defined __FP_FAST_FMA
    pack result;
    for (int lane = 0; lane < LANES; lane++)
        result[lane] = fma(a[lane], b[lane], c[lane]);
    return result;
#else
    return a * b + c;
#endif
}

static inline double lane_sum(pack value) {
#if LANES == 8 && defined NATIVE
    return _mm512_reduce_add_pd(value);
#elif LANES == 4 && defined NATIVE
    const __m128d half = _mm256_castpd256_pd128(value) + _mm256_extractf128_pd(value, 1);
    return half[0] + half[1];
#else
    double sum = value[0];
    for (int lane = 1; lane < LANES; lane++)
        sum += value[lane];
    return sum;
#endif
}

/* Lane k of the result is the sum of the lanes of values[k]. */
static inline pack lane_sums(const pack values[LANES]) {
#if LANES == 4 && defined NATIVE
    const pack a =
        _mm256_unpacklo_pd(values[0], values[1]) + _mm256_unpackhi_pd(values[0], values[1]);
    const pack b =
        _mm256_unpacklo_pd(values[2], values[3]) + _mm256_unpackhi_pd(values[2], values[3]);
    return _mm256_blend_pd(a, b, 0xc) + _mm256_permute2f128_pd(a, b, 0x21);
#else
    pack sums = {0};
#pragma GCC unroll 8
    for (int lane = 0; lane < LANES; lane++)
        sums[lane] = lane_sum(values[lane]);
    return sums;
#endif
}

/* Asks for `count` packs in every level of cache. The address need not be valid. */
SPECIALISED void prefetch(const pack *address, int count) {
#pragma GCC unroll 8
    for (int k = 0; k < count; k += 8 / LANES)
        __builtin_prefetch(address + k, 0, 3);
}

static inline const pack *packs_of(const double *values) {
    return (const pack *)values;
}

/* Calls a SPECIALISED function with the number of distributions as its last argument: a constant,
 * for the usual numbers. */
#define WITH_DISTRIBUTIONS(count, function, ...)                                                   \
    ((count) == 2   ? function(__VA_ARGS__, 2)                                                     \
     : (count) == 3 ? function(__VA_ARGS__, 3)                                                     \
     : (count) == 4 ? function(__VA_ARGS__, 4)                                                     \
                    : function(__VA_ARGS__, count))

#endif
