/* Beside a steep front, interpolation undershoots, and a cell can stop being a gas. Such a cell, a
 * patient, takes what it lacks from the four cells beside it:
 *
 * 1. It cancels its negative values against their positive ones of the same velocity. What is
 *    left it hands to those of a higher pressure: back towards the front, where it came from.
 * 2. If that is not enough, it mixes with them, as little as cures it. This is repeated for as long
 *    as it makes patients of others.
 *
 * Then it collides. Each value is conserved by itself, and so are mass, momentum and energy. With
 * the negative values of every cell held to a fraction of its mass, nothing can grow without bound.
 * The amounts rise from zero with the cell's severity, so a flow that needs repairs can settle.
 *
 * A part decides for the cells next to it too, from the values alone, and changes only its own.
 * So the result does not depend on the cuts. */
#include "scheme/emission.h"
#include "scheme/gaussian.h"
#include "solver.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SIDES = 4, CHUNK = 32, CANCELLING_ROUNDS = 8, ROUNDS = 32, BISECTIONS = 60 };

#define LEAST_MIXING 1e-30
#define MIXING_MARGIN 1.01 /* lest rounding leave the cell a patient */

/* A cell that stays no gas ends the run if it holds this fraction of the case's greatest density.
 * Less is the noise that a gas leaves when it drains away, with no gas beside it to mix with. */
#define HARMLESS_DENSITY 0.01

typedef struct {
    sl_sums sums;
    double severity;
    bool known; /* both are of the cell's present values */
    bool waits; /* for its collisions */
} finding;

typedef struct {
    int i, j;
    double fraction;            /* of its negative values that it cancels */
    double burden[SIDES];       /* the fraction of what is left that each neighbour takes */
    double mixing[SIDES];       /* the fraction that it exchanges with each neighbour */
    ptrdiff_t neighbour[SIDES]; /* the way to each in doubles, or zero where there is no gas */
    bool owned[SIDES + 1];      /* each neighbour, and the cell itself */
} patient;

typedef struct {
    esbgk_box box; /* the part and the cells next to it */
    bool cancelling;
    double limit; /* of the severity, in this round */
    double share; /* of a cell's value, the most that each cell beside it may take */
    double implicit_step;
    finding *findings; /* per cell of the window */
    patient *patients;
    int count;
    bool failed;
} repair;

static const int beside[SIDES][2] = {{-1, 0}, {1, 0}, {0, -1}, {0, 1}};

static finding *finding_at(const esbgk_solver *solver, const repair *r, int i, int j) {
    return &r->findings[sl_cell_index(&solver->grid, i, j)];
}

static finding *finding_beside(const esbgk_solver *solver, const repair *r, const patient *p,
                               int side) {
    return finding_at(solver, r, p->i + beside[side][0], p->j + beside[side][1]);
}

static void examine_row(const esbgk_solver *solver, void *context, int row, void *scratch) {
    (void)scratch;
    const sl_grid *grid = &solver->grid;
    const int j = grid->window.min[ESBGK_Y] + row;
    for (int i = grid->window.min[ESBGK_X]; i < grid->window.max[ESBGK_X]; i++) {
        finding *found = finding_at(solver, context, i, j);
        if (found->known || !grid->is_gas[sl_cell_index(grid, i, j)])
            continue;
        found->sums = sl_sums_at(solver, i, j, false);
        found->severity = sl_severity(grid, &found->sums, sl_content_of(grid, &found->sums));
        found->known = sl_holds(solver->config.part, i, j); /* another part may change the rest */
    }
}

static void add_sums(sl_sums *sums, double fraction, const sl_sums *more) {
    sl_add_sums(sums, fraction, more);
    sums->negative += fraction * more->negative;
}

static bool cures(const esbgk_solver *solver, const repair *r, sl_sums sums, double mixing,
                  const sl_sums *change) {
    add_sums(&sums, mixing, change);
    return sl_severity(&solver->grid, &sums, sl_content_of(&solver->grid, &sums)) <= r->limit;
}

/* The healthier a neighbour, the more the patient mixes with it. If that cannot cure it, it mixes
 * with all as much as it may. Both cells of a pair may be patients, so each has half a share.
 * A neighbour without mass has nothing to give, and would only carry the ailment into a vacuum. */
static void find_mixing(const esbgk_solver *solver, const repair *r, patient *p) {
    const sl_sums *own = &finding_at(solver, r, p->i, p->j)->sums;
    sl_sums change = {0};
    bool gives[SIDES];
    for (int side = 0; side < SIDES; side++) {
        gives[side] = p->neighbour[side] != 0 && finding_beside(solver, r, p, side)->sums.mass > 0;
        if (!gives[side])
            continue;
        const finding *other = finding_beside(solver, r, p, side);
        p->mixing[side] = fmax(0, 1 - other->severity / r->limit);
        add_sums(&change, p->mixing[side], &other->sums);
        add_sums(&change, -p->mixing[side], own);
    }
    double low = LEAST_MIXING, high = r->share / 2 / MIXING_MARGIN;
    const bool curable = cures(solver, r, *own, high, &change);
    for (int n = 0; n < BISECTIONS && curable; n++) {
        const double middle = sqrt(low * high);
        if (cures(solver, r, *own, middle, &change))
            high = middle;
        else
            low = middle;
    }
    for (int side = 0; side < SIDES; side++)
        p->mixing[side] = MIXING_MARGIN * high * (curable ? p->mixing[side] : gives[side]);
}

/* Three times the pressure, or zero in what is no gas. */
static double heat_of(const finding *cell) {
    const sl_sums *s = &cell->sums;
    return cell->severity < INFINITY && s->mass > 0
               ? fmax(0, s->xx + s->yy + s->zz - (s->x * s->x + s->y * s->y) / s->mass)
               : 0;
}

/* It cancels what just cures it. With more, it would be a patient in every other step, and the flow
 * would not settle. */
static void find_burdens(const esbgk_solver *solver, const repair *r, patient *p) {
    const finding *own = finding_at(solver, r, p->i, p->j);
    double all = heat_of(own);
    p->fraction = 1 - r->limit / own->severity;
    for (int side = 0; side < SIDES; side++)
        if (p->neighbour[side] != 0)
            all += p->burden[side] =
                fmax(0, heat_of(finding_beside(solver, r, p, side)) - heat_of(own));
    for (int side = 0; side < SIDES && all > 0; side++)
        p->burden[side] /= all;
}

static patient admit(const esbgk_solver *solver, const repair *r, int i, int j) {
    const sl_grid *grid = &solver->grid;
    patient p = {.i = i, .j = j, .owned[SIDES] = sl_holds(solver->config.part, i, j)};
    for (int side = 0; side < SIDES; side++) {
        const int x = i + beside[side][0], y = j + beside[side][1];
        if (!sl_holds(grid->window, x, y) || !grid->is_gas[sl_cell_index(grid, x, y)])
            continue;
        p.neighbour[side] =
            sl_cell(solver, solver->level[0], x, y) - sl_cell(solver, solver->level[0], i, j);
        p.owned[side] = sl_holds(solver->config.part, x, y);
    }
    if (r->cancelling)
        find_burdens(solver, r, &p);
    else
        find_mixing(solver, r, &p);
    return p;
}

/* Lists the cells that need repair, row by row. Returns how many of them are owned. */
static int list_patients(const esbgk_solver *solver, repair *r) {
    int owned = 0;
    sl_parallel(solver, sl_extent(solver->grid.window, ESBGK_Y), examine_row, r);
    r->count = 0;
    for (int j = r->box.min[ESBGK_Y]; j < r->box.max[ESBGK_Y]; j++)
        for (int i = r->box.min[ESBGK_X]; i < r->box.max[ESBGK_X]; i++)
            if (finding_at(solver, r, i, j)->severity > r->limit) {
                r->patients[r->count] = admit(solver, r, i, j);
                owned += r->patients[r->count++].owned[SIDES];
            }
    return owned;
}

/* What a patient takes from each neighbour, for some of its values. */
typedef double takings[SIDES][CHUNK];

static void decide_mixing(const patient *p, const double *cell, int count, takings taken) {
    for (int side = 0; side < SIDES; side++)
#pragma omp simd
        for (int k = 0; k < count; k++)
            taken[side][k] = p->mixing[side] * (cell[p->neighbour[side] + k] - cell[k]);
}

/* A missing neighbour stands for the cell itself, which has nothing to spare where it lacks. */
static void decide_cancelling(const repair *r, const patient *p, const double *cell, int count,
                              takings taken) {
    for (int side = 0; side < SIDES; side++)
        memset(taken[side], 0, (size_t)count * sizeof(double));
    for (int k = 0; k < count; k++) {
        if (cell[k] >= 0)
            continue;
        double spare[SIDES];
        for (int side = 0; side < SIDES; side++)
            spare[side] = cell[p->neighbour[side] + k] > 0 ? cell[p->neighbour[side] + k] : 0;
        const double all = (spare[0] + spare[1]) + (spare[2] + spare[3]);
        const double lack = -p->fraction * cell[k];
        const double share = lack < r->share * all ? lack / all : r->share;
        const double left = lack < r->share * all ? 0 : lack - share * all;
        for (int side = 0; side < SIDES; side++)
            taken[side][k] = share * spare[side] + p->burden[side] * left;
    }
}

static void take(const patient *p, double *cell, int count, takings taken) {
    for (int side = 0; side < SIDES; side++) {
        if (!p->owned[side])
            continue;
#pragma omp simd
        for (int k = 0; k < count; k++)
            cell[p->neighbour[side] + k] -= taken[side][k];
    }
    if (!p->owned[SIDES])
        return;
#pragma omp simd
    for (int k = 0; k < count; k++) {
        const double sum = (taken[0][k] + taken[1][k]) + (taken[2][k] + taken[3][k]);
        const double value = cell[k] + sum;
        cell[k] = fabs(value) < 1e-15 * sum ? 0 : value; /* rounding could leave it negative */
    }
}

/* Treats a few values of every patient: first decides on them all, and then changes them. */
static void treat_chunk(const esbgk_solver *solver, void *context, int index, void *scratch) {
    (void)scratch;
    repair *r = context;
    const int block = solver->layout.block, chunks = (block + CHUNK - 1) / CHUNK;
    const int first = index % chunks * CHUNK, count = sl_min(CHUNK, block - first);
    double *values =
        solver->level[0] + (size_t)(index / chunks) * solver->layout.plane_stride + first;
    takings *taken = malloc((size_t)r->count * sizeof *taken);
    if (!taken) {
#pragma omp atomic write
        r->failed = true;
        return;
    }
    for (int n = 0; n < r->count; n++) {
        const patient *p = &r->patients[n];
        const double *cell = sl_cell(solver, values, p->i, p->j);
        if (r->cancelling)
            decide_cancelling(r, p, cell, count, taken[n]);
        else
            decide_mixing(p, cell, count, taken[n]);
    }
    for (int n = 0; n < r->count; n++) {
        const patient *p = &r->patients[n];
        take(p, sl_cell(solver, values, p->i, p->j), count, taken[n]);
    }
    free(taken);
}

static bool is_mirror(const esbgk_solver *solver, const patient *p, int side) {
    const esbgk_config *config = &solver->config;
    const int axis = side / 2, cell[2] = {p->i, p->j};
    const int index = sl_boundary_at(config, axis, cell[1 - axis], cell[axis] + beside[side][axis]);
    if (index == SL_GAS)
        return false;
    const esbgk_boundary boundary = sl_boundary(config, index);
    return sl_specular_fraction(&boundary) == 1;
}

/* Behind a mirror lies the patient's own image. The mirror takes the momentum that this moves. */
static void cancel_with_image(const esbgk_solver *solver, const patient *p, int axis) {
    const int nx = solver->layout.points[ESBGK_X], ny = solver->layout.points[ESBGK_Y];
    double *cell = sl_cell(solver, solver->level[0], p->i, p->j);
    for (int d = 0; d < solver->grid.distributions; d++, cell += solver->layout.distribution_stride)
        for (int a = 0; a < nx; a++)
            for (int b = 0; b < ny; b++) {
                const int mirrored = axis == ESBGK_X ? (nx - 1 - a) * ny + b : a * ny + ny - 1 - b;
                double *value = cell + solver->place[a * ny + b],
                       *image = cell + solver->place[mirrored];
                if (*value >= 0 || *image <= 0)
                    continue;
                const double taken = fmin(-*value, *image) * p->fraction;
                *value += taken;
                *image -= taken;
            }
}

static void treat_patients(esbgk_solver *solver, repair *r) {
    const int chunks = (solver->layout.block + CHUNK - 1) / CHUNK;
    if (r->count > 0)
        sl_parallel(solver, solver->layout.planes * chunks, treat_chunk, r);
    for (const patient *p = r->patients; p < r->patients + r->count; p++) {
        finding_at(solver, r, p->i, p->j)->known = false;
        solver->repaired[sl_cell_index(&solver->grid, p->i, p->j)] = true;
        for (int side = 0; side < SIDES; side++)
            if (p->owned[side])
                finding_beside(solver, r, p, side)->known = false;
    }
}

static void share_halos(esbgk_solver *solver) {
    sl_start_halos(solver, 0);
    sl_finish_halos(solver, 0);
}

static void collide_row(const esbgk_solver *solver, void *context, int row, void *scratch) {
    const repair *r = context;
    const esbgk_box part = solver->config.part;
    for (int j = part.min[ESBGK_Y] + row, i = part.min[ESBGK_X]; i < part.max[ESBGK_X]; i++) {
        finding *found = finding_at(solver, r, i, j);
        if (!found->waits)
            continue;
        const sl_sums sums = sl_sums_at(solver, i, j, true);
        const sl_content content = sl_content_of(&solver->grid, &sums);
        sl_relaxation relaxation;
        const bool collided =
            content == SL_IS_GAS &&
            sl_solve_repaired(&solver->grid, &sums, r->implicit_step, &relaxation) &&
            solver->backend->relax(solver, sl_cell(solver, solver->level[0], i, j),
                                   solver->layout.plane_stride, &relaxation, SL_LARGEST_CORRECTION,
                                   scratch);
        solver->keep[sl_cell_index(&solver->grid, i, j)] = collided ? relaxation.keep : 1;
        found->waits = content == SL_IS_GAS && !collided;
    }
}

static void collide_patients(esbgk_solver *solver, repair *r, size_t cells) {
    double uncollided = 0;
    sl_parallel(solver, sl_extent(solver->config.part, ESBGK_Y), collide_row, r);
    for (size_t index = 0; index < cells; index++)
        uncollided += r->findings[index].waits;
    sl_sum_over_parts(solver, &uncollided, 1);
    solver->progress.uncollided_cells += (long)uncollided;
    share_halos(solver);
}

static void begin_treatment(esbgk_solver *solver, const repair *r) {
    for (const patient *p = r->patients; p < r->patients + r->count; p++) {
        finding_at(solver, r, p->i, p->j)->waits =
            p->owned[SIDES] && solver->keep[sl_cell_index(&solver->grid, p->i, p->j)] == 1;
        for (int side = 0; side < SIDES && p->owned[SIDES]; side++)
            if (is_mirror(solver, p, side))
                cancel_with_image(solver, p, side / 2);
    }
    share_halos(solver);
}

/* The first owned patient that is still no gas, and matters. */
static long first_incurable(const esbgk_solver *solver, const repair *r) {
    for (const patient *p = r->patients; p < r->patients + r->count; p++) {
        const finding *found = finding_at(solver, r, p->i, p->j);
        if (p->owned[SIDES] && found->severity == INFINITY &&
            found->sums.negative > HARMLESS_DENSITY * solver->envelope.density[1])
            return (long)p->j * solver->config.cells[ESBGK_X] + p->i;
    }
    return LONG_MAX;
}

/* The limit rises from round to round, so that a cell just cured has something to spare. */
static void treat_in_rounds(esbgk_solver *solver, repair *r) {
    for (int round = 0; round <= ROUNDS; round++) {
        r->cancelling = round < CANCELLING_ROUNDS;
        r->limit = 1 + round / 4.0;
        double found[2] = {list_patients(solver, r), r->failed};
        sl_sum_over_parts(solver, found, 2);
        if (found[0] == 0 || found[1] > 0 || round == ROUNDS)
            return;
        if (round == 0) {
            solver->progress.repaired_cells += (long)found[0];
            begin_treatment(solver, r);
        }
        treat_patients(solver, r);
        share_halos(solver);
    }
}

bool sl_repair(esbgk_solver *solver, double implicit_step, long *incurable) {
    const esbgk_config *config = &solver->config;
    const esbgk_box window = solver->grid.window;
    const size_t cells = sl_cell_count(window);
    const bool plane = sl_is_active(config, ESBGK_X) && sl_is_active(config, ESBGK_Y);
    repair r = {.share = plane ? 0.25 : 0.5,
                .implicit_step = implicit_step,
                .findings = calloc(cells, sizeof(finding)),
                .patients = malloc(cells * sizeof(patient))};
    for (int axis = 0; axis < 2; axis++) {
        r.box.min[axis] = sl_max(config->part.min[axis] - 1, window.min[axis]);
        r.box.max[axis] = sl_min(config->part.max[axis] + 1, window.max[axis]);
    }
    r.failed = !r.findings || !r.patients;
    if (!sl_in_any_part(solver, r.failed) && !r.failed) {
        treat_in_rounds(solver, &r);
        *incurable = first_incurable(solver, &r);
        collide_patients(solver, &r, cells);
    }
    free(r.findings);
    free(r.patients);
    return !sl_in_any_part(solver, r.failed);
}
