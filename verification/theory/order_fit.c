#include "theory/order_fit.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_fit.h>
#include <math.h>
#include <string.h>

order_fit order_fit_of(const double *step, const double *error, int count) {
    if (count < 2 || count > ORDER_FIT_MAX_POINTS)
        return (order_fit){NAN, NAN};
    double x[ORDER_FIT_MAX_POINTS], y[ORDER_FIT_MAX_POINTS];
    for (int i = 0; i < count; i++) {
        x[i] = log(step[i]);
        y[i] = log(error[i]);
        if (!isfinite(x[i]) || !isfinite(y[i]))
            return (order_fit){NAN, NAN};
    }
    double intercept, slope, intercept_variance, covariance, slope_variance, residual;
    gsl_fit_linear(x, 1, y, 1, (size_t)count, &intercept, &slope, &intercept_variance, &covariance,
                   &slope_variance, &residual);
    if (count == 2)
        return (order_fit){slope, INFINITY};
    return (order_fit){slope, gsl_cdf_tdist_Pinv(0.975, count - 2) * sqrt(slope_variance)};
}

double richardson_limit(const double *value, int count, int order) {
    if (count < 1 || count > ORDER_FIT_MAX_POINTS)
        return NAN;
    double column[ORDER_FIT_MAX_POINTS];
    memcpy(column, value, (size_t)count * sizeof *column);
    for (int left = count - 1; left > 0; left--, order++)
        for (int i = 0; i < left; i++)
            column[i] = column[i + 1] + (column[i + 1] - column[i]) / (ldexp(1, order) - 1);
    return column[0];
}
