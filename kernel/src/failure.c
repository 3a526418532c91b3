#include "failure.h"
#include "storage/parallel.h"

#include <math.h>

enum { CAUSES = SL_SOUND };

void sl_record_failure(const esbgk_solver *solver, sl_failure *failure, int i, int j, sl_cause why,
                       double value) {
    const double order = ((double)j * solver->config.cells[ESBGK_X] + i) * (int)CAUSES + (int)why;
#pragma omp critical(sl_failure)
    if (order < failure->order)
        *failure = (sl_failure){order, value};
}

/* The first failure of all parts, found by bisection: parts share only sums. */
static sl_failure first_failure(const esbgk_solver *solver, sl_failure own) {
    double low = 0, high = (double)solver->config.cells[0] * solver->config.cells[1] * CAUSES;
    while (low < high) {
        const double middle = floor((low + high) / 2);
        if (sl_in_any_part(solver, own.order <= middle))
            high = middle;
        else
            low = middle + 1;
    }
    sl_failure first = {low, own.order == low ? own.value : 0};
    sl_sum_over_parts(solver, &first.value, 1);
    return first;
}

esbgk_status sl_report_failure(const esbgk_solver *solver, sl_failure failure, esbgk_error *error) {
    static const char *const words[CAUSES][2] = {
        [SL_NOT_FINITE] = {"the distribution is not finite; its density is", "kg/m^3"},
        [SL_BAD_DENSITY] = {"the density is", "kg/m^3; try a smaller step, order 1 or the limiter"},
        [SL_BAD_TEMPERATURE] = {"the temperature is",
                                "K; try a smaller step, order 1 or the limiter"},
        [SL_BAD_INTERNAL_ENERGY] = {"the internal energy is",
                                    "J/kg; try a smaller step, order 1 or the limiter"},
        [SL_BAD_COVARIANCE] = {"the Gaussian's covariance is not positive definite, at", "K"},
        [SL_OFF_GRID] = {"the velocity grid cannot carry a Gaussian at",
                         "K; refine or widen the grid"},
    };
    if (!sl_in_any_part(solver, isfinite(failure.order)))
        return ESBGK_OK;
    failure = first_failure(solver, failure);
    const esbgk_config *config = &solver->config;
    const long long cell = (long long)failure.order / CAUSES;
    const char *const *why = words[(long long)failure.order % CAUSES];
    const int i = (int)(cell % config->cells[ESBGK_X]), j = (int)(cell / config->cells[ESBGK_X]);
    return esbgk_fail(error, ESBGK_FAILED, NULL,
                      "the solution blew up in step %ld (t = %g s) in cell (%d, %d) at x = %g m, "
                      "y = %g m: %s %g %s",
                      solver->progress.steps, solver->progress.time, i, j,
                      esbgk_cell_centre(config, ESBGK_X, i), esbgk_cell_centre(config, ESBGK_Y, j),
                      why[0], failure.value, why[1]);
}
