#include "checks/support/trial.h"

#include "checks/trace.h"

#include <stdlib.h>

bool trial_open(trial *run, const esbgk_config *config, esbgk_error *error) {
    *run = (trial){.gas = trial_theory(config), .error = error};
    esbgk_config chosen = *config;
    if (chosen.backend == ESBGK_FASTEST)
        chosen.backend = check_backend();
    run->status = esbgk_create(&chosen, &run->solver, error);
    trace_run(run->status == ESBGK_OK ? esbgk_get_config(run->solver) : config, 0);
    if (run->status != ESBGK_OK)
        return false;
    run->config = esbgk_get_config(run->solver);
    run->space = (velocity_space){
        &run->gas,
        {esbgk_velocity_axis(run->solver, ESBGK_X), esbgk_velocity_axis(run->solver, ESBGK_Y)}};
    run->cells = (size_t)config->cells[0] * (size_t)config->cells[1];
    run->cell_size = esbgk_cell_size(run->solver);
    if (run->cell_size != distribution_size(&run->space))
        run->status = esbgk_fail(error, ESBGK_FAILED, NULL, "a cell holds %zu values, not %zu",
                                 run->cell_size, distribution_size(&run->space));
    return run->status == ESBGK_OK;
}

/* Whether the run is sound, and the check's budget allows it `steps` more. */
static bool may_take(trial *run, double steps) {
    if (run->status == ESBGK_OK)
        run->status =
            trace_steps((double)esbgk_get_progress(run->solver).steps + steps, run->error);
    return run->status == ESBGK_OK;
}

bool trial_advance(trial *run, long steps) {
    may_take(run, (double)steps);
    for (long step = 0; step < steps && run->status == ESBGK_OK; step++)
        run->status = esbgk_step(run->solver, run->error);
    return run->status == ESBGK_OK;
}

bool trial_finish(trial *run) {
    if (run->status != ESBGK_OK)
        return false;
    const double end = run->config->end_time;
    if (may_take(run, (end - esbgk_get_progress(run->solver).time) / run->config->time_step))
        run->status = esbgk_advance_to(run->solver, end, run->error);
    return run->status == ESBGK_OK;
}

bool trial_settle(trial *run, esbgk_steady_options options) {
    if (run->status != ESBGK_OK)
        return false;
    trace_run(run->config, TRAIT_STEADY);
    const esbgk_status status =
        esbgk_solve_steady(run->solver, &options, trace_budget(), NULL, run->error);
    if (may_take(run, 0))
        run->status = status;
    return run->status == ESBGK_OK;
}

esbgk_status trial_close(trial *run) {
    esbgk_progress progress = run->solver ? esbgk_get_progress(run->solver) : (esbgk_progress){0};
    const bool fell_back =
        !run->may_fall_back && progress.repaired_cells + progress.uncollided_cells > 0;
    trace_merge((check_trace){.fell_back = fell_back});
    if (run->status == ESBGK_OK && fell_back && !trace_limits().lenient)
        run->status = esbgk_fail(run->error, ESBGK_FAILED, NULL,
                                 "%ld cells were repaired, and %ld skipped their collisions",
                                 progress.repaired_cells, progress.uncollided_cells);
    for (int k = 0; k < CHECK_COUNT(run->copies); k++)
        free(run->copies[k]);
    esbgk_destroy(run->solver);
    return run->status;
}

esbgk_status trial_close_both(trial *first, trial *second) {
    esbgk_status status = trial_close(first), other = trial_close(second);
    return status != ESBGK_OK ? status : other;
}

static esbgk_box whole_domain(const trial *run) {
    return (esbgk_box){.max = {run->config->cells[0], run->config->cells[1]}};
}

bool trial_read(trial *run) {
    if (run->status != ESBGK_OK)
        return false;
    double *values = run->copies[2];
    if (!values)
        values = report_allocate(run->cells * run->cell_size, sizeof *values);
    run->copies[2] = run->copies[1];
    run->copies[1] = run->copies[0];
    run->copies[0] = values;
    esbgk_read_cells(run->solver, 0, whole_domain(run), values);
    return true;
}

void trial_restart(trial *run) {
    esbgk_write_cells(run->solver, 0, whole_domain(run), run->copies[0]);
    esbgk_restart(run->solver, NULL);
}

void trial_take_over(trial *run, const trial *from) {
    const esbgk_progress progress = esbgk_get_progress(from->solver);
    double *values = report_allocate(run->cells * run->cell_size, sizeof *values);
    for (int level = 0; level < progress.levels; level++) {
        esbgk_read_cells(from->solver, level, whole_domain(from), values);
        esbgk_write_cells(run->solver, level, whole_domain(from), values);
    }
    free(values);
    esbgk_restart(run->solver, &progress);
}

bool trial_is_gas(const trial *run, size_t cell) {
    int row = run->config->cells[0];
    return esbgk_is_gas(run->solver, (int)cell % row, (int)cell / row);
}

esbgk_state trial_state(const trial *run, size_t cell) {
    int row = run->config->cells[0];
    return esbgk_cell_state(run->solver, (int)cell % row, (int)cell / row);
}

void trial_centre(const trial *run, size_t cell, double centre[2]) {
    const esbgk_config *config = run->config;
    int index[2] = {(int)cell % config->cells[0], (int)cell / config->cells[0]};
    for (int axis = 0; axis < 2; axis++)
        centre[axis] =
            config->origin[axis] + (index[axis] + 0.5) * config->length[axis] / config->cells[axis];
}

double *trial_cell(const trial *run, size_t cell) {
    return run->copies[0] + cell * run->cell_size;
}

esbgk_state trial_moments(const trial *run, size_t cell) {
    return distribution_state(&run->space, trial_cell(run, cell));
}
