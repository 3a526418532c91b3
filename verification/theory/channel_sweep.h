/* One flight of all molecules from wall 0 to wall 1 and back, through a given gas.
 *
 * The velocities along the walls and the internal energy are integrated out exactly, which leaves
 * six functions of x and v_x. Units: the gap, the mean density, and sqrt(R T) at the mean wall
 * temperature. Velocities are relative to the mean of the walls'. */
#ifndef THEORY_CHANNEL_SWEEP_H
#define THEORY_CHANNEL_SWEEP_H

#include "theory/channel.h"
#include "theory/channel_elements.h"

/* The integrals of f times 1, v_y, v_y^2, v_z^2, the internal energy I, and
 * v_y ((v_y^2 + v_z^2) / 2 + I). */
enum { F_MASS, F_Y, F_YY, F_ZZ, F_INTERNAL, F_ENERGY_Y, REDUCED_FUNCTIONS };

/* The gas at a node, in variables that keep it physical when they are mixed linearly. */
enum {
    LOG_DENSITY,
    VELOCITY,
    LOG_TEMPERATURE, /* translational */
    LOG_INTERNAL,    /* of T_int / T_tr */
    STRESS_XX,       /* the deviator, over the pressure */
    STRESS_YY,
    STRESS_XY,
    HEAT_FLUX_X, /* over the pressure */
    HEAT_FLUX_Y,
    GAS_FIELDS
};

enum { MAX_SPEEDS = 96, MAX_UNKNOWNS = GAS_FIELDS * MAX_NODES + REDUCED_FUNCTIONS * MAX_SPEEDS };

/* What the iteration solves for. */
typedef struct {
    double *field[GAS_FIELDS]; /* at the nodes */
    double *arriving;          /* at wall 0: [speed][reduced function], times quadrature weights */
} channel_unknowns;

typedef struct {
    channel_problem problem;
    double temperature_unit, speed_unit, frame_velocity;
    element_mesh mesh;
    int speeds; /* per sign of v_x */
    double speed[MAX_SPEEDS], speed_weight[MAX_SPEEDS];
    double rate[MAX_NODES];                 /* of collisions, in the last sweep */
    double gaussian[MAX_NODES][MAX_SPEEDS]; /* work space */
    channel_flux wall_flux[2];              /* in the last sweep */
} channel_grid;

/* Sets the units, the mesh, and speeds that cover a gas up to `hottest` kelvin. */
void channel_grid_init(channel_grid *grid, const channel_problem *problem, int refinement,
                       double hottest);

/* The unknowns as parts of one array: the fields, then what arrives. */
channel_unknowns channel_unknowns_in(const channel_grid *grid, double *values);

/* Collides the molecules with the gas `from`, and fills `to` with the gas that they then make. */
void channel_sweep(channel_grid *grid, const channel_unknowns *from, const channel_unknowns *to);

#endif
