#include "theory/discrete_step.h"

#include <math.h>

enum { WIDEST = 4 };

typedef struct {
    size_t cell[WIDEST];
    double weight[WIDEST];
} interpolation;

/* Lagrange's formula on the points nearest to `position`, which is counted in cells. */
static interpolation interpolate_at(double position, int points, int cells) {
    interpolation result = {0};
    int first = (int)floor(position) + 1 - points / 2;
    for (int a = 0; a < points; a++) {
        result.cell[a] = (size_t)(((first + a) % cells + cells) % cells);
        result.weight[a] = 1;
        for (int b = 0; b < points; b++)
            if (b != a)
                result.weight[a] *= (position - (first + b)) / (a - b);
    }
    return result;
}

static interpolation foot_along(const periodic_grid *grid, int axis, int cell, int node,
                                double time) {
    double travel = grid->space.axis[axis].node[node] * time / grid->spacing[axis];
    return interpolate_at(cell - fmod(travel, grid->cells[axis]), grid->stencil, grid->cells[axis]);
}

static double value_at(const periodic_grid *grid, const double *field, size_t cell_size,
                       const interpolation *x, const interpolation *y) {
    double sum = 0;
    for (int b = 0; b < grid->stencil; b++)
        for (int a = 0; a < grid->stencil; a++)
            sum += x->weight[a] * y->weight[b] *
                   field[(y->cell[b] * (size_t)grid->cells[0] + x->cell[a]) * cell_size];
    return sum;
}

void discrete_step_add_foot(const periodic_grid *grid, const double *field, int i, int j,
                            double time, double factor, double *cell) {
    size_t nodes = distribution_nodes(&grid->space), size = distribution_size(&grid->space);
    size_t node = 0;
    for (int vx = 0; vx < grid->space.axis[0].count; vx++) {
        interpolation x = foot_along(grid, 0, i, vx, time);
        for (int vy = 0; vy < grid->space.axis[1].count; vy++, node++) {
            interpolation y = foot_along(grid, 1, j, vy, time);
            for (size_t k = node; k < size; k += nodes)
                cell[k] += factor * value_at(grid, field + k, size, &x, &y);
        }
    }
}
