/* Stored timings: one JSON file per run, so that histories merge without conflict. */
#ifndef BENCHMARKS_HISTORY_H
#define BENCHMARKS_HISTORY_H

#include "esbgk.h"
#include "reports/system.h"

#include <jansson.h>

/* `seconds` is an object: {benchmark: seconds per iteration}. The compiler is this program's. */
bool history_store(const char *directory, const char *commit, const char *machine, json_t *seconds,
                   report_error *error);

/* Fills the object `machines` as {machine: [its runs, the oldest first]}. */
bool history_load(const char *directory, json_t *machines, report_error *error);

/* The "date", "commit", "compiler" or "machine" of a run. */
const char *history_text(const json_t *run, const char *key);

/* Lists the runs on the standard output, and draws the benchmarks that match the glob `only`. Each
 * machine gets a panel of its own. */
esbgk_status history_show(const char *directory, const char *only, const char *out,
                          esbgk_error *error);

#endif
