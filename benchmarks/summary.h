/* The ratios and figures that end `esbgk bench`. Each is made if its benchmarks were run. */
#ifndef BENCHMARKS_SUMMARY_H
#define BENCHMARKS_SUMMARY_H

#include "benchmarks/results.h"
#include "benchmarks/workload.h"
#include "reports/system.h"
#include "reports/table.h"

/* NULL if there is no row. */
report_table *summary_table(const json_t *results);

/* Write roofline.* and size.*. Without the data they remove the figures of an earlier run. */
bool draw_roofline(const json_t *results, const char *directory, report_error *error);
bool draw_cost_against_size(const json_t *results, const char *directory, report_error *error);

/* A quantity of a workload's benchmark, and of machine/NAME/threadsN. */
double workload_result(const json_t *results, workload work, const char *quantity);
double ceiling_result(const json_t *results, const char *name, int threads, const char *quantity);

#endif
