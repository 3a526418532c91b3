/* How the moments of a uniform gas relax. With tau the relaxation time at T_tr,
 *
 *     d stress / dt         = -stress_rate    stress / tau
 *     d heat flux / dt      = -heat_flux_rate heat flux / tau
 *     d (T_tr - T_int) / dt = -exchange_rate  (T_tr - T_int) / tau
 *
 * while density, velocity and T_eq stay. The functions read T_tr and T_int of a state, and fill in
 * its `temperature` and `pressure`. They give NaN if they fail. */
#ifndef THEORY_UNIFORM_GAS_H
#define THEORY_UNIFORM_GAS_H

#include "theory/model_gas.h"

/* The same state, with T_eq and the pressure filled in, and T_int = T_tr if it has none. */
esbgk_state uniform_gas_complete(const model_gas *gas, esbgk_state state);

/* The exact solution, to 1e-12. */
esbgk_state uniform_gas_after(const model_gas *gas, esbgk_state start, double time);

/* One step of the implicit Euler method, solved to round-off. */
esbgk_state uniform_gas_implicit_step(const model_gas *gas, esbgk_state start, double step);

/* The moments of the distribution towards which a gas in this state relaxes. */
esbgk_state uniform_gas_attractor(const model_gas *gas, esbgk_state state);

#endif
