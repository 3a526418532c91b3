/* Stored timings: a directory with one JSON file per run, so that histories merge without conflict.
 */
#ifndef BENCHMARKS_HISTORY_H
#define BENCHMARKS_HISTORY_H

#include "esbgk.h"
#include "reports/system.h"

#include <jansson.h>

typedef struct {
    const char *commit, *compiler, *machine;
} history_origin;

/* `seconds` is an object: {benchmark: seconds per iteration}. */
bool history_store(const char *directory, const history_origin *origin, json_t *seconds,
                   report_error *error);

/* Lists the runs on the standard output, and draws the benchmarks that match the glob `only`. Each
 * machine gets a panel of its own. */
esbgk_status history_show(const char *directory, const char *only, const char *out,
                          esbgk_error *error);

#endif
