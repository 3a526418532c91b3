#include "checks/support/boundary_cases.h"

esbgk_config resting_box(const check_variant *variant) {
    esbgk_config config = trial_config(trial_model(variant), variant->order, 0.1);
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

trial_gap departure_from(const trial *run, const esbgk_state *uniform) {
    trial_gap gap = {0};
    for (size_t cell = 0; cell < run->cells; cell++)
        if (trial_is_gas(run, cell)) {
            const esbgk_state state = trial_state(run, cell);
            trial_compare(&gap, &state, uniform);
        }
    return gap;
}

esbgk_status measure_stillness(const esbgk_config *config, long steps, check_outcome *outcome,
                               esbgk_error *error) {
    trial run;
    if (trial_open(&run, config, error)) {
        const esbgk_state start = trial_state(&run, 0);
        if (trial_advance(&run, steps))
            outcome_gap(outcome, departure_from(&run, &start));
    }
    return trial_close(&run);
}
