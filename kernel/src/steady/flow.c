#include "flow.h"
#include "storage/parallel.h"

#include <math.h>
#include <stdlib.h>

static double square(double x) {
    return x * x;
}

/* The squared departure from equilibrium at rest, in thermal units. */
static double disturbance(const esbgk_state *s) {
    const double rt = s->pressure / s->density;
    return (square(s->velocity[0]) + square(s->velocity[1])) / rt +
           square(s->temperature_internal / s->temperature_translational - 1) +
           (square(s->stress.xx) + square(s->stress.xy) + square(s->stress.yy) +
            (square(s->heat_flux[0]) + square(s->heat_flux[1])) / rt) /
               square(s->pressure);
}

sl_flow sl_survey_flow(const esbgk_solver *solver) {
    enum { CELLS, RHO, RHO2, T, T2, DISTURBANCE, SUMS };
    long double own[SUMS] = {0};
    for (const sl_run *run = solver->runs; run < solver->runs + solver->run_count; run++)
        for (int i = run->begin; i < run->end; i++) {
            const esbgk_state state = esbgk_cell_state(solver, i, run->row);
            own[CELLS]++;
            own[RHO] += state.density;
            own[RHO2] += square(state.density);
            own[T] += state.temperature;
            own[T2] += square(state.temperature);
            own[DISTURBANCE] += disturbance(&state);
        }
    double sum[SUMS];
    for (int k = 0; k < SUMS; k++)
        sum[k] = (double)own[k];
    sl_sum_over_parts(solver, sum, SUMS);
    const double n = sum[CELLS];
    const double variance = n * sum[RHO2] / square(sum[RHO]) + n * sum[T2] / square(sum[T]) - 2;
    return (sl_flow){.mass = sum[RHO] * sl_cell_area(&solver->config),
                     .density = sum[RHO] / n,
                     .temperature = sum[T] / n,
                     .departure = sqrt(fmax(variance, 0) + sum[DISTURBANCE] / n)};
}

bool sl_is_closed(const esbgk_config *config) {
    for (int side = 0; side < ESBGK_SIDES; side++)
        if (sl_is_open(&config->boundary[side]))
            return false;
    return true;
}

static bool has_wall_or_opening(const esbgk_config *config) {
    for (int index = 0; index < sl_boundary_count(config); index++) {
        const esbgk_boundary boundary = sl_boundary(config, index);
        if (sl_is_open(&boundary))
            return true;
        if (boundary.type != ESBGK_WALL || boundary.specular_fraction == 1)
            continue;
        if (index < ESBGK_SIDES)
            return true;
        const esbgk_box box = esbgk_solid_box(config, &config->solids[index - ESBGK_SIDES]);
        if (!sl_is_empty(box))
            return true;
    }
    return false;
}

static int root_of(int *parent, int cell) {
    while (parent[cell] != cell)
        cell = parent[cell] = parent[parent[cell]];
    return cell;
}

/* Returns 1 if two regions of gas have become one. Solid cells have the parent -1. */
static int join(int *parent, int a, int b) {
    if (parent[a] < 0 || parent[b] < 0 || root_of(parent, a) == root_of(parent, b))
        return 0;
    parent[root_of(parent, a)] = root_of(parent, b);
    return 1;
}

static bool is_connected(const esbgk_config *config) {
    const int nx = config->cells[ESBGK_X], ny = config->cells[ESBGK_Y];
    int regions = 0, *parent = calloc((size_t)nx * (size_t)ny, sizeof(int));
    for (int cell = 0; parent && cell < nx * ny; cell++) {
        parent[cell] = sl_solid_at(config, cell % nx, cell / nx) < 0 ? cell : -1;
        regions += parent[cell] >= 0;
    }
    for (int j = 0; parent && j < ny; j++)
        for (int i = 0; i < nx; i++) {
            if (i + 1 < nx || sl_is_periodic(config, ESBGK_X))
                regions -= join(parent, j * nx + i, j * nx + (i + 1) % nx);
            if (j + 1 < ny || sl_is_periodic(config, ESBGK_Y))
                regions -= join(parent, j * nx + i, (j + 1) % ny * nx + i);
        }
    free(parent);
    return regions == 1;
}

bool sl_has_one_steady_state(const esbgk_config *config) {
    return has_wall_or_opening(config) && (config->solid_count == 0 || is_connected(config));
}

/* Open boundaries flush a disturbance out, so there the shorter side sets the time. */
double sl_settling_time(const esbgk_config *config, const sl_flow *flow) {
    const double relaxation_time = sl_relaxation_time(config, flow->density, flow->temperature);
    const double rt = config->gas.gas_constant * flow->temperature;
    double length = 0;
    for (int axis = 0; axis < 2; axis++)
        if (sl_is_active(config, axis))
            length = length == 0
                         ? config->length[axis]
                         : (sl_is_closed(config) ? fmax : fmin)(length, config->length[axis]);
    const double diffusion = square(length / M_PI) / (relaxation_time * rt);
    if (has_wall_or_opening(config) || !isfinite(relaxation_time))
        return diffusion;
    const double exchange = config->model->theory(&config->gas, flow->temperature).exchange_rate;
    return fmax(diffusion, relaxation_time / (exchange > 0 ? exchange : 1));
}
