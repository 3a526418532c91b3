/* `esbgk compare`: physics and speed of two builds that compare.sh has prepared. */
#ifndef BENCHMARKS_COMPARE_H
#define BENCHMARKS_COMPARE_H

#include "benchmarks/compare/physics.h"
#include "benchmarks/compare/speed.h"

typedef struct {
    const char *directories[SIDES]; /* each holds `commit`, `results.json` and `timer` */
    bool skip_physics, skip_speed;
    double max_move;     /* see compare_physics */
    speed_options speed; /* without its timers */
    const char *out;
    const char *store;   /* directory of the history, or NULL */
    const char *machine; /* its name; NULL for the host's */
} compare_options;

typedef struct {
    const compare_options *options;
    char *commits[SIDES];
    char *machine;
    physics_comparison physics;
    speed_comparison speed;
    bool timed;
    report_error timing_error; /* why not, unless the timing was skipped */
} comparison;

bool comparison_regressed(const comparison *result);

/* ESBGK_FAILED on a regression. */
esbgk_status compare_run(const compare_options *options, esbgk_error *error);

#endif
