#include "step.h"
#include "boundaries.h"
#include "gaussian.h"
#include "transport.h"

#include <string.h>

static int ghost_depth(const esbgk_config *config) {
    const int levels = config->time_rule->levels;
    return sl_max(sl_reach(config, ESBGK_X, levels), sl_reach(config, ESBGK_Y, levels));
}

size_t sl_work_size(const esbgk_config *config, int distributions) {
    const int arrays = (2 * ghost_depth(config) + SL_BOUNDARY_CELLS) * distributions;
    return (size_t)sl_max(arrays, ESBGK_MAX_TERMS) * (size_t)config->velocity.points[ESBGK_X] *
           (size_t)config->velocity.points[ESBGK_Y];
}

/* One shift of one time level along one axis. */
typedef struct {
    int axis;
    double time;   /* that the characteristics go back */
    double factor; /* of what is added to `to` */
    double *from, *to;
    double measure; /* the level's weight in the faces' gas, or zero */
} shift;

static void shift_level(const sl_scheme *scheme, shift s) {
    const sl_grid *grid = scheme->grid;
    const sl_quadrature *velocities = &grid->axis[s.axis];
    const ptrdiff_t size = sl_cell_size(grid), ghosts = ghost_depth(grid->config) * size;
    sl_stencil stencil[SL_MAX_POINTS], weighted[SL_MAX_POINTS];
    for (int k = 0; k < velocities->count; k++) {
        stencil[k] = sl_stencil_of(grid->config, s.axis, velocities->node[k], s.time, 1);
        weighted[k] = sl_stencil_of(grid->config, s.axis, velocities->node[k], s.time, s.factor);
    }
    for (int n = 0; n < grid->span_count[s.axis]; n++) {
        sl_span *span = &grid->spans[s.axis][n];
        const size_t first =
            (size_t)size * (s.axis == ESBGK_X ? sl_cell_index(grid, span->begin, span->line)
                                              : sl_cell_index(grid, span->line, span->begin));
        const sl_line line = {.grid = grid,
                              .axis = s.axis,
                              .span = span,
                              .first = s.from + first,
                              .stride = s.axis == ESBGK_X ? size
                                                          : size * sl_extent(grid->window, ESBGK_X),
                              .ghosts = {scheme->work, scheme->work + ghosts},
                              .time = s.time,
                              .stencil = stencil};
        sl_fill_ghosts(&line, scheme->work + 2 * ghosts);
        if (s.measure != 0)
            sl_measure_faces(&line, s.measure, scheme->work + 2 * ghosts);
        if (s.to)
            sl_shift_line(&line, s.factor, weighted, s.to + first);
    }
}

static void clear_level(const sl_grid *grid, double *level) {
    memset(level, 0, sl_cell_count(grid->window) * (size_t)sl_cell_size(grid) * sizeof(double));
}

/* Each level is shifted along x and then along y. Away from boundaries that is the interpolation in
 * both directions at once, and it needs no rule for corners. The oldest level goes first, so that
 * `out` can take its place. */
void sl_transport(const sl_scheme *scheme, const sl_step *step, double *const *level, double *out) {
    for (int k = step->levels - 1; k >= 0; k--) {
        const double time = (k + 1) * step->time_step, coefficient = step->coefficient[k];
        const double measure = out ? 0 : coefficient / step->implicit_step;
        clear_level(scheme->grid, scheme->shifted);
        shift_level(scheme, (shift){ESBGK_X, time, 1, level[k], scheme->shifted, measure});
        if (out && k == step->levels - 1)
            clear_level(scheme->grid, out);
        shift_level(scheme, (shift){ESBGK_Y, time, coefficient, scheme->shifted, out, measure});
    }
}

/* Moments, the implicit step and the relaxation. Returns how much of f~ is kept. */
static double collide_cell(const sl_scheme *scheme, double implicit_step, int i, int j,
                           double *cell, sl_tally *tally) {
    const sl_grid *grid = scheme->grid;
    const sl_sums sums = sl_sum_cell(grid, cell);
    const sl_content content = sl_content_of(grid, &sums);
    sl_relaxation relaxation;
    const bool collided =
        content == SL_IS_GAS && sl_solve_implicit(grid, &sums, implicit_step, &relaxation) &&
        sl_relax_cell(grid, &relaxation, SL_LARGEST_CORRECTION, cell, scheme->work);
    const double keep = collided ? relaxation.keep : 1;
    tally->uncollided += content == SL_IS_GAS && !collided;
    sl_tally_cell(grid, i, j, &sums, content, keep, tally);
    return keep;
}

void sl_collide(const sl_scheme *scheme, const sl_step *step, double *f, double *keep,
                sl_tally *tally) {
    const sl_grid *grid = scheme->grid;
    const esbgk_box part = grid->config->part;
    for (int j = part.min[ESBGK_Y]; j < part.max[ESBGK_Y]; j++)
        for (int i = part.min[ESBGK_X]; i < part.max[ESBGK_X]; i++) {
            const size_t index = sl_cell_index(grid, i, j);
            if (grid->is_gas[index])
                keep[index] = collide_cell(scheme, step->implicit_step, i, j,
                                           f + index * (size_t)sl_cell_size(grid), tally);
        }
}
