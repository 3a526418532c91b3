/* A file that includes this one is compiled once per back end, with LANES doubles in a `pack`.
 * Arithmetic on packs works lane by lane, and a double mixed in stands for all lanes. */
#ifndef SL_PACK_H
#define SL_PACK_H

#include "solver.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

#ifndef LANES
#define LANES 1
#endif

#if LANES == 1
typedef double pack;
#define LANE(value, lane) (&(value))[lane]
#else
typedef double pack __attribute__((vector_size(LANES * sizeof(double))));
#define LANE(value, lane) (value)[lane]
#endif

#if LANES > 2
#include <immintrin.h>
#endif

/* For a loop that must be compiled anew for each constant argument. */
#define SPECIALISED static inline __attribute__((always_inline))

static inline pack splat(double value) {
    return value - (pack){0};
}

/* a b + c. Spelt out where two loops must round alike, whatever the compiler would fuse. */
static inline pack multiply_add(pack a, pack b, pack c) {
#if LANES == 8
    return _mm512_fmadd_pd(a, b, c);
#elif LANES == 4
    return _mm256_fmadd_pd(a, b, c);
#else
    return a * b + c;
#endif
}

static inline double lane_sum(pack value) {
#if LANES == 8
    return _mm512_reduce_add_pd(value);
#elif LANES == 4
    const __m128d half = _mm256_castpd256_pd128(value) + _mm256_extractf128_pd(value, 1);
    return half[0] + half[1];
#elif LANES == 2
    return value[0] + value[1];
#else
    return value;
#endif
}

/* Into the second-level cache. The address need not be valid. */
SPECIALISED void prefetch(const void *address) {
    __builtin_prefetch(address, 0, 2);
}

static inline const pack *packs_of(const double *values) {
    return (const pack *)values;
}

#endif
