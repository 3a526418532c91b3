/* What a step does with a cell that has been spoilt by hand. */
#include "checks/families/solver/solver.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { NOT_A_NUMBER, NEGATIVE_DENSITY, NEGATIVE_TEMPERATURE };

static void spoil_a_cell(trial *run, int how) {
    enum { SPOILT_CELL = 5 };
    double *cell = trial_cell(run, SPOILT_CELL);
    size_t nodes = distribution_nodes(&run->space);
    if (how == NOT_A_NUMBER)
        cell[run->cell_size - nodes / 2] = NAN;
    for (size_t k = 0; how == NEGATIVE_DENSITY && k < run->cell_size; k++)
        cell[k] *= -0.1;
    for (size_t k = nodes; how == NEGATIVE_TEMPERATURE && k < 2 * nodes; k++)
        cell[k] *= -10;
    trial_restart(run);
}

/* Whether the step was counted as a repair, and kept the totals. */
static bool was_repaired(const trial *run, esbgk_totals before) {
    const esbgk_totals after = esbgk_get_totals(run->solver);
    return esbgk_get_progress(run->solver).repaired_cells > 0 &&
           fabs(after.mass / before.mass - 1) + fabs(after.energy / before.energy - 1) < 1e-12;
}

esbgk_status solver_blow_up(const check_variant *variant, check_outcome *outcome,
                            esbgk_error *error) {
    esbgk_config config = trial_stirred_config(variant->model, variant->order, 9, 1);
    config.time_step *= 1e-3; /* too short for the neighbours to heal the cell */
    trial run;
    if (trial_open(&run, &config, error) && trial_read(&run)) {
        run.may_fall_back = true;
        spoil_a_cell(&run, variant->index);
        const esbgk_totals before = esbgk_get_totals(run.solver);
        esbgk_error why = {0};
        bool stopped = esbgk_step(run.solver, &why) == ESBGK_FAILED;
        outcome->measured = variant->index == NOT_A_NUMBER
                                ? stopped && strstr(why.message, "cell") != NULL
                                : !stopped && was_repaired(&run, before);
        outcome->reference = 1;
        check_note(outcome, "%.250s", stopped ? why.message : "The step went on.");
    }
    return trial_close(&run);
}

/* ---- One cell of a uniform gas, with a step too short to move anything ---- */

enum { COLUMNS = 7, ROWS = 6, COLUMN = 4, ROW = 3, CENTRE = ROW * COLUMNS + COLUMN, POINTS = 12 };
enum { SLOW_NODE = POINTS / 2 * (POINTS + 1) };

/* The relaxation time is given in steps. */
static esbgk_config uniform(int order, double relaxation_time) {
    esbgk_config config = trial_config(esbgk_model_named("polyatomic-esbgk"), order, 1);
    trial_set_velocities(&config, ESBGK_X, POINTS, 5);
    trial_set_velocities(&config, ESBGK_Y, POINTS, 5);
    config.cells[ESBGK_X] = COLUMNS;
    config.cells[ESBGK_Y] = ROWS;
    config.time_step = 1e-12 * TRIAL_TIME;
    config.gas.relaxation_time = relaxation_time * config.time_step;
    return config;
}

static bool open_uniform(trial *run, int order, double relaxation_time, esbgk_error *error) {
    const esbgk_config config = uniform(order, relaxation_time);
    trial_open(run, &config, error);
    run->may_fall_back = true;
    return trial_read(run);
}

static bool step_once(trial *run) {
    trial_restart(run);
    return trial_advance(run, 1) && trial_read(run);
}

static bool has_counts(const trial *run, long repaired, long uncollided) {
    const esbgk_progress progress = esbgk_get_progress(run->solver);
    return progress.repaired_cells == repaired && progress.uncollided_cells == uncollided;
}

static bool is_changed(const trial *run, size_t cell) {
    trial_gap gap = {0};
    trial_compare_cells(&gap, &run->space, trial_cell(run, cell),
                        run->copies[1] + cell * run->cell_size);
    return !(gap.size < 1e-6);
}

static void demand_locality(const trial *run, check_outcome *outcome) {
    outcome_demand(outcome, has_counts(run, 1, 0), "one cell counts as repaired");
    for (int cell = 0; cell < COLUMNS * ROWS; cell++)
        outcome_demand(outcome,
                       is_changed(run, (size_t)cell) ==
                           (abs(cell % COLUMNS - COLUMN) + abs(cell / COLUMNS - ROW) <= 1),
                       "the cell and its four neighbours change, and no other");
}

/* Makes one value of f1 this fraction of the density, below zero. The density stays. */
static void make_negative(trial *run, int node, double fraction) {
    double *f = trial_cell(run, CENTRE);
    f[SLOW_NODE - 1] += f[node] + fraction * TRIAL_DENSITY;
    f[node] = -fraction * TRIAL_DENSITY;
}

static esbgk_status leave_alone(check_outcome *outcome, esbgk_error *error) {
    trial run;
    if (open_uniform(&run, 2, INFINITY, error))
        make_negative(&run, SLOW_NODE, 0.0995);
    if (step_once(&run))
        outcome_demand(outcome, has_counts(&run, 0, 0) && !is_changed(&run, CENTRE),
                       "negative values below a tenth of the density are left alone");
    return trial_close(&run);
}

static esbgk_status cancel(check_outcome *outcome, esbgk_error *error) {
    trial run;
    if (open_uniform(&run, 2, INFINITY, error))
        make_negative(&run, SLOW_NODE, 0.15);
    if (step_once(&run)) {
        demand_locality(&run, outcome);
        outcome_demand(outcome,
                       fabs(trial_cell(&run, CENTRE)[SLOW_NODE] / TRIAL_DENSITY + 0.1) < 1e-6,
                       "negative values are cancelled down to a tenth of the density");
    }
    return trial_close(&run);
}

/* The cell is hotter than its neighbours, which have next to nothing at the negative value's speed.
 * So they neither cancel it nor take it over. By then the limit has risen to three tenths. */
static esbgk_status mix(check_outcome *outcome, esbgk_error *error) {
    enum { FAST_NODE = POINTS / 2 };
    trial run;
    if (open_uniform(&run, 2, INFINITY, error)) {
        make_negative(&run, FAST_NODE, 0.4);
        for (size_t k = 0; k < distribution_nodes(&run.space); k++)
            trial_cell(&run, CENTRE)[distribution_nodes(&run.space) + k] *= 30;
    }
    if (step_once(&run)) {
        const double left = -trial_cell(&run, CENTRE)[FAST_NODE] / TRIAL_DENSITY;
        demand_locality(&run, outcome);
        outcome_demand(outcome, left > 0.297 && left < 0.2999, "it mixes as little as cures it");
    }
    return trial_close(&run);
}

static esbgk_status collide(check_outcome *outcome, esbgk_error *error) {
    trial run;
    if (open_uniform(&run, 2, 1, error))
        make_negative(&run, SLOW_NODE, 0.15);
    if (step_once(&run)) {
        const double left = trial_cell(&run, CENTRE)[SLOW_NODE] / TRIAL_DENSITY;
        const double equilibrium = trial_cell(&run, 0)[SLOW_NODE] / TRIAL_DENSITY;
        outcome_demand(
            outcome, fabs(left - (equilibrium - 0.1) / 2) < 0.1 * equilibrium,
            "in a step of one relaxation time the repaired cell goes half way to equilibrium");
    }
    return trial_close(&run);
}

/* Nearly all of the gas has one velocity, so its Gaussian falls between the nodes. */
static void make_beam(trial *run, size_t cell) {
    for (size_t k = 0; k < run->cell_size; k++)
        trial_cell(run, cell)[k] *= k == SLOW_NODE ? 1 : 1e-3;
}

static esbgk_status skip_collisions(check_outcome *outcome, esbgk_error *error) {
    trial run;
    if (open_uniform(&run, 1, 1, error))
        make_beam(&run, CENTRE);
    if (step_once(&run))
        outcome_demand(outcome, has_counts(&run, 0, 1) && !is_changed(&run, CENTRE),
                       "a cell whose Gaussian the grid cannot carry is counted, and left alone");
    return trial_close(&run);
}

/* The rows below the repair have nothing to report, and those above something else. */
static esbgk_status report_both(check_outcome *outcome, esbgk_error *error) {
    trial run;
    if (open_uniform(&run, 2, 1, error)) {
        make_negative(&run, SLOW_NODE, 0.15);
        make_beam(&run, COLUMNS * (ROWS - 1));
    }
    if (step_once(&run))
        outcome_demand(outcome, has_counts(&run, 1, 1),
                       "a repair and a skipped collision in one step are both counted");
    return trial_close(&run);
}

/* The cell's image behind the mirror has the value at the opposite velocity to spare. */
static esbgk_status cancel_at_mirror(check_outcome *outcome, esbgk_error *error) {
    esbgk_status status = ESBGK_OK;
    for (int side = 0; side < ESBGK_SIDES && status == ESBGK_OK; side++) {
        esbgk_config config = uniform(2, INFINITY);
        const int axis = side / 2, image = SLOW_NODE - (axis == ESBGK_X ? POINTS : 1);
        config.cells[1 - axis] = 1;
        config.boundary[side].type = ESBGK_SPECULAR;
        config.boundary[side ^ 1] = (esbgk_boundary){ESBGK_WALL, .temperature = TRIAL_TEMPERATURE};
        const size_t cell = side % 2 ? (size_t)config.cells[axis] - 1 : 0;
        trial run;
        if (trial_open(&run, &config, error) && trial_read(&run)) {
            trial_cell(&run, cell)[image] +=
                trial_cell(&run, cell)[SLOW_NODE] + 0.15 * TRIAL_DENSITY;
            trial_cell(&run, cell)[SLOW_NODE] = -0.15 * TRIAL_DENSITY;
            run.may_fall_back = true;
        }
        if (step_once(&run)) {
            const double given =
                run.copies[1][cell * run.cell_size + (size_t)image] - trial_cell(&run, cell)[image];
            outcome_demand(outcome, fabs(given / TRIAL_DENSITY - 0.05) < 1e-6,
                           "beside a mirror the cell cancels against its own image");
        }
        status = trial_close(&run);
    }
    return status;
}

/* Whether the next steps fail for this cause, in the cell that the message names. */
static void demand_stop(trial *run, int steps, const char *cause, int column, int row,
                        check_outcome *outcome) {
    esbgk_error said = {0};
    esbgk_status status = ESBGK_OK;
    trial_restart(run);
    for (int step = 0; step < steps && status == ESBGK_OK; step++)
        status = esbgk_step(run->solver, &said);
    const esbgk_progress progress = esbgk_get_progress(run->solver);
    double centre[2];
    trial_centre(run, (size_t)row * (size_t)run->config->cells[ESBGK_X] + (size_t)column, centre);
    char *place = report_format("in step %ld (t = %g s) in cell (%d, %d) at x = %g m, y = %g m",
                                progress.steps, progress.time, column, row, centre[0], centre[1]);
    outcome_demand(outcome, status == ESBGK_FAILED && strstr(said.message, cause),
                   "the run stops, and names the cause");
    outcome_demand(outcome, strstr(said.message, place) != NULL,
                   "the message names the step and the first such cell");
    free(place);
}

/* The whole gas is negative, so nothing can cure it. A trace of that is noise. */
static esbgk_status stop_incurable(check_outcome *outcome, esbgk_error *error) {
    trial run;
    for (int round = 0; round < 2 && (round > 0 || open_uniform(&run, 2, 1, error)); round++) {
        for (size_t k = 0; k < run.cells * run.cell_size; k++)
            run.copies[0][k] *= round == 0 ? -0.0099 : 1.02;
        if (round == 0)
            step_once(&run);
        else
            demand_stop(&run, 1, "is negative", 0, 0, outcome);
    }
    return trial_close(&run);
}

static esbgk_target fail_when_dense(const esbgk_gas *gas, const esbgk_moments *moments,
                                    double step) {
    esbgk_target target = esbgk_model_named("bgk")->relax(gas, moments, step);
    target.collision_rate *= moments->density > 1.5 * TRIAL_DENSITY ? NAN : 1;
    return target;
}

static esbgk_status stop_not_finite(check_outcome *outcome, esbgk_error *error) {
    const esbgk_model model = {"failing", "Failing", .relax = fail_when_dense};
    esbgk_config config = trial_config(esbgk_model_named("bgk"), 2, 1);
    config.model = &model;
    config.cells[ESBGK_X] = COLUMNS;
    config.cells[ESBGK_Y] = ROWS;
    config.cfl = 1e-3;
    trial run;
    if (trial_open(&run, &config, error) && trial_read(&run)) {
        for (size_t k = 0; k < run.cell_size; k++) {
            trial_cell(&run, CENTRE)[k] *= 2;
            trial_cell(&run, CENTRE + COLUMNS - 2)[k] *= 2;
        }
        demand_stop(&run, 1, "not finite", COLUMN, ROW, outcome);
    }
    return trial_close(&run);
}

/* The first two cells are too thin to matter. */
static void thin_at_first(void *context, double x, double y, esbgk_state *state) {
    (void)context;
    state->density *= x < 0.5 * TRIAL_LENGTH && y < 0.35 * TRIAL_LENGTH ? 0.099 : 1;
}

static esbgk_status stop_off_the_grid(check_outcome *outcome, esbgk_error *error) {
    esbgk_status status = ESBGK_OK;
    for (int axis = 0; axis < 2 && status == ESBGK_OK; axis++) {
        esbgk_config config = trial_config(esbgk_model_named("bgk"), 1, 1);
        config.cells[ESBGK_X] = 4;
        config.cells[ESBGK_Y] = 2;
        config.initial_function = thin_at_first;
        config.time_step = 1e-9 * TRIAL_TIME;
        config.gas.relaxation_time = 1e-3 * config.time_step;
        config.acceleration[axis] = (axis ? -7 : 7) * TRIAL_SPEED / config.time_step;
        trial run;
        if (trial_open(&run, &config, error) && trial_read(&run)) {
            run.may_fall_back = true;
            demand_stop(&run, 1, "velocity.max", 2, 0, outcome);
        }
        status = trial_close(&run);
    }
    return status;
}

static const demands fallbacks[] = {{"small-negative", leave_alone},
                                    {"cancelling", cancel},
                                    {"mixing", mix},
                                    {"collisions", collide},
                                    {"uncollided", skip_collisions},
                                    {"both", report_both},
                                    {"mirror", cancel_at_mirror},
                                    {"incurable", stop_incurable},
                                    {"rate-not-finite", stop_not_finite},
                                    {"off-the-grid", stop_off_the_grid},
                                    {0}};

const char *solver_fallback_at(int index) {
    return fallbacks[index].name;
}

esbgk_status solver_fallback(const check_variant *variant, check_outcome *outcome,
                             esbgk_error *error) {
    return fallbacks[variant->index].make(outcome, error);
}
