/* What a sequence of refinements says: its order, and its limit. */
#ifndef THEORY_ORDER_FIT_H
#define THEORY_ORDER_FIT_H

enum { ORDER_FIT_MAX_POINTS = 16 };

typedef struct {
    double order;
    double half_width; /* of the 95% confidence interval; infinite for two points */
} order_fit;

/* Least squares of log(error) on log(step). NaN unless all values are positive and finite. */
order_fit order_fit_of(const double *step, const double *error, int count);

/* Richardson's limit of values whose step halves from each to the next, and whose error is a power
 * series in the step that starts at `order`. */
double richardson_limit(const double *value, int count, int order);

#endif
