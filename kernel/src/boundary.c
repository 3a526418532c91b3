#include "boundary.h"
#include "moments.h"
#include "storage/parallel.h"

#include <math.h>

/* A wall's Maxwellian has unit density: zero mass flux sets its scale in each step. */
esbgk_status sl_make_emission(esbgk_solver *solver, esbgk_error *error) {
    const esbgk_config *config = &solver->config;
    for (int index = 0; index < sl_boundary_count(config); index++) {
        const esbgk_boundary boundary = sl_boundary(config, index);
        const bool wall = boundary.type == ESBGK_WALL;
        for (int axis = 0; axis < 2 && (wall || boundary.type == ESBGK_RESERVOIR); axis++) {
            double velocity[2] = {0, 0};
            velocity[1 - axis] = wall ? boundary.velocity[1 - axis] : 0;
            const double density =
                wall ? 1 : boundary.pressure / (config->gas.gas_constant * boundary.temperature);
            if (!sl_write_maxwellian(solver, density, velocity, boundary.temperature,
                                     sl_emission(solver, index, axis), solver->scratch))
                return esbgk_fail(error, ESBGK_BAD_INPUT, "velocity.points",
                                  "the velocity grid cannot carry the gas of a boundary at %g K "
                                  "and %g m/s: change its max or raise its points",
                                  boundary.temperature, velocity[1 - axis]);
        }
    }
    return ESBGK_OK;
}

static double speed_of_sound(const esbgk_config *config, double temperature) {
    const double delta = sl_internal_dof(config), gamma = (5 + delta) / (3 + delta);
    return sqrt(gamma * config->gas.gas_constant * temperature);
}

/* The subsonic conditions of the Euler equations: the pressure is given, and the sound wave that
 * leaves sets the velocity. Gas that enters has the boundary's temperature; gas that leaves keeps
 * its entropy. A supersonic outflow cannot feel the outlet, and a supersonic inflow is held to the
 * speed of sound, since a pressure and a temperature do not determine it. */
esbgk_state sl_open_state(const esbgk_solver *solver, const esbgk_boundary *boundary, int axis,
                          int inward, const esbgk_state *inside, sl_crossing *flags) {
    const double r = solver->config.gas.gas_constant;
    const double sound = speed_of_sound(&solver->config, inside->temperature);
    const double inflow = inward * inside->velocity[axis];
    const double excess = boundary->pressure - inside->density * r * inside->temperature;
    const bool outlet = boundary->type == ESBGK_OUTLET;
    flags->reversed = (outlet ? inflow : -inflow) > 1e-6 * sound;
    flags->supersonic = fabs(inflow) > sound;

    esbgk_state state = *inside;
    if (inflow < -sound && excess < 0)
        return state;
    const double entering = inflow + excess / (inside->density * sound);
    const double choked = speed_of_sound(&solver->config, boundary->temperature);
    flags->supersonic |= entering > choked;
    state.velocity[axis] = inward * fmax(-sound, fmin(entering, choked));
    state.density = boundary->pressure / (r * boundary->temperature);
    if (outlet) {
        /* Backflow takes over gradually: a switch would keep a slow flow from settling. */
        const double backflow = fmin(fmax(entering / (0.01 * sound), 0), 1);
        const double leaving = inside->density + excess / (sound * sound);
        state.density = backflow * state.density + (1 - backflow) * leaving;
    }
    state.temperature = boundary->pressure / (r * state.density);
    return state;
}

typedef struct {
    sl_crossing *crossings;
    int axis;
} ghost_job;

static void fill_edge(const esbgk_solver *solver, void *context, int index, void *scratch) {
    const ghost_job *job = context;
    solver->backend->fill_ghosts(solver, job->axis, &solver->lines[job->axis].edges[index],
                                 job->crossings, scratch);
}

void sl_fill_ghosts(const esbgk_solver *solver, sl_crossing *crossings, int axis) {
    ghost_job job = {crossings, axis};
    sl_parallel(solver, solver->lines[axis].edge_count, fill_edge, &job);
}
