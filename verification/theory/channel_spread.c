#include "theory/channel_spread.h"

#include <gsl/gsl_cblas.h>
#include <gsl/gsl_linalg.h>
#include <math.h>

/* Subtracts `kept` times one beam's response to a unit source at a node. Returns what arrives. */
static double subtract_response(const channel_grid *grid, const element_flight *flights, int source,
                                double beam, double kept, double *matrix) {
    for (int count = 0; count < grid->mesh.elements; count++) {
        const int *node = flights[count].node;
        double f[ELEMENT_NODES];
        for (int i = 0; i < ELEMENT_NODES; i++)
            f[i] = node[i] == source ? grid->rate[source] : 0;
        beam = element_cross(&flights[count], beam, f);
        for (int i = 0; i < ELEMENT_NODES; i++)
            matrix[node[i] * grid->mesh.nodes + source] -= kept * f[i] / 2;
    }
    return beam;
}

/* A collision keeps the share `kept` of the quantity, and wall 1 the share `reflected`. */
static void prepare_spreader(const channel_grid *grid, double kept, double reflected, spreader *s) {
    element_flight out[MAX_ELEMENTS], back[MAX_ELEMENTS];
    for (int count = 0; count < grid->mesh.elements; count++) {
        element_enter(&out[count], &grid->mesh, count, 1, grid->rate);
        element_enter(&back[count], &grid->mesh, count, -1, grid->rate);
    }
    size_t nodes = (size_t)grid->mesh.nodes;
    gsl_matrix_view matrix = gsl_matrix_view_array(s->factors, nodes, nodes);
    gsl_matrix_set_identity(&matrix.matrix);
    for (int source = 0; source < grid->mesh.nodes; source++) {
        double beam = subtract_response(grid, out, source, 0, kept, s->factors);
        subtract_response(grid, back, source, reflected * beam, kept, s->factors);
    }
    int parity;
    gsl_linalg_LU_decomp(&matrix.matrix, &(gsl_permutation){nodes, s->order}, &parity);
}

void channel_spread_prepare(const channel_grid *grid, channel_spreaders *spreaders) {
    double theta = channel_exchange_share(&grid->problem.gas, grid->temperature_unit);
    prepare_spreader(grid, 1, 1, &spreaders->mass);
    prepare_spreader(grid, 1, 0, &spreaders->conserved);
    prepare_spreader(grid, 1 - theta, 0, &spreaders->exchanged);
}

/* Replaces the change that one sweep made by the sum of those that all later sweeps would make. */
static void spread(const channel_grid *grid, spreader *s, double *change) {
    size_t nodes = (size_t)grid->mesh.nodes;
    double first[MAX_NODES];
    cblas_dcopy(grid->mesh.nodes, change, 1, first, 1);
    gsl_matrix_view matrix = gsl_matrix_view_array(s->factors, nodes, nodes);
    gsl_vector_view vector = gsl_vector_view_array(change, nodes);
    gsl_linalg_LU_svx(&matrix.matrix, &(gsl_permutation){nodes, s->order}, &vector.vector);
    cblas_daxpy(grid->mesh.nodes, -1, first, 1, change, 1);
}

/* Excess mass diffuses as pressure, and excess entropy as T_eq at constant pressure. */
void channel_spread(const channel_grid *grid, channel_spreaders *spreaders,
                    const channel_unknowns *now, const channel_unknowns *change) {
    double *const *d = change->field, dof = grid->problem.gas.internal_dof;
    double pressure[MAX_NODES], heat[MAX_NODES], velocity[MAX_NODES], internal[MAX_NODES];
    for (int i = 0; i < grid->mesh.nodes; i++) {
        pressure[i] = exp(now->field[LOG_DENSITY][i]) * expm1(d[LOG_DENSITY][i]);
        heat[i] =
            ((3 + dof) * d[LOG_TEMPERATURE][i] + dof * d[LOG_INTERNAL][i] - 2 * d[LOG_DENSITY][i]) /
            (5 + dof);
        velocity[i] = d[VELOCITY][i];
        internal[i] = d[LOG_INTERNAL][i];
    }
    spread(grid, &spreaders->mass, pressure);
    spread(grid, &spreaders->conserved, heat);
    spread(grid, &spreaders->conserved, velocity);
    spread(grid, &spreaders->exchanged, internal);
    for (int i = 0; i < grid->mesh.nodes; i++) {
        double translational = heat[i] - dof / (3 + dof) * internal[i];
        d[LOG_DENSITY][i] += pressure[i] - translational;
        d[LOG_TEMPERATURE][i] += translational;
        d[VELOCITY][i] += velocity[i];
        d[LOG_INTERNAL][i] += internal[i];
    }
}
