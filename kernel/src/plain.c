/* The reference back end: each formula as a plain loop, one velocity at a time. The tests hold the
 * vector back ends equal to it. */
#include "gaussian.h"
#include "steady/sweep.h"
#include "storage/edges.h"

/* ---- Transport ---- */

/* The shift of one plane of one time level along one axis. */
typedef struct {
    const esbgk_solver *solver;
    const sl_stencil *stencil;
    int level, plane, axis, direction;
    bool limited;
} shift;

static shift shift_of(const esbgk_solver *solver, int level, int plane, int axis) {
    const int node = plane / solver->distributions;
    const esbgk_config *config = &solver->config;
    return (shift){.solver = solver,
                   .stencil = sl_stencil_of(solver, level, axis, node),
                   .level = level,
                   .plane = plane,
                   .axis = axis,
                   .direction = sl_direction(solver, node, axis),
                   .limited = config->limiter && config->order == 2 && sl_is_active(config, axis)};
}

/* One grid line of a span. */
typedef struct {
    const sl_span *span;
    int line;
    const double *first; /* its first cell */
    int stride;
} grid_line;

static inline double value_at(const shift *s, const grid_line *l, int place) {
    const sl_span *span = l->span;
    if (place >= span->begin && place < span->end)
        return l->first[(ptrdiff_t)(place - span->begin) * l->stride];
    const int end = place >= span->end, depth = end ? place - span->end : span->begin - 1 - place;
    return *sl_ghost(s->solver, s->axis, s->level, s->plane, depth,
                     span->face[end] + l->line - span->first);
}

/* What the limiter changes in the flux through the face downwind of a cell. The cubic moves whole
 * cells, and a part of the next with a slope; Leonard's bounds on that slope let no new extremum
 * arise. A boundary's own face stays as it is, since its mass balance rests on it. */
static double flux_limit(const shift *s, const grid_line *l, int place) {
    const esbgk_solver *solver = s->solver;
    const double speed = fabs(solver->velocity[s->axis][s->plane / solver->distributions]);
    const double cells = speed * ((s->level + 1) * solver->config.time_step /
                                  sl_cell_width(&solver->config, s->axis));
    const double part = cells - floor(cells);
    const int cut = place - s->direction * (int)cells, face = sl_max(place, place + s->direction);
    if ((face == l->span->begin && l->span->boundary[0] >= 0) ||
        (face == l->span->end && l->span->boundary[1] >= 0))
        return 0;
    const double behind = value_at(s, l, cut) - value_at(s, l, cut - s->direction);
    const double ahead = value_at(s, l, cut + s->direction) - value_at(s, l, cut);
    const double cubic = part * (1 - part) * ((2 - part) * ahead + (1 + part) * behind) / 6;
    const double bound = fmin((1 - part) * fabs(behind), part * fabs(ahead));
    const double change =
        (behind * ahead > 0 ? copysign(fmin(fabs(cubic), bound), cubic) : 0) - cubic;
    return s->axis == ESBGK_Y ? sl_foot_of(solver, s->level)->coefficient * change : change;
}

/* The value at the foot of the characteristic through a cell. */
static inline double interpolate(const shift *s, const grid_line *l, int place) {
    const sl_stencil *stencil = s->stencil;
    double value = 0;
    for (int u = stencil->near; u <= stencil->reach; u++)
        value += stencil->weight[u - stencil->near] * value_at(s, l, place - s->direction * u);
    if (s->limited)
        value += flux_limit(s, l, place - s->direction) - flux_limit(s, l, place);
    return value;
}

/* Skips solid cells. */
static void shift_row(const esbgk_solver *solver, int level, int plane, int row, int from, int to,
                      double *out) {
    const shift along_x = shift_of(solver, level, plane, ESBGK_X);
    double *values = solver->level[level] + (size_t)plane * solver->plane_stride;
    for (const sl_span *span = sl_row_spans(solver, row); span < sl_row_spans(solver, row + 1);
         span++) {
        const grid_line line = {span, row, sl_cell(solver, values, span->begin, row), 1};
        for (int i = sl_max(span->begin, from); i < sl_min(span->end, to); i++)
            out[i - from] = interpolate(&along_x, &line, i);
    }
}

static void shift_rows(const esbgk_solver *solver, int level, int plane, int row, int step,
                       int rows, int from, int to, double *out) {
    for (int k = 0; k < rows; k++)
        shift_row(solver, level, plane, row + k * step, from, to, out + k * (to - from));
}

/* A shift along x and then along y; away from boundaries that is the bicubic interpolation. */
static void transport(const esbgk_solver *solver, int plane, void *scratch) {
    const esbgk_box part = solver->config.part;
    const int left = part.min[ESBGK_X], bottom = solver->stored.min[ESBGK_Y];
    const int width = sl_extent(part, ESBGK_X), height = sl_extent(solver->stored, ESBGK_Y);
    const int levels = solver->progress.levels == 1 ? 1 : 2;
    double *const shifted[2] = {scratch, (double *)scratch + width * height};
    shift along_y[2];
    for (int level = 0; level < levels; level++) {
        along_y[level] = shift_of(solver, level, plane, ESBGK_Y);
        shift_rows(solver, level, plane, bottom, 1, height, left, left + width, shifted[level]);
    }
    double *out = sl_oldest_level(solver) + (size_t)plane * solver->plane_stride;
    const sl_lines *columns = &solver->lines[ESBGK_Y];
    for (const sl_span *span = columns->spans; span < columns->spans + columns->span_count; span++)
        for (int j = sl_max(span->begin, part.min[1]); j < sl_min(span->end, part.max[1]); j++)
            for (int i = span->first; i < span->last; i++) {
                const int first = (span->begin - bottom) * width + i - left;
                double value = 0;
                for (int level = 0; level < levels; level++)
                    value += interpolate(&along_y[level],
                                         &(grid_line){span, i, shifted[level] + first, width}, j);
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

static void update(const esbgk_solver *solver, const gaussians *g, const double *values,
                   const sl_relaxation *plan) {
    for (int node = 0; node < solver->packs; node++) {
        const double x = xi(solver, g, ESBGK_X, node), y = xi(solver, g, ESBGK_Y, node);
        const double skew = g->skewed ? g->skew[ESBGK_X] * x + g->skew[ESBGK_Y] * y : 0;
        const double skew_mean = g->skewed ? g->skew_mean : 0;
        const double g1 = values[node] * (quadratic(g->factor, x, y) + skew * (x * x + y * y - 4));
        const double gaussian[3] = {
            g1, plan->covariance.zz * (g1 + 2 * values[node] * (skew - skew_mean)),
            plan->internal_energy * g1};
        for (int d = 0; d < sl_min(solver->distributions, 3); d++) {
            double *value = g->cells.values +
                            (size_t)(node * solver->distributions + d) * g->cells.plane_stride;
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
