#include "checks/support/boundary_cases.h"

esbgk_config resting_box(const check_variant *variant) {
    const esbgk_model *model =
        variant->model ? variant->model : esbgk_model_named("polyatomic-esbgk");
    esbgk_config config = trial_config(model, variant->order, 0.1);
    config.velocity = (esbgk_velocity_grid){0};
    return config;
}

int axis_of(int side) {
    return side / 2;
}

double inward_sign(int side) {
    return side % 2 ? -1 : 1;
}

esbgk_config line_from(const check_variant *variant, int side, int cells, esbgk_boundary near,
                       esbgk_boundary far) {
    esbgk_config config = resting_box(variant);
    config.cells[axis_of(side)] = cells;
    config.boundary[side] = near;
    config.boundary[side ^ 1] = far;
    return config;
}

esbgk_state line_state(const trial *run, int side, int depth) {
    return trial_state(run, side % 2 ? run->cells - 1 - (size_t)depth : (size_t)depth);
}

double internal_dof_of(const esbgk_config *config) {
    return config->model->polyatomic ? config->gas.internal_dof : 0;
}

double gamma_of(const esbgk_config *config) {
    return (5 + internal_dof_of(config)) / (3 + internal_dof_of(config));
}

bool trial_settle(trial *run, double tolerance) {
    enum { MAX_STEPS = 100000 }; /* a broken kernel should fail soon */
    const esbgk_steady_options options = {.tolerance = tolerance};
    if (run->status == ESBGK_OK)
        run->status = esbgk_solve_steady(run->solver, &options, MAX_STEPS, NULL, run->error);
    return run->status == ESBGK_OK;
}

trial_gap departure_from(const trial *run, const esbgk_state *uniform) {
    const esbgk_config *config = run->config;
    trial_gap gap = {0};
    for (int j = 0; j < config->cells[ESBGK_Y]; j++)
        for (int i = 0; i < config->cells[ESBGK_X]; i++)
            if (esbgk_is_gas(run->solver, i, j)) {
                const esbgk_state state = esbgk_cell_state(run->solver, i, j);
                trial_compare(&gap, &state, uniform);
            }
    return gap;
}

void report_gap(check_outcome *outcome, trial_gap gap) {
    if (!gap.field) /* nothing was compared */
        return;
    outcome->measured = gap.size;
    outcome->reference = 0;
    check_note(outcome, "largest in %s", gap.field);
}

esbgk_status measure_stillness(const esbgk_config *config, long steps, check_outcome *outcome,
                               esbgk_error *error) {
    trial run;
    if (trial_open(&run, config, error)) {
        const esbgk_state start = trial_state(&run, 0);
        if (trial_advance(&run, steps))
            report_gap(outcome, departure_from(&run, &start));
    }
    return trial_close(&run);
}
