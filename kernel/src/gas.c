#include "gas.h"

#include <math.h>

static double table_viscosity(const esbgk_gas *gas, double temperature, double *exponent) {
    const double *t = gas->table_temperature, *mu = gas->table_viscosity;
    int row = 0;
    while (row + 2 < gas->table_rows && temperature > t[row + 1])
        row++;
    *exponent = log(mu[row + 1] / mu[row]) / log(t[row + 1] / t[row]);
    return mu[row] * pow(temperature / t[row], *exponent);
}

/* Also gives the local exponent, d ln(mu) / d ln(T). */
static double viscosity(const esbgk_gas *gas, double temperature, double *exponent) {
    if (gas->viscosity_law == ESBGK_TABLE)
        return table_viscosity(gas, temperature, exponent);
    const double ratio = temperature / gas->viscosity_temperature;
    if (gas->viscosity_law == ESBGK_SUTHERLAND) {
        const double s = gas->sutherland_temperature;
        *exponent = 1.5 - temperature / (temperature + s);
        return gas->viscosity * ratio * sqrt(ratio) * (gas->viscosity_temperature + s) /
               (temperature + s);
    }
    *exponent = gas->viscosity_exponent;
    return gas->viscosity * pow(ratio, gas->viscosity_exponent);
}

double esbgk_viscosity(const esbgk_gas *gas, double temperature) {
    double exponent;
    return viscosity(gas, temperature, &exponent);
}

double esbgk_collision_number(const esbgk_gas *gas, double temperature) {
    if (gas->collision_number == 0)
        return INFINITY; /* a gas without rotation gives none, and exchanges no energy */
    if (gas->parker_temperature <= 0)
        return gas->collision_number;
    const double x = gas->parker_temperature / temperature;
    const double parker =
        gas->collision_number / (1 + 0.5 * M_PI * sqrt(M_PI * x) + (M_PI + M_PI * M_PI / 4) * x);
    return fmax(parker, 1); /* theta cannot pass one, however cold the gas */
}

sl_rate sl_collision_rate(const esbgk_gas *gas, double density, double temperature,
                          double stress_factor) {
    if (gas->relaxation_time > 0)
        return (sl_rate){.value = 1 / gas->relaxation_time};
    double exponent;
    const double mu = viscosity(gas, temperature, &exponent);
    const double pressure = density * gas->gas_constant * temperature;
    return (sl_rate){.value = stress_factor * pressure / mu, .exponent = 1 - exponent};
}
