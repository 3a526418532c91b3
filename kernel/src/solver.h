/* The solver's private state.
 *
 * Velocities come in packs of `lanes`, the doubles of one vector register. A pack lies within one
 * quadrant, so its lanes all move the same way, and its mirror image is the same pack of another
 * quadrant. A plane is one distribution of one pack over all cells. A time level is laid out as
 * [row][plane][column][lane], and holds f times the quadrature weights. */
#ifndef SL_SOLVER_H
#define SL_SOLVER_H

#include "config.h"
#include "quadrature.h"

enum {
    SL_BATCH = 8,      /* cells that collide together */
    SL_EDGE_LINES = 16 /* grid lines whose ghost cells are filled together */
};

/* Interpolation along one axis for one pack, by the distance u upwind, in cells. */
typedef struct {
    int near, reach;
    const double *weight; /* [u - near][lane], near <= u <= reach: the value at the foot */
    /* [u + 1][lane], -1 <= u < reach: what crosses a face, with u = 0 the cell upwind of it */
    const double *flux;
} sl_stencil;

/* One term of the time integrator: coefficient f(t - steps dt, x - steps v dt). */
typedef struct {
    double coefficient;     /* folded into the weights along y, but not into the fluxes */
    sl_stencil *stencil[2]; /* [axis][pack of a quadrant] */
    double *numbers;        /* the stencils' storage */
} sl_foot;

enum { SL_EULER_FOOT, SL_BDF2_NEAR_FOOT, SL_BDF2_FAR_FOOT, SL_FEET };

/* Neighbouring grid lines whose gas begins and ends at the same place. */
typedef struct {
    int begin, end;  /* along the axis, within the stored box */
    int first, last; /* the lines, across the axis: first <= line < last */
    int boundary[2]; /* at each end; -1 where the gas runs on past the stored box */
    int face[2];     /* the first line's place among the ghost cells */
} sl_span;

/* Up to SL_EDGE_LINES lines of a span. */
typedef struct {
    int span, first, last;
} sl_edge;

/* What crosses one face towards the gas in a step, per volume of a cell. */
typedef struct {
    double mass, momentum[2], energy;
    bool reversed, supersonic;
} sl_crossing;

/* The gas seen along one axis. */
typedef struct {
    sl_span *spans; /* along x each is one row, and they are sorted by row */
    sl_edge *edges;
    int span_count, edge_count, face_count;
    int depth[2];           /* ghost cells behind a face, per time level */
    double *ghost[2];       /* [level][plane][depth][face][lane] */
    sl_crossing *crossings; /* [face] */
} sl_lines;

/* Owned gas cells side by side: the unit of work of the collisions. */
typedef struct {
    int row, begin, end;
} sl_run;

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

/* The loops over velocities. */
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

struct esbgk_solver {
    esbgk_config config;
    esbgk_solid *solids; /* config.solids */
    esbgk_progress progress;
    const sl_backend *backend;

    sl_quadrature axis[2];
    int distributions, packs, planes;
    double *velocity[2], *weight; /* [pack][lane]; a spare lane has no weight */
    int *slot;                    /* [v_x][v_y]: the place of a node in those arrays */
    sl_foot feet[SL_FEET];

    esbgk_box stored;
    size_t plane_stride, row_stride, level_size; /* in doubles */
    double *level[2];                            /* now, and a step ago (order 2) */
    double *keep;                                /* per owned cell, from its last collision */

    sl_lines lines[2];
    int *row_spans; /* per stored row, and one more: its first span along x */
    sl_run *runs;   /* first those that other parts store as halo */
    int run_count, rim_count;
    double *emission; /* [boundary][axis][plane][lane]: a wall's or reservoir's Maxwellian */

    char *scratch;
    size_t scratch_size; /* per thread */
};

static inline double *sl_cell(const esbgk_solver *solver, double *level, int i, int j) {
    return level + (size_t)(j - solver->stored.min[ESBGK_Y]) * solver->row_stride +
           (size_t)(i - solver->stored.min[ESBGK_X]) * (size_t)solver->backend->lanes;
}

static inline sl_cells sl_one_cell(const esbgk_solver *solver, int i, int j) {
    return (sl_cells){sl_cell(solver, solver->level[0], i, j), solver->plane_stride, 1};
}

/* The batch of level 0 that begins at column i of a run. */
static inline sl_cells sl_batch(const esbgk_solver *solver, const sl_run *run, int i) {
    return (sl_cells){sl_cell(solver, solver->level[0], i, run->row), solver->plane_stride,
                      sl_min(SL_BATCH, run->end - i)};
}

static inline double *sl_keep(const esbgk_solver *solver, int i, int j) {
    const esbgk_box part = solver->config.part;
    return solver->keep + (size_t)(j - part.min[ESBGK_Y]) * (size_t)sl_extent(part, ESBGK_X) +
           (i - part.min[ESBGK_X]);
}

/* Doubles in a cell, spare lanes included. */
static inline size_t sl_packed_size(const esbgk_solver *solver) {
    return (size_t)solver->planes * (size_t)solver->backend->lanes;
}

/* +1 or -1: the way that a pack moves along an axis. */
static inline int sl_direction(const esbgk_solver *solver, int pack, int axis) {
    const int quarter = solver->packs / 4;
    const bool lower = pack >= 2 * quarter;
    return (axis == ESBGK_Y ? lower : pack - (lower ? 2 * quarter : 0) >= quarter) ? -1 : 1;
}

/* This and the next avoid a division by a variable, which would rule on short rows. */
static inline int sl_pack_of(const esbgk_solver *solver, int plane) {
    return solver->distributions == 3 ? plane / 3 : plane / 2;
}

static inline int sl_within_quadrant(const esbgk_solver *solver, int pack) {
    const int quarter = solver->packs / 4;
    pack -= pack >= 2 * quarter ? 2 * quarter : 0;
    return pack >= quarter ? pack - quarter : pack;
}

/* The foot that reads a time level in the coming step. */
static inline const sl_foot *sl_foot_of(const esbgk_solver *solver, int level) {
    return &solver->feet[solver->progress.levels == 1 ? SL_EULER_FOOT : SL_BDF2_NEAR_FOOT + level];
}

static inline const sl_stencil *sl_stencil_of(const esbgk_solver *solver, int level, int axis,
                                              int pack) {
    return &sl_foot_of(solver, level)->stencil[axis][sl_within_quadrant(solver, pack)];
}

/* The time over which the coming step's collisions act: dt, or 2 dt / 3 in BDF2. */
static inline double sl_implicit_step(const esbgk_solver *solver) {
    return solver->config.time_step * (solver->progress.levels == 1 ? 1 : 2.0 / 3);
}

/* The level that the coming step overwrites. */
static inline double *sl_oldest_level(const esbgk_solver *solver) {
    return solver->level[solver->config.order - 1];
}

/* The spans along x of a row run from this to that of the next row. */
static inline const sl_span *sl_row_spans(const esbgk_solver *solver, int row) {
    return solver->lines[ESBGK_X].spans + solver->row_spans[row - solver->stored.min[ESBGK_Y]];
}

/* The span along x that holds a gas cell of an owned column. */
static inline const sl_span *sl_span_at(const esbgk_solver *solver, int i, int row) {
    const sl_span *span = sl_row_spans(solver, row);
    while (span->end <= i)
        span++;
    return span;
}

/* The ghost cell `depth` cells behind a face. */
static inline double *sl_ghost(const esbgk_solver *solver, int axis, int level, int plane,
                               int depth, int face) {
    const sl_lines *lines = &solver->lines[axis];
    const size_t layer = (size_t)plane * (size_t)lines->depth[level] + (size_t)depth;
    return lines->ghost[level] +
           (layer * (size_t)lines->face_count + (size_t)face) * (size_t)solver->backend->lanes;
}

static inline double *sl_emission(const esbgk_solver *solver, int boundary, int axis) {
    return solver->emission + (size_t)(2 * boundary + axis) * sl_packed_size(solver);
}

/* solver.c */
void *sl_allocate(size_t bytes); /* zeroed and aligned for any vector; free() releases it */
const sl_backend *sl_backend_for(const esbgk_config *config);
double sl_level_bytes(const esbgk_config *config);

/* parallel.c */
typedef void sl_job(const esbgk_solver *solver, void *context, int index, void *scratch);
void sl_parallel(const esbgk_solver *solver, int count, sl_job *job, void *context);
void sl_sum_over_parts(const esbgk_solver *solver, double *values, int count);
bool sl_in_any_part(const esbgk_solver *solver, bool holds);
/* Makes a failure to set up in one part a failure in all. */
esbgk_status sl_agree(const esbgk_solver *solver, esbgk_status status, esbgk_error *error);

/* initial.c */
esbgk_status sl_set_initial_state(esbgk_solver *solver, esbgk_error *error);

/* stencil.c */
bool sl_make_feet(esbgk_solver *solver);

/* geometry.c: the lines and runs, anew after the solids have moved */
bool sl_make_geometry(esbgk_solver *solver);
void sl_free_geometry(esbgk_solver *solver);

/* cells.c */
void sl_start_halos(esbgk_solver *solver, int level);
void sl_finish_halos(esbgk_solver *solver, int level);
void sl_refresh_halos(esbgk_solver *solver);

/* moments.c */
esbgk_moments sl_central_moments(const sl_sums *sums, const double velocity[2]);
esbgk_state sl_state_of(const esbgk_solver *solver, sl_cells cell);
sl_relaxation sl_gaussian_of(const esbgk_solver *solver, const esbgk_state *state);
/* Writes a Maxwellian to a packed cell of finite numbers. False if the grid cannot carry it. */
bool sl_write_maxwellian(const esbgk_solver *solver, double density, const double velocity[2],
                         double temperature, double *cell, void *scratch);

/* boundary.c */
esbgk_status sl_make_emission(esbgk_solver *solver, esbgk_error *error);
void sl_fill_ghosts(const esbgk_solver *solver, sl_crossing *crossings, int axis);
/* The Maxwellian that enters at an inlet or outlet; `inward` is +1 or -1 along the axis. */
esbgk_state sl_open_state(const esbgk_solver *solver, const esbgk_boundary *boundary, int axis,
                          int inward, const esbgk_state *inside, sl_crossing *flags);

/* collision.c: the runs first <= run < last of level 0. Keeps the first failure. */
typedef struct {
    double order; /* of the cell and the cause; INFINITY if nothing failed */
    double value;
} sl_failure;
void sl_collide(const esbgk_solver *solver, int first, int last, double step, sl_failure *failure);
esbgk_status sl_report_failure(const esbgk_solver *solver, sl_failure failure, esbgk_error *error);

#endif
