/* Periodic cases on nested grids, and their errors. */
#ifndef STUDIES_FIGURES_PERIODIC_RUNS_H
#define STUDIES_FIGURES_PERIODIC_RUNS_H

#include "studies/figure.h"

/* The L1 distance of their fields. */
double periodic_error(const study_run *coarse, const study_run *fine);

/* Of the scheme of order 1 or 2. */
plot_series scheme_pen(int order);

/* ---- The paper's convergence test ---- */

enum { RINGS_MAX_GRIDS = 6 };

typedef struct {
    int count;
    const study_run *run[RINGS_MAX_GRIDS];
    double cells[RINGS_MAX_GRIDS], error[RINGS_MAX_GRIDS];
} rings_curve;

void rings_plan(figure_sheet *sheet);
rings_curve rings_measure(figure_sheet *sheet, int order);

/* Says which reference and which velocities were used. */
void rings_say_resolution(figure_sheet *sheet);

#endif
