/* The figures that end `esbgk bench`. */
#ifndef BENCHMARKS_FIGURES_H
#define BENCHMARKS_FIGURES_H

#include "benchmarks/results.h"
#include "reports/system.h"

/* Write roofline.* and size.*. Without the data they remove the figures of an earlier run. */
bool draw_roofline(const json_t *results, const char *directory, report_error *error);
bool draw_cost_against_size(const json_t *results, const char *directory, report_error *error);

#endif
