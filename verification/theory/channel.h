/* Steady flow between two parallel walls, as theory sees it: the problem, its free-molecular and
 * continuum limits, and the solution of the kinetic equation by a method of its own.
 *
 * x runs across the gap from wall 0; velocities are along the walls. */
#ifndef THEORY_CHANNEL_H
#define THEORY_CHANNEL_H

#include "theory/model_gas.h"

typedef struct {
    double temperature, velocity, specular_fraction;
} channel_wall;

typedef enum {
    CHANNEL_GAUSSIAN, /* BGK (Pr = 1), ES-BGK and polyatomic ES-BGK */
    CHANNEL_SHAKHOV,
    CHANNEL_OTHER_MODEL /* has limits, but channel_solve does not know its equation */
} channel_equation;

typedef struct {
    esbgk_gas gas; /* prandtl and internal_dof are the model's: 1 for BGK, 0 if monatomic */
    channel_equation equation;
    int axis;            /* of the case, across the gap */
    double gap;          /* m */
    double density;      /* the mean over the gap, kg/m^3 */
    double acceleration; /* along the walls, m/s^2 */
    channel_wall wall[2];
    double viscous_slip, temperature_jump; /* of the continuum limit, in units of mu v0 / p */
} channel_problem;

/* Reads a case with walls (one may be specular) on two opposite sides and the others periodic.
 * Anything else is ESBGK_BAD_INPUT. A model that is not the paper's is asked what it is. */
esbgk_status channel_from_config(const esbgk_config *config, channel_problem *problem,
                                 esbgk_error *error);

/* theta: the share of collisions that exchange internal energy, at a given T_eq. */
double channel_exchange_share(const esbgk_gas *gas, double temperature);

/* The rarefaction parameter p H / (mu v0), v0 = sqrt(2 R T), at the mean wall temperature. */
double channel_rarefaction(const channel_problem *problem);

typedef struct {
    double density, velocity;
    double temperature, temperature_translational, temperature_internal;
    double pressure, shear_stress;
    double heat_flux, heat_flux_along; /* across the gap and along it, in the frame of the gas */
} channel_point;

/* ---- Limits, for diffuse walls and no body force ---- */

/* Two half-Maxwellians: the same at every x. */
channel_point channel_free_molecular(const channel_problem *problem);

/* Navier-Stokes-Fourier with temperature-dependent viscosity, velocity slip and temperature jump,
 * without viscous heating. Zero the problem's two coefficients for the limit without slip. */
channel_point channel_continuum(const channel_problem *problem, double x);

/* ---- The kinetic equation ---- */

typedef struct channel_solution channel_solution;

/* `refinement` 0 gives about seven digits at the walls and five in the gas. Each further level, up
 * to 3, adds elements and velocities: the change from one level to the next estimates the error. */
esbgk_status channel_solve(const channel_problem *problem, int refinement,
                           channel_solution **solution, esbgk_error *error);
void channel_solution_free(channel_solution *solution);

channel_point channel_at(const channel_solution *solution, double x);

/* Signed along +x, like the fields. */
typedef struct {
    double heat_flux; /* the energy flux in the frame of the wall */
    double shear_stress;
} channel_flux;

channel_flux channel_wall_flux(const channel_solution *solution, int wall);

/* The integral of density * velocity over the gap, kg/(m s). */
double channel_mass_flow(const channel_solution *solution);

#endif
