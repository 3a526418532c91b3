/* The free-molecular and continuum limits of channel flow. */
#include "theory/channel.h"

#include "theory/root.h"

#include <gsl/gsl_integration.h>
#include <math.h>

channel_point channel_free_molecular(const channel_problem *problem) {
    const channel_wall *wall = problem->wall;
    double r = problem->gas.gas_constant, dof = problem->gas.internal_dof;
    double root[2] = {sqrt(wall[0].temperature), sqrt(wall[1].temperature)};
    /* Equal and opposite mass fluxes fix each wall's share of the molecules. */
    double share[2] = {root[1] / (root[0] + root[1]), root[0] / (root[0] + root[1])};
    double mass_flux = problem->density * share[0] * root[0] * sqrt(2 * r / M_PI);
    double sliding = wall[1].velocity - wall[0].velocity;
    double at_rest = root[0] * root[1];
    double translational = at_rest + share[0] * share[1] * sliding * sliding / (3 * r);
    double enthalpy_gap = (2 + dof / 2) * r * (wall[0].temperature - wall[1].temperature);
    return (channel_point){
        .density = problem->density,
        .velocity = share[0] * wall[0].velocity + share[1] * wall[1].velocity,
        .temperature = (3 * translational + dof * at_rest) / (3 + dof),
        .temperature_translational = translational,
        .temperature_internal = dof > 0 ? at_rest : translational,
        .pressure = problem->density * r * translational,
        .shear_stress = -mass_flux * sliding,
        .heat_flux = mass_flux * (enthalpy_gap + (share[1] - share[0]) * sliding * sliding / 2),
        .heat_flux_along = problem->density * share[0] * share[1] * sliding *
                           (-(5 + dof) / 2 * r * (wall[0].temperature - wall[1].temperature) +
                            (share[0] - share[1]) * sliding * sliding / 2)};
}

/* The conductivity is proportional to the viscosity, so mu dT/dx is constant, as is mu du/dx. With
 * s running from 0 to 1 over the temperatures of the gas, T and u are linear in s, and dx ~ mu ds.
 */
typedef struct {
    const esbgk_gas *gas;
    double edge[2]; /* the temperatures of the gas, extrapolated to the walls */
    double pressure;
} conduction;

static double temperature_at(const conduction *c, double s) {
    return c->edge[0] + s * (c->edge[1] - c->edge[0]);
}

static double viscosity_at(double s, void *context) {
    const conduction *c = context;
    return model_gas_viscosity_law(c->gas, temperature_at(c, s));
}

static double viscosity_over_temperature(double s, void *context) {
    return viscosity_at(s, context) / temperature_at(context, s);
}

static double integral_to(double (*integrand)(double, void *), conduction *c, double s) {
    double value, unused[3];
    gsl_function function = {integrand, c};
    gsl_integration_qk41(&function, 0, s, &value, &unused[0], &unused[1], &unused[2]);
    return value;
}

/* The length mu v0 / p at a wall, as a range of s. */
static double free_path(const channel_problem *problem, conduction *c, int wall) {
    return sqrt(2 * c->gas->gas_constant * c->edge[wall]) / c->pressure *
           integral_to(viscosity_at, c, 1) / problem->gap;
}

static conduction conduct(const channel_problem *problem) {
    enum { ITERATIONS = 60 }; /* each gains a digit or so, at any rarefaction */
    const channel_wall *wall = problem->wall;
    conduction c = {&problem->gas, {wall[0].temperature, wall[1].temperature}, 0};
    for (int k = 0; k < ITERATIONS; k++) {
        c.pressure = problem->density * c.gas->gas_constant * integral_to(viscosity_at, &c, 1) /
                     integral_to(viscosity_over_temperature, &c, 1);
        double left = problem->temperature_jump * free_path(problem, &c, 0);
        double right = problem->temperature_jump * free_path(problem, &c, 1);
        double rise = (wall[1].temperature - wall[0].temperature) / (1 + left + right);
        c.edge[0] = wall[0].temperature + left * rise;
        c.edge[1] = wall[1].temperature - right * rise;
    }
    return c;
}

typedef struct {
    conduction *conduction;
    double integral; /* of the viscosity over s, up to the place that is sought */
} place;

static double overshoot(double s, void *context) {
    const place *sought = context;
    return integral_to(viscosity_at, sought->conduction, s) - sought->integral;
}

static double position_to_s(conduction *c, double share_of_gap) {
    place sought = {c, fmin(1, fmax(0, share_of_gap)) * integral_to(viscosity_at, c, 1)};
    return root_between(overshoot, &sought, 0, 1);
}

channel_point channel_continuum(const channel_problem *problem, double x) {
    const esbgk_gas *gas = &problem->gas;
    conduction c = conduct(problem);
    double s = position_to_s(&c, x / problem->gap), temperature = temperature_at(&c, s);
    double conductance = integral_to(viscosity_at, &c, 1) / problem->gap; /* mu ds/dx */
    double left = problem->viscous_slip * free_path(problem, &c, 0);
    double right = problem->viscous_slip * free_path(problem, &c, 1);
    double shear = (problem->wall[1].velocity - problem->wall[0].velocity) / (1 + left + right);
    double heat_capacity = (5 + gas->internal_dof) / 2 * gas->gas_constant;
    return (channel_point){.density = c.pressure / (gas->gas_constant * temperature),
                           .velocity = problem->wall[0].velocity + (left + s) * shear,
                           .temperature = temperature,
                           .temperature_translational = temperature,
                           .temperature_internal = temperature,
                           .pressure = c.pressure,
                           .shear_stress = -conductance * shear,
                           .heat_flux = -heat_capacity / gas->prandtl * conductance *
                                        (c.edge[1] - c.edge[0])};
}
