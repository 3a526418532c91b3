#include "theory/root.h"

#include <float.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>
#include <math.h>

/* A root at zero never meets a relative tolerance alone. */
static double iterate(gsl_root_fsolver *solver) {
    for (int i = 0; i < 200 && gsl_root_fsolver_iterate(solver) == GSL_SUCCESS; i++)
        if (gsl_root_test_interval(gsl_root_fsolver_x_lower(solver),
                                   gsl_root_fsolver_x_upper(solver), DBL_MIN, 2e-15) == GSL_SUCCESS)
            return gsl_root_fsolver_root(solver);
    return NAN;
}

double root_between(double (*function)(double, void *), void *context, double low, double high) {
    if (!(function(low, context) * function(high, context) <= 0))
        return NAN;
    gsl_function problem = {.function = function, .params = context};
    gsl_root_fsolver *solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
    if (!solver)
        return NAN;
    double root =
        gsl_root_fsolver_set(solver, &problem, low, high) == GSL_SUCCESS ? iterate(solver) : NAN;
    gsl_root_fsolver_free(solver);
    return root;
}
