/* The initial distribution: a Gaussian with the given moments, and Grad's term for a heat flux. */
#include "moments.h"
#include "setup.h"

#include <math.h>

enum { MAX_CORRECTIONS = 40 };

esbgk_status sl_initial_state(const esbgk_config *config, int i, int j, esbgk_state *state,
                              esbgk_error *error) {
    *state = config->initial;
    if (config->initial_function)
        config->initial_function(config->initial_context, esbgk_cell_centre(config, ESBGK_X, i),
                                 esbgk_cell_centre(config, ESBGK_Y, j), state);
    if (state->temperature_internal == 0 || sl_distributions(config) == 2)
        state->temperature_internal = state->temperature_translational;
    return sl_validate_state(config, state, i, j, error);
}

/* Grad's term carries its heat flux exactly only on an isotropic Gaussian and a fine grid: correct
 * it by what the cell misses. */
static bool write_state(const esbgk_solver *solver, const esbgk_state *state, sl_cells cell) {
    const double *wanted = state->heat_flux, size = hypot(wanted[0], wanted[1]);
    sl_relaxation gaussian = sl_gaussian_of(solver, state);
    double before = INFINITY;
    for (int i = 0; i < MAX_CORRECTIONS; i++) {
        if (solver->backend->relax(solver, cell, &gaussian, solver->scratch) >= 0)
            return false;
        if (size == 0)
            break;
        const esbgk_state found = sl_state_of(solver, cell);
        const double miss[2] = {wanted[0] - found.heat_flux[0], wanted[1] - found.heat_flux[1]};
        const double distance = hypot(miss[0], miss[1]);
        if (distance < 1e-12 * size || distance >= before)
            break;
        before = distance;
        for (int axis = 0; axis < 2; axis++)
            gaussian.heat_flux[axis] += miss[axis];
    }
    return true;
}

esbgk_status sl_set_initial_state(esbgk_solver *solver, esbgk_error *error) {
    for (const sl_run *run = solver->runs; run < solver->runs + solver->run_count; run++)
        for (int i = run->begin; i < run->end; i++) {
            esbgk_state state;
            const esbgk_status status =
                sl_initial_state(&solver->config, i, run->row, &state, error);
            if (status != ESBGK_OK)
                return status;
            if (!write_state(solver, &state, sl_one_cell(solver, i, run->row)))
                return esbgk_fail(error, ESBGK_BAD_INPUT, "velocity.points",
                                  "the velocity grid cannot carry the initial gas at %g K and "
                                  "(%g, %g) m/s: change its max or raise its points",
                                  state.temperature_translational, state.velocity[0],
                                  state.velocity[1]);
        }
    return ESBGK_OK;
}
