/* What both ES-BGK models share. With k = (1 - theta) nu the Prandtl number is 1 / (1 - k). */
#ifndef SL_ELLIPSOID_H
#define SL_ELLIPSOID_H

#include "../gas.h"

/* Lets a Prandtl number typed as 0.666666 stand for 2/3. */
#define SL_PRANDTL_SLACK 2e-6

static inline double sl_anisotropy(const esbgk_gas *gas) {
    return 1 - 1 / gas->prandtl;
}

/* The implicit covariance: A I + k Theta, with the stress at the end of the step in closed form.
 * `collisions` is step / relaxation time, and `isotropic` is A. */
static inline esbgk_tensor sl_implicit_covariance(esbgk_tensor transported, double isotropic,
                                                  double k, double collisions) {
    const double damping = 1 / (1 + collisions * (1 - k));
    const esbgk_tensor stress = sl_blend(damping * collisions * isotropic, damping, transported);
    return sl_blend(isotropic, k, stress);
}

#endif
