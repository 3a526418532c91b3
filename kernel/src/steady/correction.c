#include "correction.h"
#include "newton.h"
#include "scheme/emission.h"
#include "transfer.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The coarse cells are two fine ones wide (one in a channel), or as much wider as keeps a
 * factorisation within the cost of about 40 steps and the memory of 1.5 time levels. Every part
 * holds all of it. */
#define OPERATIONS_PER_VALUE 120.0
#define BYTES_PER_VALUE 12.0
#define NEGLIGIBLE_BYTES 16e6
#define MOST_BYTES 300e6

#define THINNEST 1e-6      /* of the mean density: a vacuum is linearised as such a gas */
#define THIN 0.05          /* of the mean density: changes in a thinner gas count for less */
#define LARGEST_CHANGE 0.3 /* relative, in one correction */
#define ROUND_OFF 1e-15    /* a relative change that says nothing of where the gas is heading */

/* What a restart copies. */
typedef struct {
    long linearisations;
    double horizon, unit[SL_MAX_DENSITIES]; /* of the last */
    double values[];                        /* its state, then each region's mass */
} memory;

enum { BEFORE, AFTER, CHANGE, FILLING, SPARE, ARRAYS };

struct sl_correction {
    esbgk_solver *solver;
    sl_coarse grid;
    sl_newton *newton;
    long factorised; /* the linearisation that `newton` holds */
    int count, cells;
    memory *memory;
    double *mass; /* at a region's first cell; zero if it is open */
    bool anchored;
    double *fine;
    /* FILLING is the response to a source of gas: the way in which a region best gains mass. */
    double *array[ARRAYS];
};

/* ---- Sizes ---- */

static int count_cells(const esbgk_config *config, double width, int count[2]) {
    for (int axis = 0; axis < 2; axis++)
        count[axis] = sl_coarse_count(config, axis, width);
    return count[ESBGK_X] * count[ESBGK_Y];
}

double sl_correction_width(const esbgk_config *config) {
    const double values = sl_domain_values(config), finest = sl_finest_cell(config);
    const double bytes = fmin(MOST_BYTES, fmax(NEGLIGIBLE_BYTES, BYTES_PER_VALUE * values));
    const int densities = sl_density_count(config);
    int merged = config->cells[ESBGK_X] == 1 || config->cells[ESBGK_Y] == 1 ? 1 : 2, count[2];
    for (; merged * finest < sl_longest_side(config); merged++) {
        count_cells(config, merged * finest, count);
        if (sl_newton_operations(count, densities) <= OPERATIONS_PER_VALUE * values &&
            sl_newton_bytes(count, densities) <= bytes)
            break;
    }
    return merged * finest;
}

size_t sl_correction_memory(const esbgk_config *config) {
    int count[2];
    const size_t cells = (size_t)count_cells(config, sl_correction_width(config), count);
    return sizeof(memory) + cells * (size_t)(sl_density_count(config) + 1) * sizeof(double);
}

static size_t window_cells(const esbgk_config *config) {
    return sl_cell_count(esbgk_stored_box(config, config->part));
}

double sl_correction_bytes(const esbgk_config *config) {
    int count[2];
    const size_t cells = (size_t)count_cells(config, sl_correction_width(config), count);
    const int densities = sl_density_count(config);
    return sl_newton_bytes(count, densities) +
           (double)((ARRAYS * cells + window_cells(config)) * (size_t)densities * sizeof(double));
}

/* ---- Regions ---- */

/* Adds each cell's mass to its region's first cell. */
static void sum_regions(const sl_correction *c, const double *densities, double *mass) {
    memset(mass, 0, (size_t)c->cells * sizeof(double));
    for (int cell = 0; cell < c->cells; cell++)
        mass[c->grid.region[cell]] += densities[cell * c->count] * sl_coarse_area(&c->grid, cell);
}

static void survey_regions(sl_correction *c) {
    const esbgk_config *config = &c->solver->config;
    const bool shock = sl_holds_a_shock(c->solver);
    double *anchored = c->array[SPARE];
    sl_restrict(c->solver, &c->grid, c->fine, c->array[AFTER]);
    sum_regions(c, c->array[AFTER], c->mass);
    for (int cell = 0; cell < c->cells; cell++)
        for (int side = 0; side < ESBGK_SIDES && sl_coarse_is_gas(&c->grid, cell); side++) {
            const int beyond = sl_coarse_neighbour(&c->grid, cell, side / 2, side % 2 ? 1 : -1);
            if (beyond >= 0)
                continue;
            const esbgk_boundary boundary = sl_boundary(config, -1 - beyond);
            if (sl_is_open(&boundary) && !shock)
                c->mass[c->grid.region[cell]] = 0;
            anchored[c->grid.region[cell]] +=
                sl_is_open(&boundary) ||
                (sl_specular_fraction(&boundary) < 1 && !boundary.has_heat_flux);
        }
    c->anchored = true;
    for (int cell = 0; cell < c->cells; cell++)
        c->anchored &= !sl_coarse_is_gas(&c->grid, cell) || anchored[c->grid.region[cell]] > 0;
}

bool sl_is_anchored(const sl_correction *correction) {
    return correction->anchored;
}

static bool allocate(sl_correction *c) {
    const esbgk_config *config = &c->solver->config;
    if (!sl_coarse_create(&c->grid, config, sl_correction_width(config)))
        return false;
    c->cells = sl_coarse_cells(&c->grid);
    const size_t size = (size_t)c->cells * (size_t)c->count;
    c->mass = c->memory->values + size;
    c->fine = calloc(window_cells(config) * (size_t)c->count + ARRAYS * size, sizeof(double));
    for (size_t k = 0; c->fine && k < ARRAYS; k++)
        c->array[k] = c->fine + window_cells(config) * (size_t)c->count + k * size;
    c->newton = sl_newton_create(c->solver, &c->grid);
    return c->fine && c->newton;
}

sl_correction *sl_correction_create(esbgk_solver *solver, void *memory) {
    sl_correction *c = malloc(sizeof *c);
    if (c)
        *c = (sl_correction){solver, .count = sl_density_count(&solver->config), .memory = memory};
    const bool allocated = c && allocate(c);
    if (sl_in_any_part(solver, !allocated) || !allocated) {
        sl_correction_destroy(c);
        return NULL;
    }
    survey_regions(c);
    return c;
}

void sl_correction_destroy(sl_correction *correction) {
    if (!correction)
        return;
    sl_newton_destroy(correction->newton);
    sl_coarse_free(&correction->grid);
    free(correction->fine);
    free(correction);
}

/* ---- Measuring ---- */

void sl_correction_begin(sl_correction *correction) {
    sl_restrict(correction->solver, &correction->grid, correction->fine, correction->array[BEFORE]);
}

/* Of a change, as fractions of the gas in each cell. */
typedef struct {
    double largest, mean;
    int cell; /* where it is largest */
} change_size;

static change_size size_of(const sl_correction *c, const double *to, const double *from) {
    const double *gas = c->array[AFTER];
    double total[SL_MAX_DENSITIES] = {0}, cells = 0;
    for (int cell = 0; cell < c->cells; cell++) {
        cells += sl_coarse_is_gas(&c->grid, cell);
        for (int k = 0; k < c->count; k++)
            total[k] += gas[cell * c->count + k];
    }
    change_size size = {0};
    for (int cell = 0; cell < c->cells && total[SL_MASS] > 0; cell++) {
        const int at = cell * c->count;
        const double mass = fmax(gas[at + SL_MASS], THIN * total[SL_MASS] / cells);
        const double energy = fmax(gas[at + SL_ENERGY], THIN * total[SL_ENERGY] / cells);
        for (int k = 0; k < c->count; k++) {
            const double unit = k == SL_MASS    ? mass
                                : k < SL_ENERGY ? sqrt(2 * mass * energy)
                                                : energy;
            const double change = fabs(to[at + k] - (from ? from[at + k] : 0)) / unit;
            size.mean += change * change / cells;
            size.cell = change > size.largest ? cell : size.cell;
            size.largest = fmax(size.largest, change);
        }
    }
    size.mean = sqrt(size.mean);
    return size;
}

void sl_correction_end(sl_correction *correction, double place[2]) {
    sl_restrict(correction->solver, &correction->grid, correction->fine, correction->array[AFTER]);
    const change_size size =
        size_of(correction, correction->array[AFTER], correction->array[BEFORE]);
    for (int axis = 0; axis < 2; axis++)
        place[axis] = sl_coarse_centre(&correction->grid, size.cell, axis);
}

/* ---- Linearising ---- */

/* The present gas, with a thin one at rest where there is none. */
static void state_to_linearise(const sl_correction *c, const sl_flow *flow, double *state) {
    const double rt = c->solver->config.gas.gas_constant * flow->temperature;
    memcpy(state, c->array[AFTER], (size_t)(c->cells * c->count) * sizeof(double));
    for (double *cell = state; cell < state + c->cells * c->count; cell += c->count) {
        if (cell[SL_MASS] > THINNEST * flow->density && sl_fluid_of(cell, c->count).rt > 1e-3 * rt)
            continue;
        memset(cell, 0, (size_t)c->count * sizeof(double));
        cell[SL_MASS] = THINNEST * flow->density;
        cell[SL_ENERGY] = 1.5 * rt * cell[SL_MASS];
    }
}

/* A linearisation serves until the gas has changed by a twentieth. A weak flow needs a new one
 * sooner, once a good part of it is new and its Reynolds number has changed by more than a few. */
static bool is_outdated(const sl_correction *c, const sl_flow *flow, const double *state) {
    const double knudsen = flow->free_path / sl_longest_side(&c->solver->config);
    const double allowed = fmin(0.05, fmax(0.15 * flow->departure, 3 * knudsen));
    return size_of(c, state, c->memory->values).mean > allowed;
}

static void adopt_state(sl_correction *c, const sl_flow *flow, const double *state,
                        double horizon) {
    const double rt = c->solver->config.gas.gas_constant * flow->temperature;
    memcpy(c->memory->values, state, (size_t)(c->cells * c->count) * sizeof(double));
    for (int k = 0; k < c->count; k++)
        c->memory->unit[k] = flow->density * (k == SL_MASS ? 1 : k < SL_ENERGY ? sqrt(rt) : rt);
    c->memory->horizon = horizon;
    c->memory->linearisations++;
}

/* Central differences cannot see a wave of two coarse cells, and would amplify it. This filter,
 * (1, 2, 1) / 4 along each axis, removes it and conserves. */
static void filter(const sl_correction *c, double *values) {
    double *old = c->array[SPARE];
    for (int axis = 0; axis < 2; axis++) {
        memcpy(old, values, (size_t)(c->cells * c->count) * sizeof(double));
        for (int cell = 0; cell < c->cells; cell++) {
            const int next = sl_coarse_neighbour(&c->grid, cell, axis, 1);
            if (next < 0 || !sl_coarse_is_gas(&c->grid, cell))
                continue;
            const double own = sl_coarse_width(&c->grid, cell, axis);
            const double other = sl_coarse_width(&c->grid, next, axis);
            for (int k = 0; k < c->count; k++) {
                const double flux =
                    fmin(own, other) / 4 * (old[cell * c->count + k] - old[next * c->count + k]);
                values[cell * c->count + k] -= flux / own;
                values[next * c->count + k] += flux / other;
            }
        }
    }
}

static bool factorise(sl_correction *c) {
    const memory *m = c->memory;
    const bool failed = !sl_newton_factor(c->newton, m->values, m->unit, m->horizon);
    if (sl_in_any_part(c->solver, failed))
        return false;
    c->factorised = m->linearisations;
    memcpy(c->array[FILLING], m->values, (size_t)(c->cells * c->count) * sizeof(double));
    sl_newton_solve(c->newton, c->array[FILLING]);
    filter(c, c->array[FILLING]);
    return true;
}

/* ---- Correcting ---- */

/* The rate is that of the middle of the steps, so the correction starts from there. */
static void find_change(sl_correction *c, double measured) {
    const double *before = c->array[BEFORE], *after = c->array[AFTER];
    double *change = c->array[CHANGE];
    const bool moves = size_of(c, after, before).mean > ROUND_OFF;
    for (int n = 0; n < c->cells * c->count; n++)
        change[n] = moves ? (after[n] - before[n]) / measured : 0;
    sl_newton_solve(c->newton, change);
    for (int n = 0; n < c->cells * c->count; n++)
        change[n] -= (after[n] - before[n]) / 2;
    filter(c, change);
}

/* Adds to the change as much of `filling` as gives each closed region its mass back. */
static void hold_mass(sl_correction *c, const double *filling, double *change) {
    double *has = c->array[SPARE], *gains = has + c->cells, *fills = gains + c->cells;
    sum_regions(c, c->array[AFTER], has);
    sum_regions(c, change, gains);
    sum_regions(c, filling, fills);
    for (int cell = 0; cell < c->cells; cell++) {
        const int region = c->grid.region[cell];
        if (!(c->mass[region] > 0))
            continue;
        const double amount = (c->mass[region] - has[region] - gains[region]) / fills[region];
        for (int k = 0; k < c->count; k++)
            change[cell * c->count + k] += amount * filling[cell * c->count + k];
    }
}

double sl_correct(sl_correction *c, const sl_flow *flow, double measured, double horizon) {
    double *change = c->array[CHANGE];
    if (horizon > 0) {
        state_to_linearise(c, flow, change);
        const double ratio = horizon / c->memory->horizon;
        if (!(ratio > 0.25 && ratio < 4) || is_outdated(c, flow, change))
            adopt_state(c, flow, change, horizon);
        if (c->factorised != c->memory->linearisations && !factorise(c))
            return -1;
        find_change(c, measured);
    } else {
        memset(change, 0, (size_t)(c->cells * c->count) * sizeof(double));
    }
    hold_mass(c, c->array[horizon > 0 ? FILLING : AFTER], change);
    const change_size size = size_of(c, change, NULL);
    const double fraction = fmin(1, LARGEST_CHANGE / size.largest);
    for (int n = 0; n < c->cells * c->count; n++)
        change[n] *= fraction;
    /* Where the steady state is not unique, a lift that does not conserve would lead to another. */
    if (size.largest > 0 && (c->anchored || sl_lift(c->solver, &c->grid, c->fine, change, false)))
        sl_lift(c->solver, &c->grid, c->fine, change, true);
    sl_start_halos(c->solver, 0);
    sl_finish_halos(c->solver, 0);
    return fraction;
}
