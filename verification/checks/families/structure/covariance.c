/* The covariance that a model relaxes to has no negative eigenvalue. */
#include "checks/families/structure/structure.h"

#include <math.h>

static double least_eigenvalue(esbgk_tensor t) {
    return trial_min(t.zz, (t.xx + t.yy) / 2 - hypot((t.xx - t.yy) / 2, t.xy));
}

/* Over gases that move along one line and have no internal energy, the hardest there are. */
static double least_covariance(const esbgk_model *model, const esbgk_gas *gas) {
    static const esbgk_tensor lines[] = {
        {3, 0, 0, 0}, {0, 0, 3, 0}, {0, 0, 0, 3}, {1.08, -1.44, 1.92, 0}};
    static const double steps[] = {0, 0.1, 10, 1e8};
    double rt = TRIAL_SPEED * TRIAL_SPEED, least = INFINITY;
    for (int k = 0; k < CHECK_COUNT(lines) * CHECK_COUNT(steps); k++) {
        esbgk_tensor line = lines[k % CHECK_COUNT(lines)];
        esbgk_moments moments = {
            TRIAL_DENSITY, .covariance = {rt * line.xx, rt * line.xy, rt * line.yy, rt * line.zz}};
        esbgk_target target =
            model->relax(gas, &moments, steps[k / CHECK_COUNT(lines)] * TRIAL_TIME);
        least = trial_min(least, least_eigenvalue(target.covariance) / rt);
    }
    return least;
}

/* The least eigenvalue, NaN for a gas that the model refuses though the paper allows it, and
 * infinite for any other that it refuses. */
static double covariance_at(const esbgk_model *model, double nu, double theta, double delta) {
    esbgk_config config = trial_config(model, 1, 1);
    config.gas.prandtl = 1 / (1 - (model->polyatomic ? 1 - theta : 1) * nu);
    config.gas.collision_number = 1 / theta;
    config.gas.internal_dof = delta;
    model_gas gas;
    if (esbgk_resolve(&config, NULL, NULL, NULL) == ESBGK_OK)
        return least_covariance(model, &config.gas);
    return nu >= -0.5 && model_gas_of_paper(model->name, &config.gas, &gas) ? NAN : INFINITY;
}

esbgk_status structure_covariance(const check_variant *variant, check_outcome *outcome,
                                  esbgk_error *error) {
    enum { NUS = 128 };
    static const double thetas[] = {0.2, 0, 1.0 / 174, 0.6, 1}, deltas[] = {2, 1, 9};
    double nu[NUS], drawn[NUS], least = INFINITY;
    for (int k = 0; k < NUS * CHECK_COUNT(thetas) * CHECK_COUNT(deltas); k++) {
        int n = k % NUS, gas = k / NUS;
        double theta = thetas[gas % CHECK_COUNT(thetas)];
        nu[n] = 2.0 * n / NUS - 1;
        double value =
            covariance_at(variant->model, nu[n], theta, deltas[gas / CHECK_COUNT(thetas)]);
        if (isnan(value))
            return esbgk_fail(error, ESBGK_FAILED, NULL,
                              "the model refuses nu = %g with theta = %g, or gives NaN", nu[n],
                              theta);
        least = fmin(least, value);
        if (gas == 0)
            drawn[n] = isinf(value) ? NAN : value;
    }
    outcome->measured = isinf(least) ? NAN : least;
    outcome->reference = 0;
    plot_axes axes = {
        .title = "The covariance, at θ = 0.2 and δ = 2", "ν", "Least eigenvalue / R T_{tr}"};
    check_plot_curve(outcome, &axes, check_model_look(variant->model, PLOT_LINE), NUS, nu, drawn);
    return ESBGK_OK;
}
