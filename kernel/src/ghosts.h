/* Boundaries lie on cell faces, and act through ghost cells, so that transport uses one stencil
 * everywhere. A wall's density makes the mass flux of that very stencil vanish. */
#ifndef SL_GHOSTS_H
#define SL_GHOSTS_H

#include "boundary.h"
#include "moments.h"
#include "pack.h"

/* How the ghosts of the entering molecules follow from what the boundary emits. */
typedef enum {
    /* They hold it. This keeps the first-order scheme non-negative, and a mirror exact. */
    HOLD,
    /* They continue the gas linearly through it: twice the emission, less the cell as far inside.
     */
    CONTINUE,
    /* They hold it, shifted so that each velocity's flux is exactly Maxwell's. CONTINUE would
     * amplify a wave at each partly specular reflection. */
    MATCH_FLUX
} closure;

/* One end of a grid line, seen from the boundary: cell 0 and ghost 0 touch the face. */
typedef struct face {
    const esbgk_solver *solver;
    int level, axis, inward, index;
    esbgk_boundary boundary;
    double specular; /* the share of molecules that it reflects */
    closure closure;
    const pack *cell;
    pack *ghost;
    ptrdiff_t cell_step, cell_plane, ghost_step, ghost_plane;
    int cells;
    bool narrow; /* a stencil reaches across the gap, into the ghosts of the opposite face */
    const struct face *opposite;
} face;

static inline void choose_closure(face *f) {
    const esbgk_boundary_type type = f->boundary.type;
    f->specular = type == ESBGK_SPECULAR ? 1
                  : type == ESBGK_WALL   ? f->boundary.specular_fraction
                                         : 0;
    if (f->solver->config.order == 1 || f->narrow || f->specular == 1 || type == ESBGK_INLET ||
        type == ESBGK_OUTLET)
        f->closure = HOLD;
    else
        f->closure = f->specular > 0 ? MATCH_FLUX : CONTINUE;
}

static inline pack *ghost(const face *f, int plane, int k) {
    return f->ghost + plane * f->ghost_plane + k * f->ghost_step;
}

static inline pack inner(const face *f, int plane, int k) {
    if (f->closure != CONTINUE && k >= f->cells) /* a narrow gap never continues */
        return *ghost(f->opposite, plane, k - f->cells);
    return f->cell[plane * f->cell_plane + k * f->cell_step];
}

/* A pack that enters the gas, and its mirror image that arrives at the face. */
typedef struct {
    int index;
    int in, out; /* their first planes */
    int reach;
    const pack *flux; /* [u], from -1 */
} pair;

/* There are packs / 2 of them. */
static inline pair pair_at(const face *f, int n) {
    const esbgk_solver *solver = f->solver;
    const int quarter = solver->packs / 4, second = n >= quarter, within = n - second * quarter;
    const int forward = within + second * (2 - f->axis) * quarter;
    const int backward = forward + (1 + f->axis) * quarter;
    const sl_stencil *stencil = &sl_foot_of(solver, f->level)->stencil[f->axis][within];
    const int index = f->inward > 0 ? forward : backward;
    return (pair){index, index * solver->distributions,
                  (forward + backward - index) * solver->distributions, stencil->reach,
                  packs_of(stencil->flux) + 1};
}

/* What crosses the face in a step: of one distribution, into the gas and out of it. */
static inline pack entering(const face *f, const pair *p, int d) {
    pack sum = p->flux[-1] * inner(f, p->in + d, 0);
    for (int u = 0; u < p->reach; u++)
        sum += p->flux[u] * *ghost(f, p->in + d, u);
    return sum;
}

static inline pack leaving(const face *f, const pair *p, int d) {
    pack sum = p->flux[-1] * *ghost(f, p->out + d, 0);
    for (int u = 0; u < p->reach; u++)
        sum += p->flux[u] * inner(f, p->out + d, u);
    return sum;
}

/* What enters if all ghosts are one. */
static inline pack ghost_flux(const pair *p) {
    pack sum = p->flux[0];
    for (int u = 1; u < p->reach; u++)
        sum += p->flux[u];
    return sum;
}

static inline void add_to_ghosts(const face *f, const pair *p, int d, pack value) {
    for (int k = 0; k < p->reach; k++)
        *ghost(f, p->in + d, k) += value;
}

/* Fills the ghosts of a pair, but for the emitted Maxwellian. */
SPECIALISED void reflect(const face *f, const pair *p, int d) {
    const int in = p->in + d, out = p->out + d;
    if (f->closure == HOLD)
        *ghost(f, out, 0) = inner(f, f->specular == 1 ? in : out, 0);
    else
        *ghost(f, out, 0) = 2 * inner(f, out, 0) - inner(f, out, 1);
    for (int k = 0; k < p->reach; k++)
        *ghost(f, in, k) =
            f->closure == CONTINUE ? -inner(f, in, k) : f->specular * inner(f, out, k);
    if (f->closure == MATCH_FLUX)
        add_to_ghosts(f, p, d,
                      (f->specular * leaving(f, p, d) - entering(f, p, d)) / ghost_flux(p));
}

/* What the ghosts gain per unit of emission. */
static inline pack emission_gain(const face *f, const pair *p) {
    if (f->closure == MATCH_FLUX)
        return 1 + p->flux[-1] / ghost_flux(p);
    return splat(f->closure == CONTINUE ? 2 : 1);
}

/* The density of the wall's Maxwellian that lets no mass through. */
SPECIALISED double wall_density(const face *f, const pack *emission) {
    pack missing = splat(0), unit = splat(0);
    for (int n = 0; n < f->solver->packs / 2; n++) {
        const pair p = pair_at(f, n);
        missing += leaving(f, &p, 0) - entering(f, &p, 0);
        unit += ghost_flux(&p) * emission_gain(f, &p) * emission[p.in];
    }
    return lane_sum(missing) / lane_sum(unit);
}

SPECIALISED void emit(const face *f, const pack *emission, double density) {
    for (int n = 0; n < f->solver->packs / 2; n++) {
        const pair p = pair_at(f, n);
        const pack gain = density * emission_gain(f, &p);
        for (int d = 0; d < f->solver->distributions; d++)
            add_to_ghosts(f, &p, d, gain * emission[p.in + d]);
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

/* The planes of a face lie far apart, where the processor would not look ahead by itself. */
SPECIALISED void fetch_pair(const face *f, const pair *p) {
    for (int d = 0; d < f->solver->distributions; d++) {
        prefetch(ghost(f, p->out + d, 0));
        for (int k = 0; k < p->reach; k++) {
            prefetch(ghost(f, p->in + d, k));
            prefetch(f->cell + (p->in + d) * f->cell_plane + k * f->cell_step);
            prefetch(f->cell + (p->out + d) * f->cell_plane + k * f->cell_step);
        }
    }
}

/* Returns the density of a wall's Maxwellian, and else zero. */
SPECIALISED double close_face(const face *place, closure kind, sl_crossing *flags, pack *scratch) {
    face copy = *place; /* no store to a ghost can change a local */
    copy.closure = kind;
    const face *f = &copy;
    for (int n = 0; n < f->solver->packs / 2; n++) {
        const pair p = pair_at(f, n), later = pair_at(f, sl_min(n + 2, f->solver->packs / 2 - 1));
        fetch_pair(f, &later);
        for (int d = 0; d < f->solver->distributions; d++)
            reflect(f, &p, d);
    }
    const pack *emission = packs_of(sl_emission(f->solver, f->index, f->axis));
    const bool wall = f->boundary.type == ESBGK_WALL && f->specular < 1;
    const double density = wall ? wall_density(f, emission) : 0;
    if (wall || f->boundary.type == ESBGK_RESERVOIR)
        emit(f, emission, wall ? density : 1);
    else if (sl_is_open(&f->boundary))
        emit_open(place, flags, scratch);
    return density;
}

/* The usual closure gets loops of its own, without the others' branches. */
static inline double fill_face(const face *f, sl_crossing *flags, pack *scratch) {
    return f->closure == CONTINUE ? close_face(f, CONTINUE, flags, scratch)
                                  : close_face(f, f->closure, flags, scratch);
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

static inline void add_crossing(const face *f, const sl_crossing *flags, sl_crossing *crossing) {
    const esbgk_solver *solver = f->solver;
    const double coefficient = sl_foot_of(solver, f->level)->coefficient;
    crossing->reversed = flags->reversed;
    crossing->supersonic = flags->supersonic;
    for (int n = 0; n < solver->packs / 2; n++) {
        const pair p = pair_at(f, n);
        const pack normal = packs_of(solver->velocity[f->axis])[p.index];
        const pack along = packs_of(solver->velocity[1 - f->axis])[p.index];
        const pack in = entering(f, &p, 0), out = leaving(f, &p, 0);
        pack energy = (normal * normal + along * along) * (in - out) / 2;
        for (int d = 1; d < solver->distributions; d++)
            energy += (d == 1 ? 0.5 : 1) * (entering(f, &p, d) - leaving(f, &p, d));
        crossing->mass += coefficient * lane_sum(in - out);
        crossing->momentum[f->axis] += coefficient * lane_sum(normal * (in + out));
        crossing->momentum[1 - f->axis] += coefficient * lane_sum(along * (in - out));
        crossing->energy += coefficient * lane_sum(energy);
    }
}

#endif
