/* Times two builds of the timer against each other. */
#ifndef BENCHMARKS_SPEED_H
#define BENCHMARKS_SPEED_H

#include "benchmarks/compare/sides.h"
#include "benchmarks/compare/statistics.h"
#include "benchmarks/workload.h"
#include "reports/system.h"

/* The chance that any interval of a comparison misses the truth. */
#define SPEED_ERROR_RATE 0.01

typedef struct {
    const char *timers[SIDES]; /* paths */
    const char *only;          /* a glob */
    double threshold;          /* 0.05 is 5% */
    double seconds;            /* the time allowed */
    double most_seconds;       /* the same, on a machine so slow or busy that few rounds fit */
} speed_options;

typedef struct {
    char name[WORKLOAD_NAME_SIZE];
    bool present[SIDES];
    long iterations;                  /* in a slice */
    double round_seconds[MAX_ROUNDS]; /* of an iteration on the old side */
    double old_seconds;               /* their median */
    sequential_test test;
    speed_verdict verdict;
} speed_benchmark;

typedef struct {
    speed_benchmark *benchmarks; /* free it; those of both sides come first */
    int shared_count, count;
    double seconds; /* the time taken */
} speed_comparison;

/* `result` starts as zero. It is left without shared benchmarks if the glob matches none. */
bool compare_speed(const speed_options *options, speed_comparison *result, report_error *error);

int speed_count(const speed_comparison *result, speed_verdict verdict);

#endif
