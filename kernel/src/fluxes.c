/* Sums what the scheme's own stencils carry through each boundary. */
#include "boundary.h"
#include "storage/parallel.h"

#include <string.h>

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
