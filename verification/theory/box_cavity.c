/* Discrete ordinates in polar velocity, diamond differences and source iteration.
 *
 * With c = v / v0 and f = M (1 + U / v0 h), the unknowns are phi and psi: the means over c_z of h
 * and of (2 c_z^2 - 1) h. A Gaussian whose covariance is R T (1 + A) has
 * h = density + 2 c.u + A : (c c - 1/2). */
#include "theory/box.h"

#include <gsl/gsl_integration.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SPEEDS = 8, ANGLES = 28 /* per quadrant */, MAX_CELLS = 128, MAX_ITERATIONS = 2000 };
enum { DENSITY, U_X, U_Y, XX, YY, XY, ZZ, MOMENTS };

typedef struct {
    double moment[MAX_CELLS][MAX_CELLS][MOMENTS]; /* [j][i] */
    double wall_density[ESBGK_SIDES][MAX_CELLS];
    double drag;
} cavity_state;

typedef struct {
    int cells;
    double rate, kept;              /* of collisions; the share of the stress that they keep */
    double c[SPEEDS * ANGLES][2];   /* in the first quadrant */
    double weight[SPEEDS * ANGLES]; /* with the Maxwellian */
    double unit_flux;               /* of that Maxwellian onto a wall */
    double target[MAX_CELLS][MAX_CELLS][MOMENTS];
    cavity_state old, next;
} cavity;

static void choose_velocities(cavity *box) {
    gsl_integration_glfixed_table *rule = gsl_integration_glfixed_table_alloc(ANGLES);
    /* Gauss's rule for the weight c, up to where the Maxwellian is 5e-8. */
    gsl_integration_fixed_workspace *radial =
        gsl_integration_fixed_alloc(gsl_integration_fixed_jacobi, SPEEDS, 0, 4.1, 0, 1);
    double total = 0;
    for (size_t k = 0; k < (size_t)SPEEDS * ANGLES; k++) {
        double speed = gsl_integration_fixed_nodes(radial)[k / ANGLES], angle, weight;
        gsl_integration_glfixed_point(0, M_PI / 2, k % ANGLES, &angle, &weight, rule);
        box->c[k][0] = speed * cos(angle);
        box->c[k][1] = speed * sin(angle);
        box->weight[k] =
            weight * gsl_integration_fixed_weights(radial)[k / ANGLES] * exp(-speed * speed);
        total += 4 * box->weight[k];
    }
    for (int k = 0; k < SPEEDS * ANGLES; k++) {
        box->weight[k] /= total;
        box->unit_flux += 2 * box->weight[k] * box->c[k][0];
    }
    gsl_integration_fixed_free(radial);
    gsl_integration_glfixed_table_free(rule);
}

/* The mean density is taken out: a closed box keeps its mass. */
static void set_targets(cavity *box) {
    int n = box->cells;
    double mean = 0;
    for (int k = 0; k < n * n; k++)
        mean += box->old.moment[k / n][k % n][DENSITY] / (n * n);
    for (int k = 0; k < n * n; k++) {
        const double *m = box->old.moment[k / n][k % n];
        double *g = box->target[k / n][k % n], temperature = (m[XX] + m[YY] + m[ZZ]) / 3;
        for (int q = 0; q < MOMENTS; q++)
            g[q] = q < XX ? m[q] : box->kept * m[q] + (q != XY) * (1 - box->kept) * temperature;
        g[DENSITY] -= mean;
    }
    for (int k = 0; k < ESBGK_SIDES * n; k++)
        box->old.wall_density[k / n][k % n] -= mean;
}

/* Crosses one cell: `x_face` and `y_face` hold phi and psi as they enter, then as they leave. */
static void cross(cavity *box, int i, int j, const double c[2], double weight, double *x_face,
                  double *y_face) {
    double shape[ZZ] = {1, c[0], c[1], c[0] * c[0] - 0.5, c[1] * c[1] - 0.5, c[0] * c[1]};
    const double *g = box->target[j][i];
    double source[2] = {g[DENSITY] + 2 * (g[U_X] * c[0] + g[U_Y] * c[1] + g[XY] * shape[XY]) +
                            g[XX] * shape[XX] + g[YY] * shape[YY],
                        g[ZZ]};
    double a = 2 * fabs(c[0]) * box->cells, b = 2 * fabs(c[1]) * box->cells, h[2];
    for (int f = 0; f < 2; f++) {
        h[f] = (box->rate * source[f] + a * x_face[f] + b * y_face[f]) / (box->rate + a + b);
        x_face[f] = 2 * h[f] - x_face[f];
        y_face[f] = 2 * h[f] - y_face[f];
    }
    double *m = box->next.moment[j][i];
    for (int q = 0; q < ZZ; q++)
        m[q] += (q < XX ? 1 : 2) * weight * shape[q] * h[0];
    m[ZZ] += weight * h[1];
}

static void add_drag(cavity *box, int side, const double c[2], double weight, double phi) {
    if (side == ESBGK_TOP)
        box->next.drag -= 2 * weight * c[0] * c[1] * phi / box->cells;
}

static void sweep(cavity *box, const double c[2], double weight) {
    int n = box->cells, from_x = c[0] > 0 ? ESBGK_LEFT : ESBGK_RIGHT;
    int from_y = c[1] > 0 ? ESBGK_BOTTOM : ESBGK_TOP;
    double y_face[MAX_CELLS][2] = {0};
    for (int i = 0; i < n; i++) {
        y_face[i][0] = box->old.wall_density[from_y][i] + (from_y == ESBGK_TOP ? 2 * c[0] : 0);
        add_drag(box, from_y, c, weight, y_face[i][0]);
    }
    for (int row = 0; row < n; row++) {
        int j = c[1] > 0 ? row : n - 1 - row;
        double x_face[2] = {box->old.wall_density[from_x][j], 0};
        for (int column = 0; column < n; column++) {
            int i = c[0] > 0 ? column : n - 1 - column;
            cross(box, i, j, c, weight, x_face, y_face[i]);
        }
        box->next.wall_density[from_x ^ 1][j] += weight * fabs(c[0]) * x_face[0] / box->unit_flux;
    }
    for (int i = 0; i < n; i++) {
        box->next.wall_density[from_y ^ 1][i] +=
            weight * fabs(c[1]) * y_face[i][0] / box->unit_flux;
        add_drag(box, from_y ^ 1, c, weight, y_face[i][0]);
    }
}

/* Returns the largest change of the velocity along x. */
static double iterate(cavity *box) {
    set_targets(box);
    memset(&box->next, 0, sizeof box->next);
    for (int k = 0; k < SPEEDS * ANGLES; k++)
        for (int quadrant = 0; quadrant < 4; quadrant++)
            sweep(box,
                  (double[]){quadrant & 1 ? -box->c[k][0] : box->c[k][0],
                             quadrant & 2 ? -box->c[k][1] : box->c[k][1]},
                  box->weight[k]);
    double change = 0;
    for (int j = 0; j < box->cells; j++)
        for (int i = 0; i < box->cells; i++)
            change = fmax(change, fabs(box->next.moment[j][i][U_X] - box->old.moment[j][i][U_X]));
    box->old = box->next;
    return change;
}

static double circulation(const cavity *box) {
    int n = box->cells;
    double sum = 0;
    for (int j = 0; j < n; j++)
        sum += fabs(box->old.moment[j][n / 2 - 1][U_X] + box->old.moment[j][n / 2][U_X]) / 2;
    return sum / n;
}

esbgk_status cavity_solve(double rarefaction, double prandtl, int cells, cavity_flow *flow,
                          esbgk_error *error) {
    if (cells < 2 || cells > MAX_CELLS || cells % 2)
        return esbgk_fail(error, ESBGK_BAD_INPUT, NULL,
                          "the cavity takes an even number of cells up to %d, not %d", MAX_CELLS,
                          cells);
    cavity *box = calloc(1, sizeof *box);
    if (!box)
        return esbgk_fail(error, ESBGK_NO_MEMORY, NULL, "no memory for the cavity");
    box->cells = cells;
    box->rate = prandtl * rarefaction;
    box->kept = 1 - 1 / prandtl;
    choose_velocities(box);
    double change = INFINITY, tolerance = 1e-6 / (1 + rarefaction);
    for (int k = 0; k < MAX_ITERATIONS && change > tolerance; k++)
        change = iterate(box);
    *flow = (cavity_flow){box->old.drag, circulation(box)};
    free(box);
    if (!(change <= tolerance && isfinite(flow->drag)))
        return esbgk_fail(error, ESBGK_FAILED, NULL, "the cavity's reference did not converge");
    return ESBGK_OK;
}
