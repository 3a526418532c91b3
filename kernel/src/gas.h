/* Properties of the gas that the collision models share. */
#ifndef SL_GAS_H
#define SL_GAS_H

#include "esbgk.h"

typedef struct {
    double value;    /* 1/s */
    double exponent; /* d ln(value) / d ln(temperature) */
} sl_rate;

/* 1 / relaxation time = stress_factor p / mu(T_tr), or the gas's fixed one. A model whose stress
 * decays at (1 - k) / relaxation time has the right viscosity with stress_factor = 1 / (1 - k). */
sl_rate sl_collision_rate(const esbgk_gas *gas, double density, double temperature,
                          double stress_factor);

static inline double sl_trace(esbgk_tensor tensor) {
    return tensor.xx + tensor.yy + tensor.zz;
}

/* isotropic I + factor tensor */
static inline esbgk_tensor sl_blend(double isotropic, double factor, esbgk_tensor tensor) {
    return (esbgk_tensor){.xx = isotropic + factor * tensor.xx,
                          .xy = factor * tensor.xy,
                          .yy = isotropic + factor * tensor.yy,
                          .zz = isotropic + factor * tensor.zz};
}

#endif
