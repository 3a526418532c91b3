/* What the boundaries emit, and what crosses them. ghosts.h turns this into ghost cells. */
#include "solver.h"

#include <math.h>
#include <string.h>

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

/* The subsonic conditions of the Euler equations: the pressure is given, and the sound wave that
 * leaves sets the velocity. Gas that enters has the boundary's temperature; gas that leaves keeps
 * its entropy. A supersonic outflow cannot feel the outlet, and a supersonic inflow is held to the
 * speed of sound, since a pressure and a temperature do not determine it. */
esbgk_state sl_open_state(const esbgk_solver *solver, const esbgk_boundary *boundary, int axis,
                          int inward, const esbgk_state *inside, sl_crossing *flags) {
    const double r = solver->config.gas.gas_constant, delta = sl_internal_dof(&solver->config);
    const double gamma = (5 + delta) / (3 + delta), sound = sqrt(gamma * r * inside->temperature);
    const double inflow = inward * inside->velocity[axis];
    const double excess = boundary->pressure - inside->density * r * inside->temperature;
    const bool outlet = boundary->type == ESBGK_OUTLET;
    flags->reversed = (outlet ? inflow : -inflow) > 1e-6 * sound;
    flags->supersonic = fabs(inflow) > sound;

    esbgk_state state = *inside;
    if (inflow < -sound && excess < 0)
        return state;
    const double entering = inflow + excess / (inside->density * sound);
    const double choked = sqrt(gamma * r * boundary->temperature);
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

enum { LENGTH, MASS, FORCE, HEAT = FORCE + 2, REVERSED, SUPERSONIC, TALLIES };

/* Adds what the gas gives to a boundary through one face. The heat is the energy in the frame of
 * the boundary. */
static void tally_face(const esbgk_solver *solver, int index, int axis, const sl_crossing *crossing,
                       double *tally) {
    const esbgk_config *config = &solver->config;
    const esbgk_boundary boundary = sl_boundary(config, index);
    const double sliding = boundary.type == ESBGK_WALL ? boundary.velocity[1 - axis] : 0;
    const double rate = -sl_cell_area(config) / sl_implicit_step(solver);
    tally[LENGTH] += sl_cell_width(config, 1 - axis);
    tally[MASS] += rate * crossing->mass;
    tally[FORCE + ESBGK_X] += rate * crossing->momentum[ESBGK_X];
    tally[FORCE + ESBGK_Y] += rate * crossing->momentum[ESBGK_Y];
    tally[HEAT] += rate * (crossing->energy - sliding * crossing->momentum[1 - axis]);
    tally[REVERSED] += crossing->reversed;
    tally[SUPERSONIC] += crossing->supersonic;
}

/* A face belongs to the part that owns the gas cell beside it. */
static void tally_axis(const esbgk_solver *solver, int index, int axis, double *tally) {
    const sl_lines *lines = &solver->lines[axis];
    const esbgk_box part = solver->config.part;
    for (const sl_span *span = lines->spans; span < lines->spans + lines->span_count; span++)
        for (int end = 0; end < 2; end++) {
            const int place = end == 0 ? span->begin : span->end - 1;
            if (span->boundary[end] != index || place < part.min[axis] || place >= part.max[axis])
                continue;
            for (int line = sl_max(span->first, part.min[1 - axis]);
                 line < sl_min(span->last, part.max[1 - axis]); line++)
                tally_face(solver, index, axis,
                           &lines->crossings[span->face[end] + line - span->first], tally);
        }
}

static esbgk_flux flux_of(const esbgk_solver *solver, int index) {
    double tally[TALLIES] = {0};
    tally_axis(solver, index, ESBGK_X, tally);
    tally_axis(solver, index, ESBGK_Y, tally);
    sl_sum_over_parts(solver, tally, TALLIES);
    esbgk_flux flux = {.length = tally[LENGTH],
                       .force = {tally[FORCE], tally[FORCE + 1]},
                       .heat_rate = tally[HEAT],
                       .reversed_faces = (int)tally[REVERSED],
                       .supersonic_faces = (int)tally[SUPERSONIC]};
    if (index < ESBGK_SIDES && flux.length > 0) {
        const double outward = index % 2 ? 1 : -1;
        flux.heat_flux = outward * flux.heat_rate / flux.length;
        flux.shear_stress = outward * flux.force[1 - index / 2] / flux.length;
        flux.mass_flow = outward * tally[MASS];
    }
    return flux;
}

void esbgk_get_fluxes(esbgk_solver *solver, esbgk_flux *fluxes) {
    for (int axis = 0; axis < 2; axis++) {
        const sl_lines *lines = &solver->lines[axis];
        memset(lines->crossings, 0, (size_t)lines->face_count * sizeof(sl_crossing));
        sl_fill_ghosts(solver, lines->crossings, axis);
    }
    for (int index = 0; index < sl_boundary_count(&solver->config); index++)
        fluxes[index] = flux_of(solver, index);
}
