#include "theory/uniform_gas.h"

#include "theory/root.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>
#include <math.h>

typedef struct {
    const model_gas *gas;
    esbgk_state start;
    double step;
} relaxation;

esbgk_state uniform_gas_complete(const model_gas *gas, esbgk_state state) {
    double delta = gas->internal_dof, translational = state.temperature_translational;
    if (delta == 0 || state.temperature_internal == 0)
        state.temperature_internal = translational;
    state.temperature = (3 * translational + delta * state.temperature_internal) / (3 + delta);
    state.pressure = state.density * gas->input.gas_constant * translational;
    return state;
}

static double towards_equilibrium(const esbgk_state *start, double temperature, double gap_left) {
    return start->temperature + gap_left * (temperature - start->temperature);
}

/* The state in which these shares of the three departures from equilibrium are left. */
static esbgk_state with_shares(const relaxation *r, double stress, double heat_flux, double gap) {
    esbgk_state s = r->start;
    s.temperature_translational = towards_equilibrium(&s, s.temperature_translational, gap);
    s.temperature_internal = towards_equilibrium(&s, s.temperature_internal, gap);
    s.stress = (esbgk_tensor){stress * s.stress.xx, stress * s.stress.xy, stress * s.stress.yy,
                              stress * s.stress.zz};
    s.heat_flux[0] *= heat_flux;
    s.heat_flux[1] *= heat_flux;
    return uniform_gas_complete(r->gas, s);
}

/* The rates of collision and of energy exchange, 1/s, when a share of T_tr - T_int is left. */
static void rates_at(const relaxation *r, double gap_left, double rate[2]) {
    double t = towards_equilibrium(&r->start, r->start.temperature_translational, gap_left);
    rate[0] = 1 / model_gas_relaxation_time(r->gas, r->start.density, t);
    rate[1] = rate[0] * model_gas_exchange_rate(r->gas, r->start.temperature);
}

/* The unknowns are the time integrals of the two rates. */
static int count_collisions(double time, const double integral[], double rate[], void *context) {
    (void)time;
    rates_at(context, exp(-integral[1]), rate);
    return GSL_SUCCESS;
}

esbgk_state uniform_gas_after(const model_gas *gas, esbgk_state start, double time) {
    relaxation r = {.gas = gas, .start = uniform_gas_complete(gas, start)};
    gsl_odeiv2_system system = {.function = count_collisions, .dimension = 2, .params = &r};
    gsl_odeiv2_driver *driver =
        gsl_odeiv2_driver_alloc_y_new(&system, gsl_odeiv2_step_rk8pd, time / 16, 1e-13, 1e-13);
    double now = 0, integral[2] = {0, 0};
    if (!driver || gsl_odeiv2_driver_apply(driver, &now, time, integral) != GSL_SUCCESS)
        integral[0] = integral[1] = NAN;
    if (driver)
        gsl_odeiv2_driver_free(driver);
    return with_shares(&r, exp(-gas->stress_rate * integral[0]),
                       exp(-gas->heat_flux_rate * integral[0]), exp(-integral[1]));
}

static double implicit_residual(double gap_left, void *context) {
    const relaxation *r = context;
    double rate[2];
    rates_at(r, gap_left, rate);
    return gap_left * (1 + r->step * rate[1]) - 1;
}

esbgk_state uniform_gas_implicit_step(const model_gas *gas, esbgk_state start, double step) {
    relaxation r = {.gas = gas, .start = uniform_gas_complete(gas, start), .step = step};
    double gap_left = root_between(implicit_residual, &r, 0, 1), rate[2];
    rates_at(&r, gap_left, rate);
    return with_shares(&r, 1 / (1 + gas->stress_rate * step * rate[0]),
                       1 / (1 + gas->heat_flux_rate * step * rate[0]), gap_left);
}

esbgk_state uniform_gas_attractor(const model_gas *gas, esbgk_state state) {
    relaxation r = {.gas = gas, .start = uniform_gas_complete(gas, state)};
    return with_shares(&r, 1 - gas->stress_rate, 1 - gas->heat_flux_rate,
                       1 - model_gas_exchange_rate(gas, r.start.temperature));
}
