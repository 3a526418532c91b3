/* Calls on a sound solver that must fail. */
#include "checks/families/setup/setup.h"

#include <math.h>
#include <string.h>

static esbgk_status move_to_nowhere(esbgk_solver *solver, esbgk_error *said) {
    esbgk_solid solid = *esbgk_get_config(solver)->solids;
    solid.max[ESBGK_X] = NAN;
    return esbgk_move_solids(solver, &solid, said);
}

static esbgk_status freeze_walls(esbgk_solver *solver, wall_swing *swing, esbgk_error *said) {
    *swing = (wall_swing){-1e9, 1 / TRIAL_TIME};
    return esbgk_step(solver, said);
}

static esbgk_status create(const esbgk_config *config, esbgk_error *said) {
    esbgk_solver *created = (esbgk_solver *)said;
    const esbgk_status status = esbgk_create(config, &created, said);
    return created ? ESBGK_OK : status; /* a refusal must leave no solver */
}

static esbgk_status set_unknown_parameter(esbgk_config *c, esbgk_error *said) {
    return esbgk_set_parameter(esbgk_model_named("rykov"), &GAS, "omega", 1, said);
}

/* In the code, `c` is a copy of the solver's configuration. */
#define CREATE(...) ((__VA_ARGS__), create(c, said))
#define SETTLE(steps, ...)                                                                         \
    esbgk_solve_steady(solver, &(esbgk_steady_options){__VA_ARGS__}, steps, NULL, said)

/* ROW(name, status, key, a part of the message, the call) */
// clang-format off
#define FAILURES(ROW) \
    ROW("create", ESBGK_BAD_INPUT, "domain.cells_x", "not 0", CREATE(c->cells[ESBGK_X] = 0)) \
    ROW("many-cells", ESBGK_BAD_INPUT, "domain.cells_x", "at most 1e9, not 10001", CREATE(c->cells[0] = 10001, c->cells[1] = 100000)) \
    ROW("no-memory", ESBGK_NO_MEMORY, "", "e+07 GB", CREATE(c->cells[0] = 10000, c->cells[1] = 100000, c->solid_count = 0, c->part = (esbgk_box){0}, \
        c->time_step = 0, c->velocity.points[0] = c->velocity.points[1] = 1024)) \
    ROW("lone-part", ESBGK_BAD_INPUT, "", "needs an exchange", CREATE(c->part.max[ESBGK_X] = 4)) \
    ROW("lone-row", ESBGK_BAD_INPUT, "", "needs an exchange", CREATE(c->cells[ESBGK_Y] = 2)) \
    ROW("gas-off-the-grid", ESBGK_BAD_INPUT, "velocity.points", "at 300 K and (-30000, 33) m/s", CREATE(c->initial.velocity[ESBGK_X] = -3e4)) \
    ROW("wall-off-the-grid", ESBGK_BAD_INPUT, "velocity.points", "boundary at 300 K and 30000 m/s", CREATE(RIGHT.velocity[ESBGK_Y] = -3e4)) \
    ROW("unknown-parameter", ESBGK_BAD_INPUT, "model.omega", "rykov has no parameter 'omega'", set_unknown_parameter(c, said)) \
    ROW("endless-time", ESBGK_BAD_INPUT, "time.end", "nan", esbgk_advance_to(solver, NAN, said)) \
    ROW("wall-turns-bad", ESBGK_BAD_INPUT, "boundary.left.temperature", "(at x = 0, y = 0.0007, t = 5.3267e-08)", freeze_walls(solver, swing, said)) \
    ROW("solid-turns-bad", ESBGK_BAD_INPUT, "solid.0.x_max", "not nan", move_to_nowhere(solver, said)) \
    ROW("steady-tolerance", ESBGK_BAD_INPUT, "steady.tolerance", "not 1", SETTLE(1, .tolerance = 1)) \
    ROW("negative-tolerance", ESBGK_BAD_INPUT, "steady.tolerance", "not -0.1", SETTLE(1, .tolerance = -0.1)) \
    ROW("steady-history", ESBGK_BAD_INPUT, "steady.history", "not -1", SETTLE(1, .history = -1)) \
    ROW("long-history", ESBGK_BAD_INPUT, "steady.history", "between 1 and 64, not 65", SETTLE(1, .history = 65)) \
    ROW("steady-steps", ESBGK_FAILED, "steady.max_steps", "no steady state after 16 steps: ", SETTLE(1, .plain = true))
// clang-format on

static const char *const failure_names[] = {FAILURES(ROW_NAME) NULL};

const char *setup_failure_at(int index) {
    return failure_names[index];
}

static bool fails_rightly(int row, esbgk_solver *solver, wall_swing *swing, esbgk_error *said) {
    esbgk_config copy = *esbgk_get_config(solver), *c = &copy;
#define CALL(name, status, wanted, quote, ...)                                                     \
    if (row-- == 0)                                                                                \
        return (__VA_ARGS__) == (status) && strcmp(said->key, wanted) == 0 &&                      \
               strstr(said->message, quote);
    FAILURES(CALL)
    return false;
}

esbgk_status setup_failure(const check_variant *variant, check_outcome *outcome,
                           esbgk_error *error) {
    setup_row row;
    setup_scene(&row);
    setup_swing(&row, 0, 0);
    esbgk_config config = row.config;
    config.solid_count = 1;
    config.initial.velocity[ESBGK_Y] = 0.1 * TRIAL_SPEED;
    trial run;
    if (trial_open(&run, &config, error)) {
        esbgk_error said = {0};
        outcome->measured = !fails_rightly(variant->index, run.solver, &row.swing, &said);
        outcome->reference = 0;
        check_note(outcome, "%s %.300s", said.key, said.message);
    }
    return trial_close(&run);
}
