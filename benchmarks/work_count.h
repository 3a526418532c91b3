/* The arithmetic and the memory traffic of the fast back end, counted from its source. */
#ifndef BENCHMARKS_WORK_COUNT_H
#define BENCHMARKS_WORK_COUNT_H

#include "benchmarks/workload.h"

typedef struct {
    double flops; /* a multiply-add is two */
    double bytes; /* the least traffic: each value of a time level read or written once */
} work_count;

/* For one step, or one phase of it, over the whole grid. */
work_count count_work_of(workload_task task, const esbgk_config *config);

#endif
