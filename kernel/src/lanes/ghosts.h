/* Boundaries lie on cell faces, and act through ghost cells, so that transport uses one stencil
 * everywhere. A wall's density makes the mass flux of that very stencil vanish. */
#ifndef SL_GHOSTS_H
#define SL_GHOSTS_H

#include "pack.h"

/* The back end's own: shifts the columns from <= i < to of one row of a plane along x, to out[i]
 * with i counted from `from`. Solid cells are skipped. */
static void shift_row(const esbgk_solver *solver, int level, int plane, int row, int from, int to,
                      pack *out);

/* One end of a grid line, seen from the boundary: cell 0 and ghost 0 touch the face. */
typedef struct face {
    const esbgk_solver *solver;
    int level, axis, inward, index;
    esbgk_boundary boundary;
    const pack *cell;
    pack *ghost;
    ptrdiff_t cell_step, cell_plane, ghost_step, ghost_plane;
    int cells;
    bool narrow; /* a stencil reaches across the gap, into the ghosts of the opposite face */
    const struct face *opposite;
} face;

static inline pack *ghost(const face *f, int plane, int k) {
    return f->ghost + plane * f->ghost_plane + k * f->ghost_step;
}

static inline pack inner(const face *f, int plane, int k) {
    if (k >= f->cells)
        return *ghost(f->opposite, plane, k - f->cells);
    return f->cell[plane * f->cell_plane + k * f->cell_step];
}

static inline bool enters(const face *f, int index) {
    return sl_direction(f->solver, index, f->axis) == f->inward;
}

/* What a pack carries across the face towards the gas. */
static inline pack inflow(const face *f, int index, int distribution) {
    const sl_stencil *stencil = sl_stencil_of(f->solver, f->level, f->axis, index);
    const pack *weight = packs_of(stencil->flux);
    const int plane = index * f->solver->distributions + distribution;
    const bool entering = enters(f, index);
    pack sum = weight[0] * (entering ? inner(f, plane, 0) : *ghost(f, plane, 0));
    for (int u = 0; u < stencil->reach; u++)
        sum += weight[u + 1] * (entering ? *ghost(f, plane, u) : inner(f, plane, u));
    return entering ? sum : -sum;
}

static inline double specular_share(const face *f) {
    return f->boundary.type == ESBGK_SPECULAR ? 1
           : f->boundary.type == ESBGK_WALL   ? f->boundary.specular_fraction
                                              : 0;
}

/* At second order the ghosts continue the gas linearly through its value on the face. Otherwise
 * they hold what the boundary emits, which keeps the first-order scheme non-negative. */
static inline bool continues_gas(const face *f) {
    return f->solver->config.order == 2 && !f->narrow && specular_share(f) < 1 &&
           (f->boundary.type == ESBGK_WALL || f->boundary.type == ESBGK_RESERVOIR);
}

/* Fills the ghosts of an entering pack and of its mirror image, but for the emitted Maxwellian. */
static inline void reflect(const face *f, int index) {
    const int distributions = f->solver->distributions;
    const int reach = sl_stencil_of(f->solver, f->level, f->axis, index)->reach;
    const double specular = specular_share(f);
    const bool linear = continues_gas(f);
    for (int d = 0; d < distributions; d++) {
        const int in = index * distributions + d;
        const int out = sl_mirror(f->solver, index, f->axis) * distributions + d;
        const pack arriving = inner(f, out, 0);
        if (linear) {
            const pack beyond = 2 * arriving - inner(f, out, 1);
            *ghost(f, out, 0) = beyond;
            for (int k = 0; k < reach; k++)
                *ghost(f, in, k) = specular * (arriving + beyond) - inner(f, in, k);
        } else {
            *ghost(f, out, 0) = specular == 1 ? inner(f, in, 0) : arriving;
            for (int k = 0; k < reach; k++)
                *ghost(f, in, k) = specular * inner(f, out, k);
        }
    }
}

/* The multiple of the wall's Maxwellian, in every entering ghost, that lets no mass through. */
static inline double wall_density(const face *f, const pack *emission) {
    pack net = splat(0), unit = splat(0);
    for (int index = 0; index < f->solver->packs; index++) {
        net += inflow(f, index, 0);
        if (!enters(f, index))
            continue;
        const sl_stencil *stencil = sl_stencil_of(f->solver, f->level, f->axis, index);
        for (int u = 0; u < stencil->reach; u++)
            unit += packs_of(stencil->flux)[u + 1] * emission[index * f->solver->distributions];
    }
    return -lane_sum(net) / lane_sum(unit);
}

static inline void emit(const face *f, const pack *emission, double multiple) {
    const int distributions = f->solver->distributions;
    for (int index = 0; index < f->solver->packs; index++) {
        if (!enters(f, index))
            continue;
        const int reach = sl_stencil_of(f->solver, f->level, f->axis, index)->reach;
        for (int plane = index * distributions; plane < (index + 1) * distributions; plane++)
            for (int k = 0; k < reach; k++)
                *ghost(f, plane, k) += multiple * emission[plane];
    }
}

/* An inlet or outlet emits a Maxwellian that depends on the gas beside it. If that has gone wrong,
 * the collisions of this step report the NaN. */
static inline void emit_open(const face *f, sl_crossing *flags, pack *scratch) {
    const esbgk_solver *solver = f->solver;
    const sl_cells beside = {(double *)f->cell, (size_t)f->cell_plane * LANES, 1};
    const esbgk_state inside = sl_state_of(solver, beside);
    const esbgk_state state =
        sl_open_state(solver, &f->boundary, f->axis, f->inward, &inside, flags);
    memset(scratch, 0, (size_t)solver->planes * sizeof(pack));
    const bool valid = sl_write_maxwellian(solver, state.density, state.velocity, state.temperature,
                                           (double *)scratch, scratch + solver->planes);
    emit(f, scratch, valid ? 1 : NAN);
}

/* Returns the multiple of a wall's Maxwellian. */
static inline double fill_face(const face *f, sl_crossing *flags, pack *scratch) {
    for (int index = 0; index < f->solver->packs; index++)
        if (enters(f, index))
            reflect(f, index);
    const pack *emission = packs_of(sl_emission(f->solver, f->index, f->axis));
    double density = 0;
    if (f->boundary.type == ESBGK_INLET || f->boundary.type == ESBGK_OUTLET) {
        emit_open(f, flags, scratch);
    } else if (f->boundary.type == ESBGK_RESERVOIR) {
        emit(f, emission, continues_gas(f) ? 2 : 1);
    } else if (specular_share(f) < 1) {
        density = wall_density(f, emission);
        emit(f, emission, density);
    }
    return density;
}

/* Across a narrow gap each face sees the other's ghosts: alternate until both have settled. */
static inline void fill_gap(const face ends[2], sl_crossing flags[2], pack *scratch) {
    const esbgk_solver *solver = ends->solver;
    const int depth = solver->lines[ends->axis].depth[ends->level];
    for (int plane = 0; plane < solver->planes; plane++)
        for (int k = 0; k < depth; k++)
            *ghost(&ends[1], plane, k) = splat(0);
    double before = NAN;
    for (int round = 0; round < 100 * depth; round++) {
        const double density =
            fill_face(&ends[0], &flags[0], scratch) + fill_face(&ends[1], &flags[1], scratch);
        if (round * ends->cells >= depth && !(fabs(density - before) > 4e-16 * fabs(density)))
            return;
        before = density;
    }
}

static inline void add_crossing(const face *f, sl_crossing *crossing) {
    const esbgk_solver *solver = f->solver;
    const double coefficient = sl_foot_of(solver, f->level)->coefficient;
    for (int index = 0; index < solver->packs; index++) {
        const pack vx = packs_of(solver->velocity[ESBGK_X])[index];
        const pack vy = packs_of(solver->velocity[ESBGK_Y])[index];
        const pack mass = inflow(f, index, 0);
        pack energy = ((vx * vx + vy * vy) * mass + inflow(f, index, 1)) / 2;
        if (solver->distributions == 3)
            energy += inflow(f, index, 2);
        crossing->mass += coefficient * lane_sum(mass);
        crossing->momentum[ESBGK_X] += coefficient * lane_sum(vx * mass);
        crossing->momentum[ESBGK_Y] += coefficient * lane_sum(vy * mass);
        crossing->energy += coefficient * lane_sum(energy);
    }
}

/* A boundary across y meets gas that the shift along x has already moved. Puts those cells of an
 * edge's lines into `cells`, and returns the room that they took. */
static inline ptrdiff_t gather_shifted(face *f, const sl_edge *edge, int row, pack *cells) {
    const esbgk_solver *solver = f->solver;
    f->cell = cells;
    f->cell_step = edge->last - edge->first;
    f->cell_plane = f->cell_step * solver->lines[ESBGK_Y].depth[f->level];
    for (int index = 0; index < solver->packs; index++) {
        const int depth = sl_min(f->cells, sl_stencil_of(solver, f->level, ESBGK_Y, index)->reach);
        for (int plane = index * solver->distributions; plane < (index + 1) * solver->distributions;
             plane++)
            for (int k = 0; k < depth; k++)
                shift_row(solver, f->level, plane, row + f->inward * k, edge->first, edge->last,
                          cells + plane * f->cell_plane + k * f->cell_step);
    }
    return f->cell_plane * solver->planes;
}

/* Sets up the face of an edge's first line. Returns what is left of the scratch. */
static inline pack *open_face(face *f, const sl_edge *edge, int end, pack *scratch) {
    const esbgk_solver *solver = f->solver;
    const sl_lines *lines = &solver->lines[f->axis];
    const sl_span *span = &lines->spans[edge->span];
    const int place = end == 0 ? span->begin : span->end - 1;
    f->inward = end == 0 ? 1 : -1;
    f->index = span->boundary[end];
    f->cells = span->end - span->begin;
    f->narrow = f->cells < lines->depth[solver->config.order - 1];
    if (f->index < 0)
        return scratch;
    f->boundary = sl_boundary(&solver->config, f->index);
    f->ghost = (pack *)sl_ghost(solver, f->axis, f->level, 0, 0,
                                span->face[end] + edge->first - span->first);
    f->ghost_step = lines->face_count;
    f->ghost_plane = f->ghost_step * lines->depth[f->level];
    if (f->axis == ESBGK_Y)
        return scratch + gather_shifted(f, edge, place, scratch);
    f->cell = packs_of(sl_cell(solver, solver->level[f->level], place, edge->first));
    f->cell_step = f->inward;
    f->cell_plane = (ptrdiff_t)(solver->plane_stride / LANES);
    return scratch;
}

static inline void fill_line(const face ends[2], sl_crossing flags[2], pack *scratch) {
    if (ends->narrow)
        fill_gap(ends, flags, scratch);
    for (int end = 0; end < 2 && !ends->narrow; end++)
        if (ends[end].index >= 0)
            fill_face(&ends[end], &flags[end], scratch);
}

/* The older level goes first, so that the present one leaves the flags. */
static inline void fill_ghosts(const esbgk_solver *solver, int axis, const sl_edge *edge,
                               sl_crossing *crossings, void *scratch) {
    const sl_span *span = &solver->lines[axis].spans[edge->span];
    for (int level = solver->progress.levels - 1; level >= 0; level--) {
        face ends[2];
        pack *spare = scratch;
        for (int end = 0; end < 2; end++) {
            ends[end] =
                (face){.solver = solver, .level = level, .axis = axis, .opposite = &ends[1 - end]};
            spare = open_face(&ends[end], edge, end, spare);
        }
        for (int line = edge->first; line < edge->last; line++) {
            sl_crossing flags[2] = {0};
            fill_line(ends, flags, spare);
            for (int end = 0; end < 2; end++) {
                if (ends[end].index < 0)
                    continue;
                if (crossings) {
                    sl_crossing *crossing = &crossings[span->face[end] + line - span->first];
                    add_crossing(&ends[end], crossing);
                    crossing->reversed = flags[end].reversed;
                    crossing->supersonic = flags[end].supersonic;
                }
                ends[end].cell++; /* only edges across y have a next line */
                ends[end].ghost++;
            }
        }
    }
}

#endif
