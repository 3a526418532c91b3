/* What a run of the benchmarks measured. */
#ifndef BENCHMARKS_RESULTS_H
#define BENCHMARKS_RESULTS_H

#include "benchmarks/workload.h"

#include <jansson.h>

/* `results` is a JSON object: {benchmark: {quantity: [one value per repetition]}}. It is passed as
 * void * so that this is a shim_listener. */
void results_add(void *results, const char *benchmark, const char *quantity, double value);

/* The median over the repetitions. NaN if it was not measured. */
double results_get(const json_t *results, const char *benchmark, const char *quantity);

/* The same for a workload's benchmark, and for machine/CEILING/threadsN. */
double workload_result(const json_t *results, workload work, const char *quantity);
double ceiling_result(const json_t *results, const char *ceiling, int threads,
                      const char *quantity);

#endif
