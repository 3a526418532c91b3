/* What the checks of the kernel's set-up share. Each is a table of small changes to one scene. */
#ifndef CHECKS_FAMILIES_SETUP_SETUP_H
#define CHECKS_FAMILIES_SETUP_SETUP_H

#include "checks/support/outcome.h"
#include "checks/support/trial.h"

/* Makes the walls' temperature T + amplitude sin(frequency t). */
typedef struct {
    double amplitude, frequency;
} wall_swing;

/* A configuration, and all that it may point to. */
typedef struct {
    esbgk_config config;
    esbgk_solid solid;
    wall_swing swing;
    esbgk_model model;
    esbgk_time_rule rule;
    esbgk_interpolation interpolation;
    double number;
    const char *quote; /* a part of the message that is expected; by default the bad value */
    bool keeps_axes;   /* the row has no image along the other axis */
} setup_row;

/* The trial gas at a Knudsen number of 0.1, on 8 x 1 cells between walls at its temperature. The
 * solid covers cells 3 and 4, and is there once solid_count is 1. */
esbgk_config *setup_scene(setup_row *row);

/* In a table's code, `c` is the configuration of `row`. */
#define SOLID row->solid
#define SAYS(text) row->quote = text
#define GAS c->gas
#define LEFT c->boundary[ESBGK_LEFT]
#define RIGHT c->boundary[ESBGK_RIGHT]
#define MODEL(name) c->model = esbgk_model_named(name)

void setup_open(esbgk_boundary *side, esbgk_boundary_type type); /* to the trial gas at rest */
void setup_periodic(esbgk_config *c);

void setup_swing(setup_row *row, double amplitude, double frequency);

/* Its context is an esbgk_error that starts as zeros. */
esbgk_warn setup_keep_first_warning;
check_measure setup_grid_in_a_run; /* in warnings.c */

/* The names of each table's rows, NULL past the end; and their measurement. */
const char *setup_refusal_at(int index), *setup_warning_at(int index), *setup_failure_at(int index);
check_measure setup_refusal, setup_warning,
    setup_failure; /* in refusals.c, warnings.c and failures.c */
const char *setup_default_at(int index), *setup_coverage_at(int index);
check_measure setup_default, setup_coverage, setup_images; /* in defaults.c */

/* ---- Tables of limits. ROW(name, key, a value that passes, one that does not, code that sets it
 * from `v`) ---- */

typedef struct {
    const char *key;
    double value[2];
} setup_limit;

typedef void setup_change(int index, double v, setup_row *row, esbgk_config *c);

/* Tries both values, also with the axes swapped. `refused` is what the second must be. */
void setup_try_limit(setup_change *change, int index, const setup_limit *limit, bool refused,
                     check_outcome *outcome);

#define ROW_NAME(name, ...) name,
#define ROW_LIMIT(name, key, good, bad, ...) {key, {good, bad}},
#define ROW_CHANGE(name, key, good, bad, ...)                                                      \
    if (index-- == 0) {                                                                            \
        __VA_ARGS__;                                                                               \
    }

#endif
