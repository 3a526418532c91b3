/* `esbgk bench`: runs the benchmarks, then sums them up. */
#ifndef BENCHMARKS_BENCH_H
#define BENCHMARKS_BENCH_H

#include "esbgk.h"

typedef struct {
    bool headline;            /* only what the summary's ratios need, with repetitions */
    const char *const *flags; /* Google Benchmark's; ends with NULL */
    const char *out;          /* directory */
    const char *store;        /* directory of the history, or NULL */
    double memory;            /* bytes that a benchmark may take */
    const char *commit;
    const char *machine; /* its name; NULL for the host's */
} bench_options;

/* Call it once in a process. */
esbgk_status bench_run(const bench_options *options, esbgk_error *error);

#endif
