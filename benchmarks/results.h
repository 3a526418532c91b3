/* What a run of the benchmarks measured. */
#ifndef BENCHMARKS_RESULTS_H
#define BENCHMARKS_RESULTS_H

#include <jansson.h>

/* `results` is a JSON object: {benchmark: {quantity: [one value per repetition]}}. It is passed as
 * void * so that this is a shim_listener. */
void results_add(void *results, const char *benchmark, const char *quantity, double value);

/* The median over the repetitions. NaN if it was not measured. */
double results_get(const json_t *results, const char *benchmark, const char *quantity);

#endif
