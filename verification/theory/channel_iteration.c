#include "theory/channel_iteration.h"

#include "theory/channel_spread.h"

#include <gsl/gsl_cblas.h>
#include <math.h>
#include <stdlib.h>

enum { HISTORY = 60, MAX_RESTARTS = 40 };

typedef struct {
    channel_grid *grid;
    int size; /* of the unknowns */
    channel_spreaders spreaders;
    /* Orthonormal changes of the residual, and the changes of the iterate that go with them. */
    double residual_change[HISTORY][MAX_UNKNOWNS], iterate_change[HISTORY][MAX_UNKNOWNS];
} iteration;

/* Adds to a change what brings the mean density back to 1. */
static void restore_mass(const channel_grid *grid, const channel_unknowns *now,
                         const channel_unknowns *change) {
    double mass = 0;
    for (int node = 0; node < grid->mesh.nodes; node++)
        mass += element_weight(&grid->mesh, node) * exp(now->field[LOG_DENSITY][node]) *
                (1 + change->field[LOG_DENSITY][node]);
    for (int node = 0; node < grid->mesh.nodes; node++)
        change->field[LOG_DENSITY][node] += 1 - mass;
    cblas_daxpy(REDUCED_FUNCTIONS * grid->speeds, 1 - mass, now->arriving, 1, change->arriving, 1);
}

/* The change that one improved sweep would make. Returns its root mean square. */
static double find_residual(iteration *it, double *values, double *residual, bool first) {
    channel_unknowns now = channel_unknowns_in(it->grid, values),
                     change = channel_unknowns_in(it->grid, residual);
    channel_sweep(it->grid, &now, &change);
    cblas_daxpy(it->size, -1, values, 1, residual, 1);
    if (!isfinite(cblas_dasum(it->size, residual, 1)))
        return NAN;
    if (first)
        channel_spread_prepare(it->grid, &it->spreaders);
    channel_spread(it->grid, &it->spreaders, &now, &change);
    restore_mass(it->grid, &now, &change);
    return cblas_dnrm2(it->size, residual, 1) / sqrt(it->size);
}

/* Takes from a residual its parts along the first `count` changes, and moves the iterate alike. */
static void project(const iteration *it, int count, double *residual, double *iterate) {
    for (int k = 0; k < count; k++) {
        double part = cblas_ddot(it->size, it->residual_change[k], 1, residual, 1);
        cblas_daxpy(it->size, -part, it->residual_change[k], 1, residual, 1);
        cblas_daxpy(it->size, -part, it->iterate_change[k], 1, iterate, 1);
    }
}

/* Slot k holds the previous residual and iterate; makes it the change since then. */
static void complete_slot(iteration *it, int k, const double *residual, const double *values) {
    double *dr = it->residual_change[k], *dx = it->iterate_change[k];
    cblas_daxpy(it->size, -1, residual, 1, dr, 1);
    cblas_daxpy(it->size, -1, values, 1, dx, 1);
    project(it, k, dr, dx);
    double norm = cblas_dnrm2(it->size, dr, 1);
    cblas_dscal(it->size, norm > 0 ? 1 / norm : 0, dr, 1);
    cblas_dscal(it->size, norm > 0 ? 1 / norm : 0, dx, 1);
}

static void limit_step(int size, const double *from, double *to, double largest_step) {
    double length = largest_step;
    for (int i = 0; i < size; i++)
        length = fmax(length, fabs(to[i] - from[i]));
    for (int i = 0; i < size; i++)
        to[i] = from[i] + largest_step / length * (to[i] - from[i]);
}

/* Mixes until the residual meets `tolerance`, or has fallen so far that the history, made where the
 * problem was less linear, would mislead. Leaves the best iterate in `best` and returns its
 * residual. */
static double mix(iteration *it, double *best, double tolerance, double largest_step) {
    double values[MAX_UNKNOWNS], residual[MAX_UNKNOWNS], least = INFINITY, first = 0;
    cblas_dcopy(it->size, best, 1, values, 1);
    for (int k = 0; k < HISTORY; k++) {
        double norm = find_residual(it, values, residual, k == 0);
        first = k == 0 ? norm : first;
        if (norm < least) {
            least = norm;
            cblas_dcopy(it->size, values, 1, best, 1);
        }
        if (!isfinite(norm) || norm < tolerance || (first > 1e-4 && norm < first * first / 10))
            break;
        if (k > 0)
            complete_slot(it, k - 1, residual, values);
        cblas_dcopy(it->size, residual, 1, it->residual_change[k], 1);
        cblas_dcopy(it->size, values, 1, it->iterate_change[k], 1);
        project(it, k, residual, values);
        cblas_daxpy(it->size, 1, residual, 1, values, 1);
        limit_step(it->size, it->iterate_change[k], values, largest_step);
    }
    return least;
}

esbgk_status channel_converge(channel_grid *grid, double *values, esbgk_error *error) {
    iteration *it = malloc(sizeof *it);
    if (!it)
        return esbgk_fail(error, ESBGK_NO_MEMORY, NULL, "no memory for the channel solver");
    it->grid = grid;
    it->size = GAS_FIELDS * grid->mesh.nodes + REDUCED_FUNCTIONS * grid->speeds;
    double rarefaction = channel_rarefaction(&grid->problem), residual = INFINITY;
    double round_off = 1e-12 + 1e-16 * rarefaction * rarefaction, enough = 30 * round_off;
    for (int restart = 0; restart < MAX_RESTARTS && !(residual < enough); restart++)
        residual = mix(it, values, round_off, 0.5 / (1 + restart / 4.0));
    free(it);
    if (!(residual < enough))
        return esbgk_fail(error, ESBGK_FAILED, NULL,
                          "the channel solver did not converge: its residual stays at %g",
                          residual);
    return ESBGK_OK;
}
