/* The reference back end: each formula as a plain loop, one velocity at a time. The tests hold the
 * vector back ends equal to it. */
#include "lanes/gaussian.h"
#include "lanes/ghosts.h"
#include "lanes/sweep.h"

/* ---- Transport ---- */

/* One grid line of one plane. */
typedef struct {
    const esbgk_solver *solver;
    int level, plane, axis;
    const sl_span *span;
    int line;
    const double *first; /* the span's first cell */
    int stride;
} grid_line;

static double value_at(const grid_line *l, int place) {
    const sl_span *span = l->span;
    if (place >= span->begin && place < span->end)
        return l->first[(ptrdiff_t)(place - span->begin) * l->stride];
    const int end = place >= span->end, depth = end ? place - span->end : span->begin - 1 - place;
    return *sl_ghost(l->solver, l->axis, l->level, l->plane, depth,
                     span->face[end] + l->line - span->first);
}

/* What the limiter changes in the flux through the face downwind of a cell. The cubic moves whole
 * cells, and a part of the next with a slope; Leonard's bounds on that slope let no new extremum
 * arise. A boundary's own face stays as it is, since its mass balance rests on it. */
static double flux_limit(const grid_line *l, int place, int direction) {
    const esbgk_solver *solver = l->solver;
    const double speed = fabs(solver->velocity[l->axis][l->plane / solver->distributions]);
    const double shift = speed * ((l->level + 1) * solver->config.time_step /
                                  sl_cell_width(&solver->config, l->axis));
    const double part = shift - floor(shift);
    const int next = place + direction, cut = place - direction * (int)shift;
    const int face = sl_max(place, next);
    if ((face == l->span->begin && l->span->boundary[0] >= 0) ||
        (face == l->span->end && l->span->boundary[1] >= 0))
        return 0;
    const double behind = value_at(l, cut) - value_at(l, cut - direction);
    const double ahead = value_at(l, cut + direction) - value_at(l, cut);
    const double cubic = part * (1 - part) * ((2 - part) * ahead + (1 + part) * behind) / 6;
    const double bound = fmin((1 - part) * fabs(behind), part * fabs(ahead));
    return (behind * ahead > 0 ? copysign(fmin(fabs(cubic), bound), cubic) : 0) - cubic;
}

/* The value at the foot of the characteristic through a cell. */
static double interpolate(const grid_line *l, int place) {
    const esbgk_solver *solver = l->solver;
    const int index = l->plane / solver->distributions;
    const int direction = sl_direction(solver, index, l->axis);
    const sl_stencil *stencil = sl_stencil_of(solver, l->level, l->axis, index);
    double value = 0;
    for (int u = stencil->near; u <= stencil->reach; u++)
        value += stencil->weight[u - stencil->near] * value_at(l, place - direction * u);
    if (solver->config.limiter && solver->config.order == 2 && stencil->reach > 0)
        value += (l->axis == ESBGK_Y ? sl_foot_of(solver, l->level)->coefficient : 1) *
                 (flux_limit(l, place - direction, direction) - flux_limit(l, place, direction));
    return value;
}

static void shift_row(const esbgk_solver *solver, int level, int plane, int row, int from, int to,
                      double *out) {
    double *values = solver->level[level] + (size_t)plane * solver->plane_stride;
    for (const sl_span *span = sl_row_spans(solver, row); span < sl_row_spans(solver, row + 1);
         span++) {
        const grid_line line = {
            solver, level, plane, ESBGK_X, span, row, sl_cell(solver, values, span->begin, row), 1};
        for (int i = sl_max(span->begin, from); i < sl_min(span->end, to); i++)
            out[i - from] = interpolate(&line, i);
    }
}

/* A shift along x and then along y; away from boundaries that is the bicubic interpolation. */
static void transport(const esbgk_solver *solver, int plane, void *scratch) {
    const int left = solver->config.part.min[ESBGK_X], bottom = solver->stored.min[ESBGK_Y];
    const int width = sl_extent(solver->config.part, ESBGK_X);
    const int height = sl_extent(solver->stored, ESBGK_Y);
    double *const shifted[2] = {scratch, (double *)scratch + width * height};
    const int levels = solver->progress.levels == 1 ? 1 : 2;
    for (int level = 0; level < levels; level++)
        for (int j = 0; j < height; j++)
            shift_row(solver, level, plane, bottom + j, left, left + width,
                      shifted[level] + j * width);

    double *out = sl_oldest_level(solver) + (size_t)plane * solver->plane_stride;
    const sl_lines *columns = &solver->lines[ESBGK_Y];
    for (const sl_span *span = columns->spans; span < columns->spans + columns->span_count; span++)
        for (int j = sl_max(span->begin, solver->config.part.min[ESBGK_Y]);
             j < sl_min(span->end, solver->config.part.max[ESBGK_Y]); j++)
            for (int i = span->first; i < span->last; i++) {
                double value = 0;
                for (int level = 0; level < levels; level++) {
                    const double *first =
                        shifted[level] + (span->begin - bottom) * width + i - left;
                    const grid_line line = {solver, level, plane, ESBGK_Y, span, i, first, width};
                    value += interpolate(&line, j);
                }
                *sl_cell(solver, out, i, j) = value;
            }
}

/* ---- Collisions ---- */

static void sum(const esbgk_solver *solver, sl_cells cells, bool energy_flux, sl_sums *sums) {
    (void)energy_flux;
    for (int cell = 0; cell < cells.count; cell++) {
        sl_sums s = {0};
        for (int node = 0; node < solver->packs; node++) {
            const double *f =
                cells.values + cell + (size_t)(node * solver->distributions) * cells.plane_stride;
            const double f1 = f[0], f2 = f[cells.plane_stride];
            const double f3 = solver->distributions == 3 ? f[2 * cells.plane_stride] : 0;
            const double vx = solver->velocity[ESBGK_X][node], vy = solver->velocity[ESBGK_Y][node];
            const double energy = ((vx * vx + vy * vy) * f1 + f2) / 2 + f3;
            s.mass += f1;
            s.x += vx * f1;
            s.y += vy * f1;
            s.xx += vx * vx * f1;
            s.xy += vx * vy * f1;
            s.yy += vy * vy * f1;
            s.zz += f2;
            s.internal += f3;
            s.energy_flux[ESBGK_X] += vx * energy;
            s.energy_flux[ESBGK_Y] += vy * energy;
        }
        sums[cell] = s;
    }
}

static double xi(const esbgk_solver *solver, const gaussians *g, int axis, int node) {
    return g->scale * solver->velocity[axis][node] - g->centre[axis];
}

static double quadratic(const double c[BASIS], double x, double y) {
    return c[0] + c[1] * x + c[2] * y + c[3] * x * x + c[4] * x * y + c[5] * y * y;
}

static void sample(const esbgk_solver *solver, gaussians *g, int cell, double *values) {
    (void)cell;
    const int degree = g->skewed ? 5 : 4;
    memset(g->moment, 0, sizeof g->moment);
    for (int node = 0; node < solver->packs; node++) {
        const double x = xi(solver, g, ESBGK_X, node), y = xi(solver, g, ESBGK_Y, node);
        values[node] =
            solver->weight[node] * exp(fmax(quadratic(g->exponent, x, y), LOWEST_EXPONENT));
        double x_term = values[node];
        for (int a = 0; a <= degree; a++) {
            double term = x_term;
            for (int b = 0; a + b <= degree; b++) {
                g->moment[a][b] += term;
                term *= y;
            }
            x_term *= x;
        }
    }
}

static void update(const esbgk_solver *solver, const gaussians *g, int cell, const double *values,
                   const sl_relaxation *plan, double *f, size_t plane_stride) {
    (void)cell;
    for (int node = 0; node < solver->packs; node++) {
        const double x = xi(solver, g, ESBGK_X, node), y = xi(solver, g, ESBGK_Y, node);
        const double skew = g->skewed ? g->skew[ESBGK_X] * x + g->skew[ESBGK_Y] * y : 0;
        const double skew_mean = g->skewed ? g->skew_mean : 0;
        const double g1 = values[node] * (quadratic(g->factor, x, y) + skew * (x * x + y * y - 4));
        const double gaussian[3] = {
            g1, plan->covariance.zz * (g1 + 2 * values[node] * (skew - skew_mean)),
            plan->internal_energy * g1};
        for (int d = 0; d < sl_min(solver->distributions, 3); d++) {
            double *value = f + (size_t)(node * solver->distributions + d) * plane_stride;
            *value = plan->keep * *value + gaussian[d];
        }
    }
}

const sl_backend sl_plain = {.lanes = LANES,
                             .fill_ghosts = fill_ghosts,
                             .transport = transport,
                             .sum = sum,
                             .relax = relax,
                             .sweep = sweep};
