/* A back end holds the loops over velocities: plain.c, or vector/ for one register width. */
#ifndef SL_BACKEND_H
#define SL_BACKEND_H

#include "storage/geometry.h"

/* The velocity sums of a cell. */
typedef struct {
    double mass, x, y, xx, xy, yy; /* of f1 times 1, v_x, v_y, ... */
    double zz, internal;           /* of f2 and f3 */
    double energy_flux[2];         /* only on request */
} sl_sums;

/* The update f <- keep f + G of a cell, where G is a Gaussian with these moments. */
typedef struct {
    double keep, mass, velocity[2];
    esbgk_tensor covariance;
    double internal_energy; /* J/kg */
    double impulse[2];      /* momentum beyond mass * velocity, from the body force */
    double heat_flux[2];
} sl_relaxation;

/* Cells side by side along x. */
typedef struct {
    double *values;
    size_t plane_stride;
    int count;
} sl_cells;

typedef struct {
    int lanes;
    /* Fills the ghost cells of an edge. Adds to crossings[face] unless that is NULL. */
    void (*fill_ghosts)(const esbgk_solver *solver, int axis, const sl_edge *edge,
                        sl_crossing *crossings, void *scratch);
    /* Overwrites a plane of the oldest time level with the transported distribution. */
    void (*transport)(const esbgk_solver *solver, int plane, void *scratch);
    void (*sum)(const esbgk_solver *solver, sl_cells cells, bool energy_flux, sl_sums *sums);
    /* Returns the first of the SL_BATCH or fewer cells whose Gaussian the velocity grid cannot
     * carry, or -1. */
    int (*relax)(const esbgk_solver *solver, sl_cells cells, const sl_relaxation *relaxations,
                 void *scratch);
    /* Preconditions the change from `previous` to level 0 for a pack; both get the result. */
    void (*sweep)(const esbgk_solver *solver, int index, double *previous, void *scratch);
} sl_backend;

extern const sl_backend sl_plain, sl_vector_128, sl_vector_256, sl_vector_512;

#endif
