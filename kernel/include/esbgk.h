/* libesbgk: a semi-Lagrangian solver for the BGK, ES-BGK and polyatomic ES-BGK models in two
 * space dimensions.
 *
 * Fill an esbgk_config (a zero field takes its default), then create, step and destroy a solver.
 * Units are SI. The library opens no file, prints nothing, keeps no global state and never exits.
 * Different solvers may be used from different threads. Every `error` argument may be NULL. */
#ifndef ESBGK_H
#define ESBGK_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Errors ---- */

typedef enum {
    ESBGK_OK,
    ESBGK_BAD_INPUT, /* an impossible setting */
    ESBGK_NO_MEMORY,
    ESBGK_FAILED /* the solution blew up, or the work could not be done */
} esbgk_status;

typedef struct {
    char key[64];       /* the setting at fault as a case file names it ("gas.prandtl"), or "" */
    char message[1024]; /* the cause, quoting the bad value */
} esbgk_error;

/* Fills `error` from a printf format and returns `status`. `key` may be NULL. */
esbgk_status esbgk_fail(esbgk_error *error, esbgk_status status, const char *key,
                        const char *format, ...) __attribute__((format(printf, 4, 5)));

/* Receives one warning. */
typedef void esbgk_warn(void *context, const char *key, const char *message);

/* ---- The gas ---- */

typedef enum {
    ESBGK_POWER_LAW,  /* viscosity (T / viscosity_temperature)^viscosity_exponent */
    ESBGK_SUTHERLAND, /* through (viscosity_temperature, viscosity), with sutherland_temperature */
    ESBGK_TABLE       /* a power law between neighbouring rows, continued past both ends */
} esbgk_viscosity_law;

enum { ESBGK_MAX_TABLE_ROWS = 256 };

typedef struct {
    double gas_constant; /* R, J/(kg K) */
    esbgk_viscosity_law viscosity_law;
    double viscosity;             /* Pa s */
    double viscosity_temperature; /* K */
    double viscosity_exponent;
    double sutherland_temperature; /* K */
    int table_rows;
    double table_temperature[ESBGK_MAX_TABLE_ROWS]; /* K, rising */
    double table_viscosity[ESBGK_MAX_TABLE_ROWS];   /* Pa s */
    /* s. If positive, the fixed time in (G - f) / relaxation_time, and the viscosity is unused.
     * INFINITY turns collisions off. */
    double relaxation_time;
    double prandtl;
    double internal_dof;     /* delta */
    double collision_number; /* 1 / theta; INFINITY freezes the internal energy */
    /* K. If positive, Parker's law with this T*, taken at T_eq: collision_number is its limit in a
     * hot gas. */
    double parker_temperature;
} esbgk_gas;

double esbgk_viscosity(const esbgk_gas *gas, double temperature);
double esbgk_collision_number(const esbgk_gas *gas, double temperature);

/* ---- Collision models ---- */

/* A symmetric tensor of a flow that does not vary along z. */
typedef struct {
    double xx, xy, yy, zz;
} esbgk_tensor;

/* The moments of a transported distribution, before its collisions. */
typedef struct {
    double density;
    esbgk_tensor covariance; /* Theta, m^2/s^2 */
    double internal_energy;  /* J/kg */
    double heat_flux[2];     /* W/m^2; given only to a model that sets uses_heat_flux */
} esbgk_moments;

/* What a cell relaxes to, and how fast, at the END of an implicit step. */
typedef struct {
    double collision_rate; /* 1 / relaxation time, 1/s */
    esbgk_tensor covariance;
    double internal_energy;
    double heat_flux[2]; /* carried by Grad's cubic term; zero for a Gaussian */
} esbgk_target;

/* What theory says of a model. The checks hold the model to it. */
typedef struct {
    double prandtl;
    /* Decay rates in a uniform gas, in units of 1 / relaxation time. The viscosity is
     * pressure * relaxation time / stress_rate. */
    double stress_rate, heat_flux_rate;
    double exchange_rate; /* of T_tr - T_int; zero without internal energy */
    bool has_h_theorem;
    bool gaussian; /* relaxes to the ES-BGK Gaussian of this Prandtl number */
    /* Published values for diffuse walls, in units of mu sqrt(2 R T) / p; zero if none is known. */
    double viscous_slip, temperature_jump;
} esbgk_theory;

typedef struct {
    const char *name;  /* as in a case file */
    const char *label; /* as in a legend */
    bool polyatomic;   /* carries the third distribution; reads internal_dof, collision_number */
    bool uses_prandtl;
    bool uses_heat_flux;
    /* Refuses a gas that the model cannot represent at `temperature`, and warns of a doubtful one.
     * The member may be NULL; its `warn` argument never is. */
    esbgk_status (*admit)(const esbgk_gas *gas, double temperature, esbgk_warn *warn, void *context,
                          esbgk_error *error);
    /* Solves the moment equations of f = f~ + step (G - f) / relaxation time for G. */
    esbgk_target (*relax)(const esbgk_gas *gas, const esbgk_moments *moments, double step);
    esbgk_theory (*theory)(const esbgk_gas *gas, double temperature);
} esbgk_model;

/* The built-in models: "bgk", "esbgk", "polyatomic-esbgk", ... NULL past the end, or if unknown. */
const esbgk_model *esbgk_model_at(int index);
const esbgk_model *esbgk_model_named(const char *name);

/* ---- The problem ---- */

enum { ESBGK_X, ESBGK_Y };
enum { ESBGK_LEFT, ESBGK_RIGHT, ESBGK_BOTTOM, ESBGK_TOP, ESBGK_SIDES };

typedef enum {
    ESBGK_PERIODIC,
    ESBGK_SPECULAR,
    ESBGK_WALL,     /* temperature, velocity, specular_fraction */
    ESBGK_INLET,    /* subsonic: pressure, temperature */
    ESBGK_OUTLET,   /* subsonic: pressure; temperature of any backflow (default: the initial one) */
    ESBGK_RESERVOIR /* a Maxwellian at rest: pressure, temperature */
} esbgk_boundary_type;

typedef struct {
    esbgk_boundary_type type;
    double temperature, pressure;
    double velocity[2];       /* a wall slides along itself; each face of a solid takes its part */
    double specular_fraction; /* 1 - accommodation */
} esbgk_boundary;

/* A rectangle, snapped to the nearest cell faces. Where solids overlap, the last one counts. */
typedef struct {
    double min[2], max[2];
    esbgk_boundary wall; /* its type is ignored */
} esbgk_solid;

typedef enum { ESBGK_HALF_RANGE_GAUSS, ESBGK_UNIFORM } esbgk_velocity_rule;

typedef struct {
    esbgk_velocity_rule rule;
    int points[2]; /* per axis, both signs together: even, at least 4. Default: from the case */
    /* m/s. Uniform: mid-points of [-max, max]. Gauss: the fastest node. Default: from the case. */
    double max[2];
} esbgk_velocity_grid;

/* The gas in one cell. As an initial state, `temperature` and `pressure` are not read. */
typedef struct {
    double density, velocity[2];
    double temperature; /* T_eq */
    double temperature_translational;
    double temperature_internal; /* T_tr if monatomic; initially, zero stands for T_tr */
    double pressure;             /* rho R T_tr */
    esbgk_tensor stress;         /* rho Theta - pressure I: its trace is zero */
    double heat_flux[2];         /* in the frame of the gas, internal energy included */
} esbgk_state;

/* Gives the initial state at a point. `state` arrives holding esbgk_config.initial. */
typedef void esbgk_initial(void *context, double x, double y, esbgk_state *state);

/* The cells min <= index < max. */
typedef struct {
    int min[2], max[2];
} esbgk_box;

typedef enum {
    ESBGK_FASTEST, /* the widest vectors that this processor has */
    ESBGK_PLAIN,   /* the readable reference */
    ESBGK_VECTOR_128,
    ESBGK_VECTOR_256,
    ESBGK_VECTOR_512
} esbgk_backend;

bool esbgk_backend_available(esbgk_backend backend);

typedef struct esbgk_solver esbgk_solver;

/* How the parts of a split domain talk. Every part makes the same calls in the same order. */
typedef struct {
    void *context;
    /* Begins sending the cells of time level `level` that other parts store as halo (see
     * esbgk_stored_box). The solver works on its other cells until finish_halos, which must write
     * all halo cells that lie in other parts. */
    void (*start_halos)(void *context, esbgk_solver *solver, int level);
    void (*finish_halos)(void *context, esbgk_solver *solver, int level);
    /* Replaces each value by its sum over all parts, the same bits on each. */
    void (*sum)(void *context, double *values, int count);
} esbgk_exchange;

typedef struct {
    esbgk_gas gas;
    const esbgk_model *model;

    double origin[2], length[2];
    int cells[2]; /* an axis with one periodic cell costs nothing */
    esbgk_boundary boundary[ESBGK_SIDES];
    const esbgk_solid *solids; /* copied by esbgk_create */
    int solid_count;
    double acceleration[2]; /* a body force, m/s^2 */
    esbgk_velocity_grid velocity;

    esbgk_state initial;
    esbgk_initial *initial_function; /* optional; called from one thread, never after creation */
    void *initial_context;

    int order;        /* 1: implicit Euler, linear. 2 (default): BDF2, cubic */
    bool limiter;     /* order 2 with a monotone reconstruction; runs on the plain back end */
    double cfl;       /* max speed * time step / cell size; default 0.45 */
    double time_step; /* if positive, used in place of cfl */
    double end_time;  /* if positive, the step is shortened so that a whole number ends here */

    esbgk_backend backend;
    int threads; /* default: OpenMP's, or fewer on a small grid. Results do not depend on it */

    esbgk_box part;                 /* the cells that this solver owns; default: all */
    const esbgk_exchange *exchange; /* needed with `part`; must outlive the solver */
} esbgk_config;

/* Checks a configuration and fills in its defaults, but for `threads` and `backend`. Resolving
 * twice changes nothing. `warn` may be NULL. */
esbgk_status esbgk_resolve(esbgk_config *config, esbgk_warn *warn, void *context,
                           esbgk_error *error);

/* Bytes that time stepping takes, for a resolved configuration. */
double esbgk_memory_need(const esbgk_config *config);

/* The cells that a solid covers. */
esbgk_box esbgk_solid_box(const esbgk_config *config, const esbgk_solid *solid);

/* ---- Time stepping ---- */

/* Resolves a copy of `config` and sets the initial state. */
esbgk_status esbgk_create(const esbgk_config *config, esbgk_solver **solver, esbgk_error *error);
void esbgk_destroy(esbgk_solver *solver);

/* One step. After ESBGK_FAILED the error says where and why, and the solver's state is lost. */
esbgk_status esbgk_step(esbgk_solver *solver, esbgk_error *error);

/* Steps until the time nearest to `time`. */
esbgk_status esbgk_advance_to(esbgk_solver *solver, double time, esbgk_error *error);

/* Replaces the solids (as many as before). The gas in newly covered cells is removed. An uncovered
 * cell takes the mean of the gas beside it. esbgk_progress sums the mass that this costs. */
esbgk_status esbgk_move_solids(esbgk_solver *solver, const esbgk_solid *solids, esbgk_error *error);

/* With the distributions and the solids, all that a restart needs. */
typedef struct {
    long steps;
    double time;
    int levels; /* time levels in use: 1, or 2 once BDF2 has started */
    double initial_mass, mass_covered, mass_uncovered; /* kg per metre of depth */
} esbgk_progress;

esbgk_progress esbgk_get_progress(const esbgk_solver *solver);
const esbgk_config *esbgk_get_config(const esbgk_solver *solver); /* resolved in full */

/* ---- Measuring. Cell indices are those of the whole domain; totals span all parts. ---- */

bool esbgk_is_gas(const esbgk_solver *solver, int i, int j);
double esbgk_cell_centre(const esbgk_config *config, int axis, int index);
esbgk_state esbgk_cell_state(const esbgk_solver *solver, int i, int j); /* of an owned gas cell */

typedef struct {
    double mass, momentum[2], energy; /* per metre of depth */
} esbgk_totals;

esbgk_totals esbgk_get_totals(const esbgk_solver *solver);

/* What crosses a boundary in the coming step, taken from the scheme's own fluxes. */
typedef struct {
    double length; /* m in touch with the gas; zero on a periodic side, as is all below */
    /* Means over a side of the domain, signed along +x (left, right) or +y like the fields. */
    double heat_flux;    /* W/m^2; the energy flux in the frame of the boundary */
    double shear_stress; /* Pa; the flux of tangential momentum, rho Theta_xy at a wall */
    double mass_flow;    /* kg/(m s), through the whole side */
    /* What the gas gives to the boundary, per metre of depth. These suit solids too. */
    double force[2], heat_rate;
    int reversed_faces, supersonic_faces; /* of an inlet or outlet */
} esbgk_flux;

/* Fills ESBGK_SIDES + solid_count entries: the sides, then the solids. */
void esbgk_get_fluxes(esbgk_solver *solver, esbgk_flux *fluxes);

/* Warns if the velocity grid cuts off or under-resolves the gas as it is now. */
void esbgk_check_velocity_grid(const esbgk_solver *solver, esbgk_warn *warn, void *context);

/* ---- The distributions ---- */

typedef struct {
    int count;
    const double *node, *weight; /* m/s, rising; the integral of f is the sum of weight * f */
} esbgk_axis;

esbgk_axis esbgk_velocity_axis(const esbgk_solver *solver, int axis);

/* Doubles in a cell: 2 or 3 distributions (f1, f2, f3) * points[0] * points[1]. */
size_t esbgk_cell_size(const esbgk_solver *solver);

/* Copy the cells of a box, bit for bit, as values[j][i][distribution][v_x][v_y]. A value is f times
 * both quadrature weights, so that f1 sums to the density. Level 0 is now, level 1 a step ago.
 * The box must lie in esbgk_stored_box. Solid cells hold zeros. */
void esbgk_read_cells(const esbgk_solver *solver, int level, esbgk_box box, double *values);
void esbgk_write_cells(esbgk_solver *solver, int level, esbgk_box box, const double *values);

/* Call after writing owned cells: sets the clock and refreshes the halos. With NULL the written
 * level 0 becomes the initial state. */
void esbgk_restart(esbgk_solver *solver, const esbgk_progress *progress);

/* A part of a resolved configuration with its halo. Past a periodic side the indices run on, below
 * zero or above the cell count. The solver fills by itself only the halo of an axis that the part
 * spans. */
esbgk_box esbgk_stored_box(const esbgk_config *config, esbgk_box part);

/* ---- Steady states ---- */

typedef struct {
    /* The error allowed, relative to the flow's departure from a uniform gas at rest.
     * Default 1e-5. */
    double tolerance;
    bool plain;  /* time stepping alone */
    int history; /* iterates that Anderson's method keeps. Default: 30, fewer on large grids */
} esbgk_steady_options;

typedef struct {
    bool converged;
    bool accelerated; /* false if `plain`, or after falling back to time stepping */
    long cycles;
    double residual; /* the change in the last cycle, on the scale of the tolerance */
    double error;    /* an estimate of the distance to the steady state, on the same scale */
} esbgk_steady_report;

typedef struct esbgk_steady esbgk_steady;

/* Bytes that a steady run adds, for a resolved configuration. `options` may be NULL throughout. */
double esbgk_steady_memory_need(const esbgk_config *config, const esbgk_steady_options *options);

esbgk_status esbgk_steady_create(esbgk_solver *solver, const esbgk_steady_options *options,
                                 esbgk_steady **steady, esbgk_error *error);
void esbgk_steady_destroy(esbgk_steady *steady);

/* One cycle towards the fixed point of esbgk_step. Repeat until report->converged. The solver's
 * clock counts the steps taken; under acceleration it is not a physical time. */
esbgk_status esbgk_steady_advance(esbgk_steady *steady, esbgk_steady_report *report,
                                  esbgk_error *error);

/* All that the iteration remembers, as one block without pointers. Copied back after a restart, it
 * continues the iteration bit for bit. It suits only the same library, options, back end and part;
 * without it the iteration starts afresh from the restored gas. */
void *esbgk_steady_memory(esbgk_steady *steady, size_t *bytes);

/* The loop around the calls above. Fails if `max_steps` (0: ten million) do not suffice. `report`
 * may be NULL. */
esbgk_status esbgk_solve_steady(esbgk_solver *solver, const esbgk_steady_options *options,
                                long max_steps, esbgk_steady_report *report, esbgk_error *error);

/* ---- For benchmarks ---- */

typedef enum {
    ESBGK_PHASE_WALLS,     /* the ghost cells of all boundaries */
    ESBGK_PHASE_TRANSPORT, /* interpolation at the feet of the characteristics */
    ESBGK_PHASE_MOMENTS,   /* the moments alone */
    ESBGK_PHASE_COLLISION  /* moments, Gaussian and relaxation */
} esbgk_phase;

/* Runs one phase of a step alone, for timing. The state stays finite but loses its meaning. */
void esbgk_run_phase(esbgk_solver *solver, esbgk_phase phase);

#ifdef __cplusplus
}
#endif

#endif
