#include "theory/distribution.h"

#include "theory/uniform_gas.h"

#include <math.h>

size_t distribution_nodes(const velocity_space *space) {
    return (size_t)space->axis[0].count * (size_t)space->axis[1].count;
}

size_t distribution_size(const velocity_space *space) {
    return (space->gas->internal_dof > 0 ? 3 : 2) * distribution_nodes(space);
}

typedef struct {
    double x, y, weight;
} velocity_node;

/* Node `k` in the frame that moves at `drift`. */
static velocity_node node_at(const velocity_space *space, size_t k, const double drift[2]) {
    const esbgk_axis *x = &space->axis[0], *y = &space->axis[1];
    size_t i = k / (size_t)y->count, j = k % (size_t)y->count;
    return (velocity_node){x->node[i] - drift[0], y->node[j] - drift[1],
                           x->weight[i] * y->weight[j]};
}

static esbgk_state density_and_velocity(const velocity_space *space, const double *f1) {
    const double rest[2] = {0, 0};
    esbgk_state state = {0};
    for (size_t k = 0; k < distribution_nodes(space); k++) {
        velocity_node v = node_at(space, k, rest);
        state.density += f1[k];
        state.velocity[0] += v.x * f1[k];
        state.velocity[1] += v.y * f1[k];
    }
    state.velocity[0] /= state.density;
    state.velocity[1] /= state.density;
    return state;
}

esbgk_state distribution_state(const velocity_space *space, const double *values) {
    size_t nodes = distribution_nodes(space);
    double delta = space->gas->internal_dof, internal_energy = 0;
    esbgk_state s = density_and_velocity(space, values);
    esbgk_tensor p = {0};
    for (size_t k = 0; k < nodes; k++) {
        velocity_node c = node_at(space, k, s.velocity);
        double f1 = values[k], f2 = values[nodes + k], f3 = delta > 0 ? values[2 * nodes + k] : 0;
        double energy = ((c.x * c.x + c.y * c.y) * f1 + f2) / 2 + f3;
        p = (esbgk_tensor){p.xx + c.x * c.x * f1, p.xy + c.x * c.y * f1, p.yy + c.y * c.y * f1,
                           p.zz + f2};
        internal_energy += f3;
        s.heat_flux[0] += c.x * energy;
        s.heat_flux[1] += c.y * energy;
    }
    double pressure = (p.xx + p.yy + p.zz) / 3, rho_r = s.density * space->gas->input.gas_constant;
    s.stress = (esbgk_tensor){p.xx - pressure, p.xy, p.yy - pressure, p.zz - pressure};
    s.temperature_translational = pressure / rho_r;
    s.temperature_internal = delta > 0 ? 2 * internal_energy / (delta * rho_r) : 0;
    return uniform_gas_complete(space->gas, s);
}

void distribution_gaussian(const velocity_space *space, const esbgk_state *state, double *values) {
    size_t nodes = distribution_nodes(space);
    double r = space->gas->input.gas_constant, delta = space->gas->internal_dof;
    double rt = r * state->temperature_translational, rho = state->density;
    esbgk_tensor t = {rt + state->stress.xx / rho, state->stress.xy / rho,
                      rt + state->stress.yy / rho, rt + state->stress.zz / rho};
    double determinant = t.xx * t.yy - t.xy * t.xy;
    for (size_t k = 0; k < nodes; k++) {
        velocity_node c = node_at(space, k, state->velocity);
        double form = (t.yy * c.x * c.x - 2 * t.xy * c.x * c.y + t.xx * c.y * c.y) / determinant;
        values[k] = c.weight * rho * exp(-form / 2) / (2 * M_PI * sqrt(determinant));
        values[nodes + k] = t.zz * values[k];
        if (delta > 0)
            values[2 * nodes + k] = delta / 2 * r * state->temperature_internal * values[k];
    }
}

/* The minimiser is Gaussian in v_z and exponential in the internal energy at each node, so
 * H = sum of f1 (log f1 - log(f2 / f1) / 2 - delta log(f3 / f1) / 2). */
double distribution_entropy(const velocity_space *space, const double *values) {
    const double rest[2] = {0, 0};
    size_t nodes = distribution_nodes(space);
    double delta = space->gas->internal_dof, sum = 0;
    for (size_t k = 0; k < nodes; k++) {
        double f1 = values[k];
        if (f1 == 0)
            continue;
        sum += f1 * (log(f1 / node_at(space, k, rest).weight) - log(values[nodes + k] / f1) / 2);
        if (delta > 0)
            sum -= f1 * delta / 2 * log(values[2 * nodes + k] / f1);
    }
    return sum;
}
