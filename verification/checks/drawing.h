/* What check_plot keeps: a list, in the order of the calls. */
#ifndef CHECKS_DRAWING_H
#define CHECKS_DRAWING_H

#include "reports/plot.h"

typedef struct check_drawing {
    struct check_drawing *next;
    plot_axes axes;     /* its title is never NULL */
    plot_series series; /* bars are given by `low` and `high` alone */
    char *texts[4];
    double numbers[];
} check_drawing;

void check_free_drawings(check_drawing *first);

#endif
