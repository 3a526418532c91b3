/* The ghost cells behind the boundaries. scheme/boundaries.c has the method. */
#include "loops.h"
#include "scheme/emission.h"
#include "scheme/gaussian.h"

/* One end of a span of one level. Cell 0 and ghost 0 touch the face. */
typedef struct line_end {
    const esbgk_solver *solver;
    sl_face *face;
    const sl_pack_stencil *stencils;
    int axis, level, end;
    sl_closure closure;
    double specular;
    const pack *cell, *emission;
    pack *ghost;
    ptrdiff_t cell_step, cell_plane, ghost_step, ghost_plane;
    ptrdiff_t next_line; /* from a cell to the one above */
    int cells;
    const struct line_end *opposite;
} line_end;

/* A pack that enters the gas, and its mirror image that arrives at the face. */
typedef struct {
    const pack *in, *out; /* in cell 0 */
    pack *in_ghost, *out_ghost;
    ptrdiff_t in_packed, out_packed; /* in a cell whose planes follow one another */
    const pack *crossing;            /* [u], from -1 */
    const sl_pack_stencil *stencil;
    int reach;
    pack normal, along; /* its speed towards the gas, and its velocity along the face */
} pair;

/* The pairs are those of each tile (a, b) and each `sign` of the velocity along the face. */
SPECIALISED pair pair_at(const line_end *e, int a, int b, int sign, const int distributions) {
    const sl_layout *layout = &e->solver->layout;
    const sl_fast *fast = e->solver->own;
    const bool x = e->axis == ESBGK_X;
    const int tile = a * layout->packs[ESBGK_Y] + b, tiles = layout->planes / 2;
    const int in_plane = tile + (x ? sign : e->end) * tiles;
    const int out_plane = tile + (x ? sign : 1 - e->end) * tiles;
    const int in = (x ? e->end : sign) * distributions,
              out = (x ? 1 - e->end : sign) * distributions;
    const sl_pack_stencil *stencil = &e->stencils[x ? a : b];
    const pack along = packs_of(fast->lines[1 - e->axis].speed)[x ? b : a];
    return (pair){.in = e->cell + in_plane * e->cell_plane + in,
                  .out = e->cell + out_plane * e->cell_plane + out,
                  .in_ghost = e->ghost + in_plane * e->ghost_plane + in,
                  .out_ghost = e->ghost + out_plane * e->ghost_plane + out,
                  .in_packed = in_plane * 2 * distributions + in,
                  .out_packed = out_plane * 2 * distributions + out,
                  .crossing = packs_of(stencil->crossing) + 1,
                  .stencil = stencil,
                  .reach = stencil->farthest,
                  .normal = packs_of(fast->lines[e->axis].speed)[x ? a : b],
                  .along = sign ? -along : along};
}

#define EACH_PAIR(e, a, b, sign)                                                                   \
    for (int(a) = 0; (a) < (e)->solver->layout.packs[ESBGK_X]; (a)++)                              \
        for (int(b) = 0; (b) < (e)->solver->layout.packs[ESBGK_Y]; (b)++)                          \
            for (int(sign) = 0; (sign) < 2; (sign)++)

/* The arriving gas k cells from the face. Past a narrow gap, that is a ghost of the other face. */
SPECIALISED const pack *arriving(const line_end *e, const pair *p, int k) {
    if (e->closure == SL_HOLD && k >= e->cells)
        return e->opposite->ghost + (p->out_ghost - e->ghost) + (k - e->cells) * e->ghost_step;
    return p->out + k * e->cell_step;
}

/* What crosses the face in a step: of one distribution, into the gas and out of it. */
SPECIALISED pack entering(const line_end *e, const pair *p, int d) {
    pack sum = p->crossing[-1] * p->in[d];
    for (int u = 0; u < p->reach; u++)
        sum = fused(p->crossing[u], p->in_ghost[u * e->ghost_step + d], sum);
    return sum;
}

SPECIALISED pack leaving(const line_end *e, const pair *p, int d) {
    pack sum = p->crossing[-1] * p->out_ghost[d];
    for (int u = 0; u < p->reach; u++)
        sum = fused(p->crossing[u], arriving(e, p, u)[d], sum);
    return sum;
}

/* What enters if all ghosts are one. */
SPECIALISED pack ghost_flux(const pair *p) {
    return *packs_of(p->stencil->shift) - p->crossing[-1];
}

/* What the ghosts gain per unit of emission. */
SPECIALISED pack emission_gain(const line_end *e, const pair *p) {
    if (e->closure == SL_MATCH_FLUX)
        return *packs_of(p->stencil->shift) / ghost_flux(p);
    return splat(e->closure == SL_CONTINUE ? 2 : 1);
}

/* The planes of a face lie far apart, where the processor would not look ahead by itself. */
SPECIALISED void ask_for_next_face(const line_end *e, const pair *p, const int distributions) {
    prefetch(p->out_ghost + 2 * distributions, distributions);
    for (int k = 0; k < p->reach; k++) {
        prefetch(p->in_ghost + k * e->ghost_step + 2 * distributions, distributions);
        if (e->axis == ESBGK_X) {
            prefetch(p->in + k * e->cell_step + e->next_line, distributions);
            prefetch(p->out + k * e->cell_step + e->next_line, distributions);
        }
    }
}

/* Fills the ghosts of a pair, but for the emitted gas. */
SPECIALISED void reflect(const line_end *e, const pair *p, const int distributions) {
    ask_for_next_face(e, p, distributions);
#pragma GCC unroll 3
    for (int d = 0; d < distributions; d++)
        p->out_ghost[d] = e->closure != SL_HOLD ? 2 * p->out[d] - p->out[e->cell_step + d]
                          : e->specular == 1    ? p->in[d]
                                                : p->out[d];
    for (int k = 0; k < p->reach; k++)
#pragma GCC unroll 3
        for (int d = 0; d < distributions; d++)
            p->in_ghost[k * e->ghost_step + d] = e->closure == SL_CONTINUE
                                                     ? -p->in[k * e->cell_step + d]
                                                     : e->specular * arriving(e, p, k)[d];
    for (int d = 0; d < distributions && e->closure == SL_MATCH_FLUX; d++) {
        const pack shift = (e->specular * leaving(e, p, d) - entering(e, p, d)) / ghost_flux(p);
        for (int k = 0; k < p->reach; k++)
            p->in_ghost[k * e->ghost_step + d] += shift;
    }
}

typedef struct {
    double mass, energy; /* towards the gas; the energy in the frame of the wall */
} transfer;

/* What the crossing gas carries, or else what `emission` would. */
static transfer transfer_of(const line_end *e, const pack *emission) {
    const int distributions = e->solver->layout.distributions;
    pack mass = {0}, energy = {0};
    EACH_PAIR(e, a, b, sign) {
        const pair p = pair_at(e, a, b, sign, distributions);
        const pack slip = p.along - e->face->values.velocity[1 - e->axis];
        for (int d = 0; d < distributions; d++) {
            const pack net = emission
                                 ? emission_gain(e, &p) * ghost_flux(&p) * emission[p.in_packed + d]
                                 : entering(e, &p, d) - leaving(e, &p, d);
            mass += d == SL_F1 ? net : splat(0);
            energy += net * (d == SL_F1 ? (p.normal * p.normal + slip * slip) / 2
                                        : splat(d == SL_F2 ? 0.5 : 1));
        }
    }
    return (transfer){lane_sum(mass), lane_sum(energy)};
}

static int packs_in_cell(const line_end *e) {
    return e->solver->layout.planes * 2 * e->solver->layout.distributions;
}

static bool write_emission(const line_end *e, const sl_relaxation *gas, pack *cell) {
    memset(cell, 0, (size_t)packs_in_cell(e) * sizeof(pack));
    return e->solver->backend->relax(e->solver, (double *)cell, (size_t)e->solver->layout.block,
                                     gas, SL_LARGEST_CORRECTION, cell + packs_in_cell(e));
}

/* Writes the wall's Maxwellian that returns the mass with the given heat flux, and returns its
 * density; NaN if the velocity grid carries none that does. */
static double find_heated_emission(const line_end *e, pack *cell) {
    const sl_grid *grid = &e->solver->grid;
    const double time = (e->level + 1) * e->solver->config.time_step;
    const double heat = e->face->values.heat_flux * time / sl_cell_width(grid->config, e->axis);
    const transfer so_far = transfer_of(e, NULL);
    const double wanted = sl_attainable_energy(grid, (so_far.energy - heat) / so_far.mass);
    double aim = wanted, miss = wanted, temperature = 0, density = NAN;
    if (!(so_far.mass < -grid->vacuum))
        return NAN;
    for (int i = 0; i < SL_MAX_WALL_CORRECTIONS && fabs(miss) > SL_WALL_TOLERANCE * wanted; i++) {
        sl_relaxation gas;
        temperature = sl_emitting_temperature(grid, aim);
        if (!sl_own_emission(grid, &e->face->values, e->axis, temperature, &gas) ||
            !write_emission(e, &gas, cell))
            return NAN;
        const transfer emitted = transfer_of(e, cell);
        density = -so_far.mass / emitted.mass;
        miss = wanted - emitted.energy / emitted.mass;
        aim += miss;
    }
    e->face->temperature = temperature;
    return density;
}

/* The same for a face whose emission depends on the gas beside it. */
static double find_emission(const line_end *e, pack *cell) {
    const esbgk_boundary_type type = e->face->values.type;
    if (type == ESBGK_WALL)
        return find_heated_emission(e, cell);
    sl_sums inside;
    sl_relaxation gas;
    sl_sum_packs(e->solver, (const double *)e->cell, (size_t)e->cell_plane * LANES, 0, false,
                 &inside);
    return sl_open_emission(&e->solver->grid, e->face, e->axis, sl_inward(e->end), &inside, &gas) &&
                   write_emission(e, &gas, cell)
               ? 1
               : NAN;
}

/* Returns the factor of the emission: for a wall, the density that lets no mass through. */
SPECIALISED double close_end(const line_end *place, pack *scratch, const int distributions) {
    const line_end copy = *place; /* no store to a ghost can change a local */
    const line_end *e = &copy;
    const esbgk_boundary *values = &e->face->values;
    const pack *emission = e->emission;
    const bool wall = values->type == ESBGK_WALL && emission;
    pack missing = {0}, unit = {0};
    EACH_PAIR(e, a, b, sign) {
        const pair p = pair_at(e, a, b, sign, distributions);
        reflect(e, &p, distributions);
        if (wall) {
            missing += leaving(e, &p, SL_F1) - entering(e, &p, SL_F1);
            unit = fused(emission_gain(e, &p) * ghost_flux(&p), emission[p.in_packed], unit);
        }
    }
    e->face->temperature = values->temperature;
    if (!emission)
        return 0;
    const bool follows = wall ? values->has_heat_flux : values->type != ESBGK_RESERVOIR;
    double factor = follows ? find_emission(place, scratch) : NAN;
    if (isnan(factor))
        factor = wall ? lane_sum(missing) / lane_sum(unit) : 1;
    else
        emission = scratch;
    EACH_PAIR(e, a, b, sign) {
        const pair p = pair_at(e, a, b, sign, distributions);
        const pack gain = factor * emission_gain(e, &p);
        for (int k = 0; k < p.reach; k++)
#pragma GCC unroll 3
            for (int d = 0; d < distributions; d++)
                p.in_ghost[k * e->ghost_step + d] =
                    fused(gain, emission[p.in_packed + d], p.in_ghost[k * e->ghost_step + d]);
    }
    return factor;
}

/* A diffuse wall or a reservoir at second order, the usual case, needs only two plain passes: one
 * for the wall's density, and one that writes each ghost once. */
SPECIALISED double continue_end(const line_end *place, const int axis, const int distributions) {
    line_end copy = *place;
    copy.axis = axis;
    const line_end *e = &copy;
    const ptrdiff_t step = e->cell_step;
    pack missing = {0}, unit = {0};
    EACH_PAIR(e, a, b, sign) {
        const pair p = pair_at(e, a, b, sign, distributions);
        pack net = p.crossing[-1] * (2 * p.out[0] - p.out[step] - p.in[0]);
        for (int u = 0; u < p.reach; u++)
            net = fused(p.crossing[u], p.out[u * step] + p.in[u * step], net);
        missing += net;
        unit = fused(ghost_flux(&p), e->emission[p.in_packed], unit);
        ask_for_next_face(e, &p, distributions);
    }
    const double twice =
        e->face->values.type == ESBGK_WALL ? lane_sum(missing) / lane_sum(unit) : 2;
    EACH_PAIR(e, a, b, sign) {
        const pair p = pair_at(e, a, b, sign, distributions);
        pack emitted[SL_MAX_DISTRIBUTIONS];
#pragma GCC unroll 3
        for (int d = 0; d < distributions; d++) {
            emitted[d] = twice * e->emission[p.in_packed + d];
            p.out_ghost[d] = 2 * p.out[d] - p.out[step + d];
        }
        for (int k = 0; k < p.reach; k++)
#pragma GCC unroll 3
            for (int d = 0; d < distributions; d++)
                p.in_ghost[k * e->ghost_step + d] = emitted[d] - p.in[k * step + d];
    }
    e->face->temperature = e->face->values.temperature;
    return twice / 2;
}

static double fill_end(const line_end *e, pack *scratch) {
    const int distributions = e->solver->layout.distributions;
    if (e->closure != SL_CONTINUE || !e->emission || e->face->values.has_heat_flux)
        return WITH_DISTRIBUTIONS(distributions, close_end, e, scratch);
    return e->axis == ESBGK_X ? WITH_DISTRIBUTIONS(distributions, continue_end, e, ESBGK_X)
                              : WITH_DISTRIBUTIONS(distributions, continue_end, e, ESBGK_Y);
}

/* Across a narrow gap each face sees the other's ghosts: alternate until both have settled. */
static void fill_gap(const line_end ends[2], int depth, pack *scratch) {
    const sl_layout *layout = &ends->solver->layout;
    for (int plane = 0; plane < layout->planes; plane++)
        for (int k = 0; k < depth; k++)
            memset(ends[1].ghost + plane * ends->ghost_plane + k * ends->ghost_step, 0,
                   (size_t)layout->block * sizeof(double));
    double before = NAN;
    for (int round = 0; round < 100 * depth; round++) {
        const double first = fill_end(&ends[0], scratch),
                     both = first + fill_end(&ends[1], scratch);
        if (round * ends->cells >= depth && !(fabs(both - before) > 4e-16 * fabs(both)))
            return;
        before = both;
    }
}

/* The distribution at the face is what crosses it, over the distance that each velocity covers. */
static void measure(const line_end *e, pack *cell) {
    const sl_fast *fast = e->solver->own;
    const int distributions = e->solver->layout.distributions;
    EACH_PAIR(e, a, b, sign) {
        const pair p = pair_at(e, a, b, sign, distributions);
        const pack over_shift = 1 / *packs_of(p.stencil->shift);
        for (int d = 0; d < distributions; d++) {
            cell[p.in_packed + d] = entering(e, &p, d) * over_shift;
            cell[p.out_packed + d] = leaving(e, &p, d) * over_shift;
        }
    }
    sl_sums sums;
    sl_sum_packs(e->solver, (double *)cell, (size_t)e->solver->layout.block, 0, true, &sums);
    const double time = (e->level + 1) * fast->step.time_step;
    sl_add_sums(&e->face->gas, fast->step.coefficient[e->level] * time / fast->step.implicit_step,
                &sums);
}

static int row_beside(const line_end *e, sl_band edge) {
    const sl_span *span = ((const sl_fast *)e->solver->own)->lines[ESBGK_Y].order[edge.first];
    return e->end == 0 ? span->begin : span->end - 1;
}

/* A boundary across y meets gas that the shift along x has already moved. Shifts an edge's first
 * `rows` of one plane, to rows that lie `step` apart. */
static void shift_rows(const line_end *e, sl_band edge, const plane_view *view, int rows, pack *out,
                       ptrdiff_t step) {
    const int left = ((const sl_fast *)e->solver->own)->lines[ESBGK_Y].order[edge.first]->line;
    const ptrdiff_t plane_after_next = 2 * (ptrdiff_t)(e->solver->layout.plane_stride / LANES);
    for (int k = 0; k < rows; k++)
        sl_shift_row(view, row_beside(e, edge) + k * sl_inward(e->end), left, left + edge.count,
                     out + k * step, plane_after_next);
}

/* Puts an edge's shifted cells into `cells`, as [plane][depth][line]. Returns the room after them.
 */
static pack *gather_shifted(line_end *e, sl_band edge, int depth, pack *cells) {
    const sl_layout *layout = &e->solver->layout;
    e->cell = cells;
    e->cell_step = edge.count * 2 * layout->distributions;
    e->cell_plane = e->cell_step * depth;
    for (int plane = 0; plane < layout->planes; plane++) {
        const plane_view view = view_of(e->solver, e->level, plane);
        shift_rows(e, edge, &view, sl_min(e->cells, view.stencil[ESBGK_Y]->farthest),
                   cells + plane * e->cell_plane, e->cell_step);
    }
    return cells + layout->planes * e->cell_plane;
}

static bool is_mirror(const sl_lines *lines, sl_band edge, int end) {
    bool all = true;
    for (int slot = edge.first; slot < edge.first + edge.count; slot++) {
        const sl_face *face = &lines->order[slot]->face[end];
        all &= face->boundary != SL_GAS && face->values.type == ESBGK_SPECULAR;
    }
    return all;
}

/* The ghosts of a mirror across y are the shifted rows of the opposite plane, so those go straight
 * there. A plane that leaves the gas needs only one. */
static void fill_mirror(const line_end *e, sl_band edge) {
    const int planes = e->solver->layout.planes;
    for (int plane = 0; plane < planes; plane++) {
        const plane_view view = view_of(e->solver, e->level, plane);
        const plane_view image = view_of(e->solver, e->level, (plane + planes / 2) % planes);
        const bool image_enters = plane / (planes / 2) != e->end;
        shift_rows(e, edge, &view, image_enters ? view.stencil[ESBGK_Y]->farthest : 1,
                   (pack *)ghost_row(&image, edge, row_beside(e, edge) - sl_inward(e->end)),
                   e->ghost_step);
    }
}

/* Moves to the face of a slot, which is line n of its edge. */
static void choose_face(line_end *e, int slot, int n, const pack *shifted, bool narrow) {
    const esbgk_solver *solver = e->solver;
    const sl_lines *lines = &((const sl_fast *)solver->own)->lines[e->axis];
    sl_span *span = lines->order[slot];
    const int block = 2 * solver->layout.distributions, index = e->end * lines->slots + slot;
    e->face = &span->face[e->end];
    e->closure = sl_closure_of(&solver->config, &e->face->values, narrow);
    e->specular = sl_specular_fraction(&e->face->values);
    e->emission = packs_of(lines->emission[index]);
    e->ghost = (pack *)lines->ghost[e->level] + index * block;
    e->cell = e->axis == ESBGK_Y
                  ? shifted + n * block
                  : packs_of(sl_cell(solver, solver->level[e->level],
                                     e->end == 0 ? span->begin : span->end - 1, span->line));
}

static bool has_faces(const sl_lines *lines, sl_band edge, int end) {
    bool found = false;
    for (int slot = edge.first; slot < edge.first + edge.count; slot++)
        found |= lines->order[slot]->face[end].boundary != SL_GAS;
    return found;
}

/* Fills the ends first <= end <= last of an edge's spans: both at once only in a narrow gap. */
static void fill_ends(const esbgk_solver *solver, const sl_edge_job *job, sl_band edge, int level,
                      int first, int last, pack *scratch) {
    const sl_lines *lines = &((const sl_fast *)solver->own)->lines[job->axis];
    const sl_span *span = lines->order[edge.first];
    const int block = 2 * solver->layout.distributions;
    const pack *shifted[2] = {NULL, NULL};
    line_end ends[2];
    for (int end = first; end <= last; end++) {
        ends[end] = (line_end){.solver = solver,
                               .stencils = lines->stencil[level],
                               .axis = job->axis,
                               .level = level,
                               .end = end,
                               .cell_step = sl_inward(end) * block,
                               .cell_plane = (ptrdiff_t)(solver->layout.plane_stride / LANES),
                               .ghost_step = 2 * lines->slots * block,
                               .ghost_plane = (ptrdiff_t)(lines->ghost_plane[level] / LANES),
                               .next_line = sl_extent(solver->grid.window, ESBGK_X) * block,
                               .cells = span->end - span->begin,
                               .opposite = &ends[1 - end]};
        shifted[end] = scratch;
        if (job->axis == ESBGK_X)
            continue;
        if (first == last && !job->measure && is_mirror(lines, edge, end)) {
            fill_mirror(&ends[end], edge);
            return;
        }
        scratch = gather_shifted(&ends[end], edge, lines->depth[level], scratch);
    }
    for (int n = 0; n < edge.count; n++) {
        for (int end = first; end <= last; end++)
            choose_face(&ends[end], edge.first + n, n, shifted[end], first < last);
        if (ends[first].face->boundary == SL_GAS)
            continue;
        if (first < last)
            fill_gap(ends, lines->depth[level], scratch);
        else
            fill_end(&ends[first], scratch);
        for (int end = first; end <= last && job->measure; end++)
            measure(&ends[end], scratch);
    }
}

/* The older level goes first, so that the present one leaves the faces' flags. */
void sl_fill_edge(const esbgk_solver *solver, void *context, int index, void *scratch) {
    const sl_edge_job *job = context;
    const sl_fast *fast = solver->own;
    const sl_lines *lines = &fast->lines[job->axis];
    const sl_band edge = lines->edges[index];
    const bool narrow = sl_is_narrow(&solver->grid, job->axis, lines->order[edge.first]);
    for (int level = fast->step.levels - 1; level >= 0; level--)
        for (int end = 0; end < (narrow ? 1 : 2); end++)
            if (has_faces(lines, edge, end))
                fill_ends(solver, job, edge, level, end, narrow ? 1 : end, scratch);
}
