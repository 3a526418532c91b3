/* Built with -ffp-contract=fast, so that a multiply-add is one instruction where there is one. */
#include "benchmarks/ceilings.h"

#include "benchmarks/measure.h"

#include <stdlib.h>
#include <sys/mman.h>

enum {
    HUGE_PAGE = 2 << 20,
    ARRAY_LENGTH = 96 << 20, /* doubles: 805 MB, near one time level of the out-of-cache step */
    BLOCK = 1 << 16,         /* doubles that a thread streams in one call */
    CHAINS = 12,             /* more than latency times ports, fewer than the registers */
    CHAIN_LENGTH = 1 << 20
};

typedef struct {
    int lanes;
    void (*triad)(double *a, const double *b, const double *c);
    double (*chains)(double factor);
} vector_loops;

#define DEFINE_LOOPS(name, LANES, attributes)                                                      \
    typedef double name##_vector __attribute__((vector_size((LANES) * sizeof(double))));           \
    __attribute__(attributes) static void name##_triad(double *a, const double *b,                 \
                                                       const double *c) {                          \
        for (int i = 0; i < BLOCK; i += (LANES))                                                   \
            *(name##_vector *)(a + i) =                                                            \
                *(const name##_vector *)(b + i) + 0.5 * *(const name##_vector *)(c + i);           \
    }                                                                                              \
    __attribute__(attributes) static double name##_chains(double factor) {                         \
        name##_vector x[CHAINS], sum = {0};                                                        \
        _Pragma("GCC unroll 12") for (int k = 0; k < CHAINS; k++) x[k] = sum + (double)k;          \
        for (int i = 0; i < CHAIN_LENGTH; i++) {                                                   \
            _Pragma("GCC unroll 12") for (int k = 0; k < CHAINS; k++) x[k] += x[k] * factor;       \
        }                                                                                          \
        _Pragma("GCC unroll 12") for (int k = 0; k < CHAINS; k++) sum += x[k];                     \
        double total = 0;                                                                          \
        for (int lane = 0; lane < (LANES); lane++)                                                 \
            total += sum[lane];                                                                    \
        return total;                                                                              \
    }                                                                                              \
    static const vector_loops name = {LANES, name##_triad, name##_chains};

DEFINE_LOOPS(narrow, 2, (noinline))
#ifdef __x86_64__
DEFINE_LOOPS(avx2, 4, (target("avx2,fma")))
DEFINE_LOOPS(avx512, 8, (target("avx512f")))
#endif

static const vector_loops *widest_loops(void) {
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512f"))
        return &avx512;
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return &avx2;
#endif
    return &narrow;
}

/* On huge pages, like the kernel's arrays, and first touched by the threads that will use it. */
static double *create_array(int threads) {
    double *array = aligned_alloc(HUGE_PAGE, ARRAY_LENGTH * sizeof(double));
    if (!array)
        return NULL;
#ifdef MADV_HUGEPAGE
    madvise(array, ARRAY_LENGTH * sizeof(double), MADV_HUGEPAGE);
#endif
#pragma omp parallel for num_threads(threads) schedule(static)
    for (int i = 0; i < ARRAY_LENGTH; i++)
        array[i] = 1;
    return array;
}

static void stream(shim_state *state, int threads, double *a, const double *b, const double *c) {
    const vector_loops *loops = widest_loops();
    while (shim_running(state)) {
#pragma omp parallel for num_threads(threads) schedule(static)
        for (int i = 0; i < ARRAY_LENGTH; i += BLOCK)
            loops->triad(a + i, b + i, c + i);
    }
    shim_count_rate(state, "bytes_per_second", 3.0 * sizeof(double) * ARRAY_LENGTH);
}

/* With two arrays, c is a. */
static void triad(shim_state *state, int threads, int count) {
    double *arrays[3] = {NULL};
    esbgk_error error;
    esbgk_status status = bench_make_room((double)count * ARRAY_LENGTH * sizeof(double), &error);
    for (int k = 0; k < count && status == ESBGK_OK; k++) {
        arrays[k] = create_array(threads);
        if (!arrays[k])
            status = esbgk_fail(&error, ESBGK_NO_MEMORY, NULL, "no memory for the triad's arrays");
    }
    if (status == ESBGK_OK)
        stream(state, threads, arrays[0], arrays[1], arrays[2 % count]);
    else
        shim_fail(state, error.message);
    for (int k = 0; k < count; k++)
        free(arrays[k]);
}

void bench_triad(shim_state *state, const void *argument) {
    triad(state, *(const int *)argument, 3);
}

void bench_triad_in_place(shim_state *state, const void *argument) {
    triad(state, *(const int *)argument, 2);
}

void bench_peak_flops(shim_state *state, const void *argument) {
    const int threads = *(const int *)argument;
    const vector_loops *loops = widest_loops();
    volatile double factor = 1e-9; /* unknown to the compiler, and so is the result */
    while (shim_running(state)) {
#pragma omp parallel num_threads(threads)
        {
            volatile double result = loops->chains(factor);
            (void)result;
        }
    }
    shim_count_rate(state, "flops_per_second",
                    2.0 * CHAINS * CHAIN_LENGTH * loops->lanes * threads);
}
