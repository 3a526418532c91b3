#include "theory/model_gas.h"

#include <gsl/gsl_interp.h>
#include <math.h>
#include <string.h>

bool model_gas_of_paper(const char *model, const esbgk_gas *input, model_gas *gas) {
    *gas = (model_gas){.input = *input, .stress_rate = 1, .heat_flux_rate = 1};
    if (strcmp(model, "bgk") == 0)
        return true;
    /* The Gaussian keeps (1 - theta) nu of the stress, and Pr = 1 / (1 - (1 - theta) nu). */
    gas->stress_rate = 1 / input->prandtl;
    if (strcmp(model, "esbgk") == 0)
        return true;
    gas->internal_dof = input->internal_dof;
    gas->exchange_rate = 1 / input->collision_number;
    return strcmp(model, "polyatomic-esbgk") == 0;
}

static double tabulated_viscosity(const esbgk_gas *input, double temperature) {
    const double *t = input->table_temperature, *mu = input->table_viscosity;
    size_t row = gsl_interp_bsearch(t, temperature, 0, (size_t)input->table_rows - 1);
    double share = log(temperature / t[row]) / log(t[row + 1] / t[row]);
    return pow(mu[row], 1 - share) * pow(mu[row + 1], share);
}

double model_gas_viscosity_law(const esbgk_gas *input, double temperature) {
    if (input->viscosity_law == ESBGK_TABLE)
        return tabulated_viscosity(input, temperature);
    double ratio = temperature / input->viscosity_temperature;
    if (input->viscosity_law == ESBGK_POWER_LAW)
        return input->viscosity * pow(ratio, input->viscosity_exponent);
    double s = input->sutherland_temperature;
    return input->viscosity * sqrt(ratio) * (1 + s / input->viscosity_temperature) /
           (1 + s / temperature);
}

double model_gas_relaxation_time(const model_gas *gas, double density, double translational) {
    if (gas->input.relaxation_time > 0)
        return gas->input.relaxation_time;
    double pressure = density * gas->input.gas_constant * translational;
    return gas->stress_rate * model_gas_viscosity_law(&gas->input, translational) / pressure;
}

/* Parker: Z = Z_hot / (1 + pi^(3/2) / 2 sqrt(T* / T) + (pi + pi^2 / 4) T* / T), but at least 1. */
double model_gas_exchange_rate(const model_gas *gas, double equilibrium) {
    double x = M_PI * gas->input.parker_temperature / equilibrium;
    double rate = gas->exchange_rate * (1 + M_PI_2 * sqrt(x) + (1 + M_PI_4) * x);
    return rate > 1 ? 1 : rate;
}

double model_gas_gamma(const model_gas *gas) {
    return (5 + gas->internal_dof) / (3 + gas->internal_dof);
}

transport_coefficients model_gas_transport(const model_gas *gas, double density,
                                           double temperature) {
    double delta = gas->internal_dof, r = gas->input.gas_constant;
    double p_tau = density * r * temperature * model_gas_relaxation_time(gas, density, temperature);
    transport_coefficients result = {
        .viscosity = p_tau / gas->stress_rate,
        .conductivity = (5 + delta) / 2 * r * p_tau / gas->heat_flux_rate,
        .prandtl = gas->heat_flux_rate / gas->stress_rate,
    };
    if (delta > 0)
        result.bulk_viscosity =
            p_tau / model_gas_exchange_rate(gas, temperature) * 2 * delta / (3 * (3 + delta));
    return result;
}
