/* The ratios that end `esbgk bench`. Each is given if its benchmarks were run. */
#ifndef BENCHMARKS_SUMMARY_H
#define BENCHMARKS_SUMMARY_H

#include "benchmarks/results.h"
#include "reports/table.h"

/* NULL if there is no row. */
report_table *summary_table(const json_t *results);

#endif
