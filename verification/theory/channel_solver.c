/* The channel's kinetic equation: what is admitted, the first guess, and reading the solution. */
#include "theory/channel_iteration.h"

#include <gsl/gsl_cblas.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Beyond this, round-off times its square takes the fourth digit. */
static const double max_rarefaction = 2e4;

struct channel_solution {
    channel_grid grid;
    double values[MAX_UNKNOWNS];
    channel_unknowns gas; /* points into `values` */
};

/* Straight profiles, flattened by slip, at uniform pressure. */
static void guess(channel_solution *solution) {
    const channel_grid *grid = &solution->grid;
    const channel_wall *wall = grid->problem.wall;
    double rarefaction = channel_rarefaction(&grid->problem);
    memset(solution->values, 0, sizeof solution->values);
    solution->gas = channel_unknowns_in(grid, solution->values);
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
        esbgk_status status = channel_converge(&solution->grid, solution->values, error);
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
