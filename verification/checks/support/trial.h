/* A short run of the kernel beside the theory of its gas, for the time-dependent checks:
 *
 *     trial run;
 *     if (trial_open(&run, &config, error) && trial_advance(&run, 10))
 *         outcome->measured = ...;
 *     return trial_close(&run);
 */
#ifndef CHECKS_SUPPORT_TRIAL_H
#define CHECKS_SUPPORT_TRIAL_H

#include "theory/distribution.h"

/* The scales of the trial gas. None is 1, which would hide a missing factor. */
#define TRIAL_DENSITY 0.02
#define TRIAL_TEMPERATURE 300.0
#define TRIAL_SPEED 330.0 /* sqrt(R T) */
#define TRIAL_LENGTH 2e-3
#define TRIAL_TIME (TRIAL_LENGTH / TRIAL_SPEED)
#define TRIAL_PRESSURE (TRIAL_DENSITY * TRIAL_SPEED * TRIAL_SPEED)

/* ---- Setting up ---- */

/* One periodic cell of the trial gas at rest, on 16 x 16 uniform velocities. `knudsen` is
 * mu sqrt(R T) / (p TRIAL_LENGTH); INFINITY turns collisions off. */
esbgk_config trial_config(const esbgk_model *model, int order, double knudsen);

/* Uniform velocities along one axis; `max` is in units of TRIAL_SPEED. */
void trial_set_velocities(esbgk_config *config, int axis, int points, double max);

/* The half-range Gauss rule that suits the gas at rest, for an even number of points from 4 to 12.
 */
void trial_set_gauss(esbgk_config *config, int axis, int points);

/* Smooth, periodic on the trial domain, far from equilibrium, and without any symmetry. */
esbgk_initial trial_stirred;

/* The stirred gas on unequal cells, with a time step of about one relaxation time. */
esbgk_config trial_stirred_config(const esbgk_model *model, int order, int cells_x, int cells_y);

/* For the paper's models its formulas, so that a wrong declaration cannot excuse a wrong
 * implementation; for any other, what the model declares. */
model_gas trial_theory(const esbgk_config *config);

/* ---- Running. After a failure every call returns false or NULL. ---- */

typedef struct {
    esbgk_solver *solver;
    const esbgk_config *config; /* resolved */
    model_gas gas;
    velocity_space space;
    size_t cells, cell_size;
    double *copies[3]; /* see trial_read */
    esbgk_status status;
    esbgk_error *error;
} trial;

bool trial_open(trial *run, const esbgk_config *config, esbgk_error *error);
bool trial_advance(trial *run, long steps);
bool trial_finish(trial *run); /* advances to the configuration's end_time */

/* Frees the run and returns its first failure. */
esbgk_status trial_close(trial *run);

/* Copies the distributions of all cells into copies[0]. The last two readings move down the list.
 */
double *trial_read(trial *run);

/* Makes copies[0], as changed by the caller, the initial state. */
void trial_restart(trial *run);

/* Cells are counted along x first. */
esbgk_state trial_state(const trial *run, size_t cell);
void trial_centre(const trial *run, size_t cell, double centre[2]);

/* ---- Comparing ---- */

/* The larger, or NaN if either is. */
double trial_max(double a, double b);

typedef struct {
    double size;       /* in the scales of the trial gas */
    const char *field; /* where it is largest */
} trial_gap;

/* Widens `gap` to the size of a difference. A NaN stays. */
bool trial_widen(trial_gap *gap, const char *field, double difference); /* true if it did */

/* The same for all fields of two states. */
void trial_compare(trial_gap *gap, const esbgk_state *a, const esbgk_state *b);

/* The same for the distributions of one cell, each on the scale of its own largest value. */
void trial_compare_cells(trial_gap *gap, const velocity_space *space, const double *a,
                         const double *b);

#endif
