/* A gas under a relaxation model, as theory sees it.
 *
 * Theory borrows the kernel's plain data types, and esbgk_fail to word an error. It calls none of
 * the kernel's physics. */
#ifndef THEORY_MODEL_GAS_H
#define THEORY_MODEL_GAS_H

#include "esbgk.h"

typedef struct {
    esbgk_gas input;
    double internal_dof; /* zero under a monatomic model, whatever the input says */
    /* Decay rates in a uniform gas, in units of 1 / relaxation time. */
    double stress_rate, heat_flux_rate;
    double exchange_rate; /* of T_tr - T_int; under Parker's law, its limit in a hot gas */
} model_gas;

/* The paper's models, from its formulas: "bgk", "esbgk" or "polyatomic-esbgk". False for others. */
bool model_gas_of_paper(const char *model, const esbgk_gas *input, model_gas *gas);

double model_gas_viscosity_law(const esbgk_gas *input, double temperature);
double model_gas_relaxation_time(const model_gas *gas, double density, double translational);
double model_gas_exchange_rate(const model_gas *gas, double equilibrium); /* at T_eq */

/* The ratio of specific heats, (5 + delta) / (3 + delta). */
double model_gas_gamma(const model_gas *gas);

typedef struct {
    double viscosity, bulk_viscosity; /* Pa s */
    double conductivity;              /* W/(m K) */
    double prandtl;
} transport_coefficients;

/* The first order of the Chapman-Enskog expansion. */
transport_coefficients model_gas_transport(const model_gas *gas, double density,
                                           double temperature);

#endif
