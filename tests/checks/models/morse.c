/* Morse's BGK model of a gas with rotation. It divides by the collision number without asking
 * whether the gas has one. */
#include "esbgk_model.h"

static void add_maxwellian(esbgk_attractor *attractor, double weight, double rt, double energy) {
    esbgk_add_term(attractor, (esbgk_term){.weight = weight,
                                           .covariance = esbgk_isotropic(rt),
                                           .mode = {{.energy = energy}}});
}

static double equation(const esbgk_gas *gas, const esbgk_local *local, esbgk_attractor *attractor) {
    const double inelastic = 1 / local->collision_number;
    add_maxwellian(attractor, 1 - inelastic, gas->gas_constant * local->temperature,
                   local->mode[0].energy);
    add_maxwellian(attractor, inelastic, gas->gas_constant * local->equilibrium_temperature,
                   local->mode[0].equilibrium_energy);
    return local->pressure / local->viscosity;
}

const esbgk_model morse = {
    .name = "morse", .label = "Morse", .polyatomic = true, .equation = equation};
