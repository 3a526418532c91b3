/* The benchmarks of the kernel. */
#ifndef BENCHMARKS_MEASURE_H
#define BENCHMARKS_MEASURE_H

#include "benchmarks/shim.h"
#include "esbgk.h"

shim_function bench_workload;      /* of a workload: its rates of updates, bytes and flops */
shim_function bench_peak_memory;   /* of a workload: resident memory, in copies of a time level */
shim_function bench_channel_sweep; /* of a workload_problem: the paper's 60 cases on its grid */

/* Frees the solver that bench_workload keeps for the next benchmark. */
void bench_release(void);

/* A benchmark that needs more than `bytes` then fails, which is better than being killed. */
void bench_limit_memory(double bytes);

/* Frees the kept solver, and checks `bytes` against the limit. */
esbgk_status bench_make_room(double bytes, esbgk_error *error);

#endif
