#include "theory/channel_sweep.h"

#include <gsl/gsl_integration.h>
#include <math.h>
#include <string.h>

/* What the gas relaxes to: a Gaussian, times Shakhov's polynomial where `skew` is not zero. */
typedef struct {
    double density, velocity, xx, zz, internal_energy;
    double drift;   /* the mean of v_y rises by this per unit of v_x ... */
    double spread;  /* ... and this is its variance at a given v_x */
    double skew[2]; /* (1 - Pr) q / (5 p R T) */
    double inverse_xx;
} target;

/* Sums over v_x of the reduced functions times 1, v_x and v_x^2, as far as they are needed. */
typedef struct {
    double plain[REDUCED_FUNCTIONS], mass_xx, y_x, y_xx, energy_x;
} raw_moments;

void channel_grid_init(channel_grid *grid, const channel_problem *problem, int refinement,
                       double hottest) {
    const channel_wall *wall = problem->wall;
    grid->problem = *problem;
    grid->temperature_unit = (wall[0].temperature + wall[1].temperature) / 2;
    grid->speed_unit = sqrt(problem->gas.gas_constant * grid->temperature_unit);
    grid->frame_velocity = (wall[0].velocity + wall[1].velocity) / 2;
    element_mesh_init(&grid->mesh, 0.36 + 0.08 * refinement,
                      3e-3 / pow(4, refinement) / (1 + channel_rarefaction(problem)));
    /* Gauss points in the cube root of v_x: slow molecules make the Knudsen layer. */
    grid->speeds = 40 + 16 * refinement;
    double fastest = (7.5 + 0.5 * refinement) * sqrt(hottest / grid->temperature_unit);
    gsl_integration_glfixed_table *rule = gsl_integration_glfixed_table_alloc((size_t)grid->speeds);
    for (int k = 0; k < grid->speeds; k++) {
        double root, weight;
        gsl_integration_glfixed_point(0, 1, (size_t)k, &root, &weight, rule);
        grid->speed[k] = fastest * root * root * root;
        grid->speed_weight[k] = 3 * fastest * root * root * weight;
    }
    gsl_integration_glfixed_table_free(rule);
}

channel_unknowns channel_unknowns_in(const channel_grid *grid, double *values) {
    channel_unknowns unknowns = {.arriving = values + GAS_FIELDS * grid->mesh.nodes};
    for (int f = 0; f < GAS_FIELDS; f++)
        unknowns.field[f] = values + f * grid->mesh.nodes;
    return unknowns;
}

/* A Gaussian in v_x times the quadrature weights, with mass 1 and the given variance exactly: near
 * the continuum an error in these would be multiplied by the square of the optical thickness. */
static void sample_gaussian(const channel_grid *grid, double variance, double *values) {
    double m0 = 0, m2 = 0, m4 = 0;
    for (int k = 0; k < grid->speeds; k++) {
        double w = grid->speed[k] * grid->speed[k] / variance;
        values[k] = grid->speed_weight[k] * exp(-w / 2);
        m0 += 2 * values[k];
        m2 += 2 * values[k] * w;
        m4 += 2 * values[k] * w * w;
    }
    double determinant = m0 * m4 - m2 * m2;
    double constant = (m4 - m2) / determinant, slope = (m0 - m2) / determinant / variance;
    for (int k = 0; k < grid->speeds; k++)
        values[k] *= constant + slope * grid->speed[k] * grid->speed[k];
}

static double collision_rate(const channel_grid *grid, double density, double temperature) {
    const channel_problem *problem = &grid->problem;
    const esbgk_gas *gas = &problem->gas;
    double flight_time = problem->gap / grid->speed_unit;
    if (gas->relaxation_time > 0)
        return flight_time / gas->relaxation_time;
    double kelvin = temperature * grid->temperature_unit;
    double pressure = density * problem->density * gas->gas_constant * kelvin;
    return (problem->equation == CHANNEL_GAUSSIAN ? gas->prandtl : 1) * flight_time * pressure /
           model_gas_viscosity_law(gas, kelvin);
}

static target target_at(const channel_grid *grid, double *const *field, int node) {
    const esbgk_gas *gas = &grid->problem.gas;
    bool shakhov = grid->problem.equation == CHANNEL_SHAKHOV;
    double dof = gas->internal_dof, translational = exp(field[LOG_TEMPERATURE][node]);
    double internal = translational * exp(field[LOG_INTERNAL][node]);
    double equilibrium = (3 * translational + dof * internal) / (3 + dof);
    double theta = channel_exchange_share(gas, equilibrium * grid->temperature_unit);
    double isotropic = translational + theta * (equilibrium - translational);
    double kept = shakhov ? 0 : (1 - 1 / gas->prandtl) * translational;
    double skew = shakhov ? (1 - gas->prandtl) / (5 * translational) : 0;
    double xx = isotropic + kept * field[STRESS_XX][node], xy = kept * field[STRESS_XY][node];
    double yy = isotropic + kept * field[STRESS_YY][node];
    return (target){.density = exp(field[LOG_DENSITY][node]),
                    .velocity = field[VELOCITY][node],
                    .xx = xx,
                    .zz = 3 * isotropic - xx - yy,
                    .internal_energy = dof / 2 * (internal + theta * (equilibrium - internal)),
                    .drift = xy / xx,
                    .spread = yy - xy * xy / xx,
                    .skew = {skew * field[HEAT_FLUX_X][node], skew * field[HEAT_FLUX_Y][node]},
                    .inverse_xx = 1 / xx};
}

/* The reduced functions of a target at v_x = v, where its Gaussian factor is `amount`. */
static void reduce(const target *g, double v, double amount, double f[REDUCED_FUNCTIONS]) {
    double w = v * v * g->inverse_xx, mean = g->velocity + g->drift * v;
    double across = g->skew[0] * v, along = g->skew[1] * g->xx;
    /* Moments of c_y = v_y - mean. */
    double zeroth = amount * (1 + across * (w - 3)), first = amount * along * (w - 1);
    double second = amount * (g->spread + g->xx * across * (w - 1));
    double third = amount * along * g->xx * 2 * (w + 1); /* c_y (c_y^2 + v_z^2) / 2 */
    f[F_MASS] = zeroth;
    f[F_Y] = mean * zeroth + first;
    f[F_YY] = mean * (f[F_Y] + first) + second;
    f[F_ZZ] = second + amount * (g->zz - g->spread);
    f[F_INTERNAL] = g->internal_energy * zeroth;
    f[F_ENERGY_Y] = mean / 2 * (mean * (f[F_Y] + 2 * first) + 3 * second + f[F_ZZ]) + third +
                    g->internal_energy * f[F_Y];
}

/* Per unit of acceleration, -df/dv_y integrated by parts. It needs only earlier functions. */
static double forcing(int function, double f[REDUCED_FUNCTIONS][ELEMENT_NODES], int i) {
    switch (function) {
    case F_Y:
        return f[F_MASS][i];
    case F_YY:
        return 2 * f[F_Y][i];
    case F_ENERGY_Y:
        return 1.5 * f[F_YY][i] + f[F_ZZ][i] / 2 + f[F_INTERNAL][i];
    default:
        return 0;
    }
}

static void accumulate(raw_moments *sum, double v, const double *f, int stride) {
    for (int r = 0; r < REDUCED_FUNCTIONS; r++)
        sum->plain[r] += f[r * stride];
    double mass_xx = v * v * f[F_MASS * stride];
    sum->mass_xx += mass_xx;
    sum->y_x += v * f[F_Y * stride];
    sum->y_xx += v * v * f[F_Y * stride];
    sum->energy_x +=
        v * ((mass_xx + f[F_YY * stride] + f[F_ZZ * stride]) / 2 + f[F_INTERNAL * stride]);
}

/* Carries the molecules of one velocity across the gap: `beam` enters and is left as it arrives. */
static void fly(const channel_grid *grid, const target *targets, int k, double v, double *beam,
                raw_moments *sums) {
    double force =
        grid->problem.acceleration * grid->problem.gap / (grid->speed_unit * grid->speed_unit);
    for (int count = 0; count < grid->mesh.elements; count++) {
        element_flight flight;
        element_enter(&flight, &grid->mesh, count, v, grid->rate);
        double f[REDUCED_FUNCTIONS][ELEMENT_NODES], gain[REDUCED_FUNCTIONS];
        for (int i = 0; i < ELEMENT_NODES; i++) {
            int node = flight.node[i];
            reduce(&targets[node], v,
                   grid->rate[node] * targets[node].density * grid->gaussian[node][k], gain);
            for (int r = 0; r < REDUCED_FUNCTIONS; r++)
                f[r][i] = gain[r];
        }
        for (int r = 0; r < REDUCED_FUNCTIONS; r++) {
            for (int i = 0; force != 0 && i < ELEMENT_NODES; i++)
                f[r][i] += force * forcing(r, f, i);
            beam[r] = element_cross(&flight, beam[r], f[r]);
        }
        for (int i = 0; i < ELEMENT_NODES; i++)
            accumulate(&sums[flight.node[i]], v, (const double *)f + i, ELEMENT_NODES);
    }
}

static double wall_velocity(const channel_grid *grid, int side) {
    return (grid->problem.wall[side].velocity - grid->frame_velocity) / grid->speed_unit;
}

/* Maxwell's wall: turns the arriving beams into the leaving ones, and notes the fluxes. */
static void reflect(channel_grid *grid, int side, double *beams) {
    const channel_wall *wall = &grid->problem.wall[side];
    double t = wall->temperature / grid->temperature_unit, maxwellian[MAX_SPEEDS];
    target emitted = {.velocity = wall_velocity(grid, side),
                      .xx = t,
                      .zz = t,
                      .spread = t,
                      .internal_energy = grid->problem.gas.internal_dof / 2 * t};
    sample_gaussian(grid, t, maxwellian);
    double arriving = 0, unit_flux = 0;
    for (int k = 0; k < grid->speeds; k++) {
        arriving += grid->speed[k] * beams[k * REDUCED_FUNCTIONS + F_MASS];
        unit_flux += grid->speed[k] * maxwellian[k];
    }
    raw_moments sum = {0};
    for (int k = 0; k < grid->speeds; k++) {
        double v = side == 0 ? grid->speed[k] : -grid->speed[k], diffuse[REDUCED_FUNCTIONS];
        double *beam = &beams[k * REDUCED_FUNCTIONS];
        accumulate(&sum, -v, beam, 1);
        reduce(&emitted, v, arriving / unit_flux * maxwellian[k], diffuse);
        for (int r = 0; r < REDUCED_FUNCTIONS; r++)
            beam[r] = diffuse[r] + wall->specular_fraction * (beam[r] - diffuse[r]);
        accumulate(&sum, v, beam, 1);
    }
    grid->wall_flux[side] = (channel_flux){sum.energy_x - emitted.velocity * sum.y_x, sum.y_x};
}

/* No mass crosses the gap, so the mean of v_x is zero. */
static void store_gas(const raw_moments *sum, double dof, double *const *field, int node) {
    const double *plain = sum->plain;
    double density = plain[F_MASS], u = plain[F_Y] / density;
    double yy = plain[F_YY] - density * u * u, pressure = (sum->mass_xx + yy + plain[F_ZZ]) / 3;
    double energy = 1.5 * pressure + density * u * u / 2 + plain[F_INTERNAL];
    field[LOG_DENSITY][node] = log(density);
    field[VELOCITY][node] = u;
    field[LOG_TEMPERATURE][node] = log(pressure / density);
    field[LOG_INTERNAL][node] = dof > 0 ? log(2 / dof * plain[F_INTERNAL] / pressure) : 0;
    field[STRESS_XX][node] = sum->mass_xx / pressure - 1;
    field[STRESS_YY][node] = yy / pressure - 1;
    field[STRESS_XY][node] = sum->y_x / pressure;
    field[HEAT_FLUX_X][node] = (sum->energy_x - u * sum->y_x) / pressure;
    field[HEAT_FLUX_Y][node] = (plain[F_ENERGY_Y] + sum->y_xx / 2 - u * (energy + yy)) / pressure;
}

void channel_sweep(channel_grid *grid, const channel_unknowns *from, const channel_unknowns *to) {
    target targets[MAX_NODES];
    raw_moments sums[MAX_NODES] = {0};
    for (int node = 0; node < grid->mesh.nodes; node++) {
        targets[node] = target_at(grid, from->field, node);
        grid->rate[node] =
            collision_rate(grid, targets[node].density, exp(from->field[LOG_TEMPERATURE][node]));
        sample_gaussian(grid, targets[node].xx, grid->gaussian[node]);
    }
    memcpy(to->arriving, from->arriving, sizeof(double[REDUCED_FUNCTIONS]) * (size_t)grid->speeds);
    for (int side = 0; side < 2; side++) {
        reflect(grid, side, to->arriving);
        for (int k = 0; k < grid->speeds; k++)
            fly(grid, targets, k, side == 0 ? grid->speed[k] : -grid->speed[k],
                &to->arriving[k * REDUCED_FUNCTIONS], sums);
    }
    for (int node = 0; node < grid->mesh.nodes; node++)
        store_gas(&sums[node], grid->problem.gas.internal_dof, to->field, node);
}
