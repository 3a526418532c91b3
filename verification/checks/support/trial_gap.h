/* The largest of many differences, and where it lies. NaN counts as larger than any number. */
#ifndef CHECKS_SUPPORT_TRIAL_GAP_H
#define CHECKS_SUPPORT_TRIAL_GAP_H

#include "theory/distribution.h"

/* Unlike fmax and fmin, these give NaN if either is. */
double trial_max(double a, double b);
double trial_min(double a, double b);

/* Starts as zeros. */
typedef struct {
    double size;
    const char *field; /* where it is largest; NULL while nothing has been compared */
} trial_gap;

/* Widens `gap` to the size of a difference. True if this one is the largest so far. */
bool trial_widen(trial_gap *gap, const char *field, double difference);

/* The same for all fields of two states, in the scales of the trial gas. */
void trial_compare(trial_gap *gap, const esbgk_state *a, const esbgk_state *b);

/* The same for the distributions of one cell, each on the scale of its own largest value in `b`. */
void trial_compare_cells(trial_gap *gap, const velocity_space *space, const double *a,
                         const double *b);

#endif
