/* The transport half of the paper's schemes on a periodic grid, written from their definition. */
#ifndef THEORY_DISCRETE_STEP_H
#define THEORY_DISCRETE_STEP_H

#include "theory/distribution.h"

typedef struct {
    velocity_space space;
    int cells[2];
    double spacing[2]; /* m */
    int stencil;       /* points along each axis: 2 is linear, 4 is cubic */
} periodic_grid;

/* Adds `factor` f(x - v time) at the centre of cell (i, j) to `cell`. The field is laid out as
 * field[j][i][distribution][v_x][v_y]. */
void discrete_step_add_foot(const periodic_grid *grid, const double *field, int i, int j,
                            double time, double factor, double *cell);

#endif
