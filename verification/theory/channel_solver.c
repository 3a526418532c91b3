/* Iterates sweeps to their fixed point. A sweep alone moves what collisions conserve by one free
 * path, so its change is first spread by a two-beam transport problem, solved directly. Anderson
 * mixing removes the few slow modes that remain. */
#include "theory/channel_sweep.h"

#include <gsl/gsl_cblas.h>
#include <gsl/gsl_linalg.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_UNKNOWNS = GAS_FIELDS * MAX_NODES + REDUCED_FUNCTIONS * MAX_SPEEDS,
    HISTORY = 60,
    MAX_RESTARTS = 40
};

/* Beyond this, round-off times its square takes the fourth digit. */
static const double max_rarefaction = 2e4;

struct channel_solution {
    channel_grid grid;
    double values[MAX_UNKNOWNS];
    channel_unknowns gas; /* points into `values` */
};

/* The LU factors of 1 - kept K, where K is the two-beam sweep. */
typedef struct {
    double factors[MAX_NODES * MAX_NODES];
    size_t order[MAX_NODES];
} spreader;

typedef struct {
    channel_grid *grid;
    int size;
    spreader mass, conserved, exchanged; /* the last for T_int / T_tr, which collisions wear down */
    /* Orthonormal changes of the residual, and the changes of the iterate that go with them. */
    double residual_change[HISTORY][MAX_UNKNOWNS], iterate_change[HISTORY][MAX_UNKNOWNS];
} iteration;

static channel_unknowns view(const channel_grid *grid, double *values) {
    channel_unknowns unknowns = {.arriving = values + GAS_FIELDS * grid->mesh.nodes};
    for (int f = 0; f < GAS_FIELDS; f++)
        unknowns.field[f] = values + f * grid->mesh.nodes;
    return unknowns;
}

/* Subtracts `kept` times one beam's response to a unit source at a node. Returns what arrives. */
static double subtract_response(const channel_grid *grid, const element_flight *flights, int source,
                                double beam, double kept, double *matrix) {
    for (int count = 0; count < grid->mesh.elements; count++) {
        const int *node = flights[count].node;
        double f[ELEMENT_NODES];
        for (int i = 0; i < ELEMENT_NODES; i++)
            f[i] = node[i] == source ? grid->rate[source] : 0;
        beam = element_cross(&flights[count], beam, f);
        for (int i = 0; i < ELEMENT_NODES; i++)
            matrix[node[i] * grid->mesh.nodes + source] -= kept * f[i] / 2;
    }
    return beam;
}

/* A collision keeps the share `kept` of the quantity, and wall 1 the share `reflected`. */
static void prepare_spreader(const channel_grid *grid, double kept, double reflected, spreader *s) {
    element_flight out[MAX_ELEMENTS], back[MAX_ELEMENTS];
    for (int count = 0; count < grid->mesh.elements; count++) {
        element_enter(&out[count], &grid->mesh, count, 1, grid->rate);
        element_enter(&back[count], &grid->mesh, count, -1, grid->rate);
    }
    size_t nodes = (size_t)grid->mesh.nodes;
    gsl_matrix_view matrix = gsl_matrix_view_array(s->factors, nodes, nodes);
    gsl_matrix_set_identity(&matrix.matrix);
    for (int source = 0; source < grid->mesh.nodes; source++) {
        double beam = subtract_response(grid, out, source, 0, kept, s->factors);
        subtract_response(grid, back, source, reflected * beam, kept, s->factors);
    }
    int parity;
    gsl_linalg_LU_decomp(&matrix.matrix, &(gsl_permutation){nodes, s->order}, &parity);
}

static void prepare_spreaders(iteration *it) {
    const channel_grid *grid = it->grid;
    const esbgk_gas *gas = &grid->problem.gas;
    double theta = channel_exchange_share(gas, grid->temperature_unit);
    prepare_spreader(grid, 1, 1, &it->mass);
    prepare_spreader(grid, 1, 0, &it->conserved);
    prepare_spreader(grid, 1 - theta, 0, &it->exchanged);
}

/* Replaces the change that one sweep made by the sum of those that all later sweeps would make. */
static void spread(const channel_grid *grid, spreader *s, double *change) {
    size_t nodes = (size_t)grid->mesh.nodes;
    double first[MAX_NODES];
    cblas_dcopy(grid->mesh.nodes, change, 1, first, 1);
    gsl_matrix_view matrix = gsl_matrix_view_array(s->factors, nodes, nodes);
    gsl_vector_view vector = gsl_vector_view_array(change, nodes);
    gsl_linalg_LU_svx(&matrix.matrix, &(gsl_permutation){nodes, s->order}, &vector.vector);
    cblas_daxpy(grid->mesh.nodes, -1, first, 1, change, 1);
}

/* Excess mass diffuses as pressure, and excess entropy as T_eq at constant pressure. */
static void spread_change(iteration *it, const channel_unknowns *now,
                          const channel_unknowns *change) {
    const channel_grid *grid = it->grid;
    double *const *d = change->field, dof = grid->problem.gas.internal_dof;
    double pressure[MAX_NODES], heat[MAX_NODES], velocity[MAX_NODES], internal[MAX_NODES];
    for (int i = 0; i < grid->mesh.nodes; i++) {
        pressure[i] = exp(now->field[LOG_DENSITY][i]) * expm1(d[LOG_DENSITY][i]);
        heat[i] =
            ((3 + dof) * d[LOG_TEMPERATURE][i] + dof * d[LOG_INTERNAL][i] - 2 * d[LOG_DENSITY][i]) /
            (5 + dof);
        velocity[i] = d[VELOCITY][i];
        internal[i] = d[LOG_INTERNAL][i];
    }
    spread(grid, &it->mass, pressure);
    spread(grid, &it->conserved, heat);
    spread(grid, &it->conserved, velocity);
    spread(grid, &it->exchanged, internal);
    for (int i = 0; i < grid->mesh.nodes; i++) {
        double translational = heat[i] - dof / (3 + dof) * internal[i];
        d[LOG_DENSITY][i] += pressure[i] - translational;
        d[LOG_TEMPERATURE][i] += translational;
        d[VELOCITY][i] += velocity[i];
        d[LOG_INTERNAL][i] += internal[i];
    }
}

/* Adds to a change what brings the mean density back to 1. */
static void restore_mass(const channel_grid *grid, const channel_unknowns *now,
                         const channel_unknowns *change) {
    double mass = 0;
    for (int node = 0; node < grid->mesh.nodes; node++)
        mass += element_weight(&grid->mesh, node) * exp(now->field[LOG_DENSITY][node]) *
                (1 + change->field[LOG_DENSITY][node]);
    for (int node = 0; node < grid->mesh.nodes; node++)
        change->field[LOG_DENSITY][node] += 1 - mass;
    cblas_daxpy(REDUCED_FUNCTIONS * grid->speeds, 1 - mass, now->arriving, 1, change->arriving, 1);
}

/* The change that one improved sweep would make. Returns its root mean square. */
static double find_residual(iteration *it, double *values, double *residual, bool first) {
    channel_unknowns now = view(it->grid, values), change = view(it->grid, residual);
    channel_sweep(it->grid, &now, &change);
    cblas_daxpy(it->size, -1, values, 1, residual, 1);
    if (!isfinite(cblas_dasum(it->size, residual, 1)))
        return NAN;
    if (first)
        prepare_spreaders(it);
    spread_change(it, &now, &change);
    restore_mass(it->grid, &now, &change);
    return cblas_dnrm2(it->size, residual, 1) / sqrt(it->size);
}

/* Takes from a residual its parts along the first `count` changes, and moves the iterate alike. */
static void project(const iteration *it, int count, double *residual, double *iterate) {
    for (int k = 0; k < count; k++) {
        double part = cblas_ddot(it->size, it->residual_change[k], 1, residual, 1);
        cblas_daxpy(it->size, -part, it->residual_change[k], 1, residual, 1);
        cblas_daxpy(it->size, -part, it->iterate_change[k], 1, iterate, 1);
    }
}

/* Slot k holds the previous residual and iterate; makes it the change since then. */
static void complete_slot(iteration *it, int k, const double *residual, const double *values) {
    double *dr = it->residual_change[k], *dx = it->iterate_change[k];
    cblas_daxpy(it->size, -1, residual, 1, dr, 1);
    cblas_daxpy(it->size, -1, values, 1, dx, 1);
    project(it, k, dr, dx);
    double norm = cblas_dnrm2(it->size, dr, 1);
    cblas_dscal(it->size, norm > 0 ? 1 / norm : 0, dr, 1);
    cblas_dscal(it->size, norm > 0 ? 1 / norm : 0, dx, 1);
}

static void limit_step(int size, const double *from, double *to, double largest_step) {
    double length = largest_step;
    for (int i = 0; i < size; i++)
        length = fmax(length, fabs(to[i] - from[i]));
    for (int i = 0; i < size; i++)
        to[i] = from[i] + largest_step / length * (to[i] - from[i]);
}

/* Mixes until the residual meets `tolerance`, or has fallen so far that the history, made where the
 * problem was less linear, would mislead. Leaves the best iterate in `best` and returns its
 * residual. */
static double mix(iteration *it, double *best, double tolerance, double largest_step) {
    double values[MAX_UNKNOWNS], residual[MAX_UNKNOWNS], least = INFINITY, first = 0;
    cblas_dcopy(it->size, best, 1, values, 1);
    for (int k = 0; k < HISTORY; k++) {
        double norm = find_residual(it, values, residual, k == 0);
        first = k == 0 ? norm : first;
        if (norm < least) {
            least = norm;
            cblas_dcopy(it->size, values, 1, best, 1);
        }
        if (!isfinite(norm) || norm < tolerance || (first > 1e-4 && norm < first * first / 10))
            break;
        if (k > 0)
            complete_slot(it, k - 1, residual, values);
        cblas_dcopy(it->size, residual, 1, it->residual_change[k], 1);
        cblas_dcopy(it->size, values, 1, it->iterate_change[k], 1);
        project(it, k, residual, values);
        cblas_daxpy(it->size, 1, residual, 1, values, 1);
        limit_step(it->size, it->iterate_change[k], values, largest_step);
    }
    return least;
}

static esbgk_status converge(channel_solution *solution, esbgk_error *error) {
    iteration *it = malloc(sizeof *it);
    if (!it)
        return esbgk_fail(error, ESBGK_NO_MEMORY, NULL, "no memory for the channel solver");
    channel_grid *grid = it->grid = &solution->grid;
    it->size = GAS_FIELDS * grid->mesh.nodes + REDUCED_FUNCTIONS * grid->speeds;
    double rarefaction = channel_rarefaction(&grid->problem), residual = INFINITY;
    double round_off = 1e-12 + 1e-16 * rarefaction * rarefaction, enough = 30 * round_off;
    for (int restart = 0; restart < MAX_RESTARTS && !(residual < enough); restart++)
        residual = mix(it, solution->values, round_off, 0.5 / (1 + restart / 4.0));
    free(it);
    if (!(residual < enough))
        return esbgk_fail(error, ESBGK_FAILED, NULL,
                          "the channel solver did not converge: its residual stays at %g",
                          residual);
    return ESBGK_OK;
}

/* Straight profiles, flattened by slip, at uniform pressure. */
static void guess(channel_solution *solution) {
    const channel_grid *grid = &solution->grid;
    const channel_wall *wall = grid->problem.wall;
    double rarefaction = channel_rarefaction(&grid->problem);
    memset(solution->values, 0, sizeof solution->values);
    solution->gas = view(grid, solution->values);
    for (int node = 0; node < grid->mesh.nodes; node++) {
        double s = (element_position(&grid->mesh, node) - 0.5) * rarefaction / (rarefaction + 3);
        double t = 1 + s * (wall[1].temperature - wall[0].temperature) / grid->temperature_unit;
        solution->gas.field[LOG_TEMPERATURE][node] = log(t);
        solution->gas.field[LOG_DENSITY][node] = -log(t);
        solution->gas.field[VELOCITY][node] =
            s * (wall[1].velocity - wall[0].velocity) / grid->speed_unit;
    }
    for (int k = 0; k < grid->speeds; k++) {
        double *beam = &solution->gas.arriving[k * REDUCED_FUNCTIONS], v = grid->speed[k];
        beam[F_MASS] = grid->speed_weight[k] * exp(-v * v / 2) / sqrt(2 * M_PI);
        beam[F_YY] = beam[F_ZZ] = beam[F_MASS];
        beam[F_INTERNAL] = grid->problem.gas.internal_dof / 2 * beam[F_MASS];
    }
}

static double hottest_gas(const channel_solution *solution) {
    double log_temperature = -INFINITY;
    for (int node = 0; node < solution->grid.mesh.nodes; node++)
        log_temperature = fmax(log_temperature, solution->gas.field[LOG_TEMPERATURE][node]);
    return solution->grid.temperature_unit * exp(log_temperature);
}

/* Solves again with faster molecules if friction heats the gas beyond what the speeds cover. */
static esbgk_status solve_covering(const channel_problem *problem, int refinement,
                                   channel_solution *solution, esbgk_error *error) {
    const channel_wall *wall = problem->wall;
    double covered = fmax(wall[0].temperature, wall[1].temperature) +
                     pow(wall[1].velocity - wall[0].velocity, 2) / (12 * problem->gas.gas_constant);
    for (;;) {
        channel_grid_init(&solution->grid, problem, refinement, covered);
        guess(solution);
        esbgk_status status = converge(solution, error);
        if (hottest_gas(solution) < 1.2 * covered ||
            covered > 1e3 * solution->grid.temperature_unit)
            return status;
        covered = hottest_gas(solution);
    }
}

static esbgk_status admit(const channel_problem *problem, int refinement, esbgk_error *error) {
    double rarefaction = channel_rarefaction(problem);
    if (problem->equation == CHANNEL_OTHER_MODEL)
        return esbgk_fail(error, ESBGK_BAD_INPUT, "model.type",
                          "the channel solver does not know this model's equation");
    if (refinement < 0 || refinement > 3)
        return esbgk_fail(error, ESBGK_BAD_INPUT, NULL, "refinement %d is not from 0 to 3",
                          refinement);
    if (!(rarefaction >= 0 && rarefaction <= max_rarefaction))
        return esbgk_fail(error, ESBGK_BAD_INPUT, NULL,
                          "the rarefaction parameter is %g; the channel solver takes 0 to %g",
                          rarefaction, max_rarefaction);
    if (rarefaction == 0 && problem->acceleration != 0)
        return esbgk_fail(error, ESBGK_BAD_INPUT, NULL,
                          "without collisions a body force drives an infinite flow");
    return ESBGK_OK;
}

esbgk_status channel_solve(const channel_problem *problem, int refinement,
                           channel_solution **solution, esbgk_error *error) {
    *solution = NULL;
    esbgk_status status = admit(problem, refinement, error);
    if (status != ESBGK_OK)
        return status;
    channel_solution *result = malloc(sizeof *result);
    if (!result)
        return esbgk_fail(error, ESBGK_NO_MEMORY, NULL, "no memory for the channel solver");
    status = solve_covering(problem, refinement, result, error);
    if (status == ESBGK_OK)
        *solution = result;
    else
        free(result);
    return status;
}

void channel_solution_free(channel_solution *solution) {
    free(solution);
}

channel_point channel_at(const channel_solution *solution, double x) {
    const channel_grid *grid = &solution->grid;
    double weights[ELEMENT_NODES], gas[GAS_FIELDS], dof = grid->problem.gas.internal_dof;
    int first = element_interpolation(&grid->mesh, x / grid->problem.gap, weights);
    for (int f = 0; f < GAS_FIELDS; f++)
        gas[f] = cblas_ddot(ELEMENT_NODES, weights, 1, solution->gas.field[f] + first, 1);
    double density = grid->problem.density * exp(gas[LOG_DENSITY]);
    double translational = grid->temperature_unit * exp(gas[LOG_TEMPERATURE]);
    double internal = translational * exp(gas[LOG_INTERNAL]);
    double pressure = density * grid->problem.gas.gas_constant * translational;
    return (channel_point){.density = density,
                           .velocity = grid->frame_velocity + grid->speed_unit * gas[VELOCITY],
                           .temperature = (3 * translational + dof * internal) / (3 + dof),
                           .temperature_translational = translational,
                           .temperature_internal = internal,
                           .pressure = pressure,
                           .shear_stress = pressure * gas[STRESS_XY],
                           .heat_flux = pressure * grid->speed_unit * gas[HEAT_FLUX_X],
                           .heat_flux_along = pressure * grid->speed_unit * gas[HEAT_FLUX_Y]};
}

channel_flux channel_wall_flux(const channel_solution *solution, int wall) {
    const channel_grid *grid = &solution->grid;
    double pressure = grid->problem.density * grid->speed_unit * grid->speed_unit;
    return (channel_flux){pressure * grid->speed_unit * grid->wall_flux[wall].heat_flux,
                          pressure * grid->wall_flux[wall].shear_stress};
}

double channel_mass_flow(const channel_solution *solution) {
    const channel_grid *grid = &solution->grid;
    double gap = grid->problem.gap, flow = 0;
    for (int node = 0; node < grid->mesh.nodes; node++) {
        channel_point gas = channel_at(solution, gap * element_position(&grid->mesh, node));
        flow += gap * element_weight(&grid->mesh, node) * gas.density * gas.velocity;
    }
    return flow;
}
