/* The gas, and the relaxation models of libesbgk. A model file needs no other header.
 *
 * A model is the equation df/dt + v . grad f = rate (G - f). Its author gives the rate and the
 * attractor G as functions of the moments of f. The library derives the implicit step from them. */
#ifndef ESBGK_MODEL_H
#define ESBGK_MODEL_H

#include <stdbool.h>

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

enum {
    ESBGK_MAX_TABLE_ROWS = 256,
    ESBGK_MAX_PARAMETERS = 16,
    ESBGK_MAX_MODES = 4, /* of internal energy */
    ESBGK_MAX_TERMS = 8  /* of an attractor */
};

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
    double internal_dof; /* delta, of rotation */
    /* Collisions per exchange of rotational energy, in the model's own convention: 1 / theta for
     * ES-BGK. INFINITY freezes that energy. */
    double collision_number;
    /* K. If positive, Parker's law with this T*, taken at T_eq: collision_number is its limit in a
     * hot gas. */
    double parker_temperature;
    /* In place of collision_number: the bulk viscosity of rotation over the shear viscosity, at
     * viscosity_temperature. esbgk_resolve turns it into the model's collision_number, or the
     * nearest that the model admits, and sets it to zero. */
    double bulk_viscosity_ratio;
    double vibrational_temperature;      /* K, of a harmonic oscillator; zero for no vibration */
    double vibrational_collision_number; /* INFINITY freezes it; may be zero without vibration */
    /* The model's own parameters, in the order of esbgk_model.parameter. esbgk_resolve gives the
     * default to each that is not marked as given, and marks it. */
    double parameter[ESBGK_MAX_PARAMETERS];
    bool parameter_given[ESBGK_MAX_PARAMETERS];
} esbgk_gas;

double esbgk_viscosity(const esbgk_gas *gas, double temperature);
/* INFINITY for a gas that gives none, as a monatomic one: so a model may always divide by it. */
double esbgk_collision_number(const esbgk_gas *gas, double temperature);

/* ---- Modes of internal energy ---- */

typedef struct {
    const char *name; /* "vibrational" gives the field temperature_vibrational */
    /* J/kg in equilibrium. It rises with the temperature, or is always zero in a gas that lacks the
     * mode. */
    double (*energy)(const esbgk_gas *gas, double temperature);
} esbgk_mode;

double esbgk_rotational_energy(const esbgk_gas *gas, double temperature);  /* delta R T / 2 */
double esbgk_vibrational_energy(const esbgk_gas *gas, double temperature); /* harmonic */

#define ESBGK_ROTATION                                                                             \
    { "rotational", esbgk_rotational_energy }
#define ESBGK_VIBRATION                                                                            \
    { "vibrational", esbgk_vibrational_energy }

/* ---- A model's equation ---- */

/* A symmetric tensor of a flow that does not vary along z. */
typedef struct {
    double xx, xy, yy, zz;
} esbgk_tensor;

static inline esbgk_tensor esbgk_isotropic(double value) {
    const esbgk_tensor tensor = {value, 0, value, value};
    return tensor;
}

/* isotropic I + factor tensor */
static inline esbgk_tensor esbgk_blend(double isotropic, double factor, esbgk_tensor tensor) {
    const esbgk_tensor blend = {isotropic + factor * tensor.xx, factor * tensor.xy,
                                isotropic + factor * tensor.yy, isotropic + factor * tensor.zz};
    return blend;
}

/* The gas at one place, as an equation sees it. Heat fluxes are in W/m^2, in the frame of the gas,
 * and are given only to a model that sets uses_heat_flux. */
typedef struct {
    double density;
    double temperature;             /* T_tr = trace(Theta) / (3 R) */
    double equilibrium_temperature; /* T_eq: its equilibrium holds all the thermal energy */
    double pressure;                /* rho R T_tr */
    double viscosity;               /* the gas's, at T_tr; p relaxation_time if that is fixed */
    double collision_number;        /* esbgk_collision_number at T_eq */
    esbgk_tensor covariance;        /* Theta, m^2/s^2 */
    double heat_flux[2];            /* of translation alone */
    /* A mode that the gas lacks has no energy and the temperature T_tr. */
    struct {
        double energy;             /* J/kg */
        double temperature;        /* at which that is its energy in equilibrium */
        double equilibrium_energy; /* at T_eq */
        double heat_flux[2];
    } mode[ESBGK_MAX_MODES];
} esbgk_local;

/* One term of an attractor: weight g, where g is a Gaussian and Grad's terms upon it.
 *
 * N is the Gaussian with the gas's density and velocity U and this covariance C. With c = v - U and
 * w = C^-1 c,
 *
 *     g = N (1 + (w . stress w - trace(C^-1 stress)) / (2 rho) + (a . c) (c . w - 5)),
 *     a = (rho (trace(C) C + 2 C^2))^-1 heat_flux.
 *
 * So g carries `stress` beyond rho C, and `heat_flux`. For C = R T I these are Grad's usual terms.
 * The energy of mode m is distributed as
 *
 *     weight (mode[m].energy g + N (w . mode[m].heat_flux) / rho). */
typedef struct {
    double weight;
    esbgk_tensor covariance;
    bool grad_only; /* leaves out the 1 in g, so that the term has no mass */
    esbgk_tensor stress;
    double heat_flux[2];
    struct {
        double energy, heat_flux[2];
    } mode[ESBGK_MAX_MODES];
} esbgk_term;

typedef struct {
    int count; /* above ESBGK_MAX_TERMS if terms were lost: such a model is refused */
    esbgk_term term[ESBGK_MAX_TERMS];
} esbgk_attractor;

static inline void esbgk_add_term(esbgk_attractor *attractor, esbgk_term term) {
    if (attractor->count < ESBGK_MAX_TERMS)
        attractor->term[attractor->count] = term;
    attractor->count++;
}

/* Adds the terms of G to `attractor`, which arrives empty, and returns the rate in 1/s. A fixed
 * gas.relaxation_time displaces that rate. Several threads call it at once. */
typedef double esbgk_equation(const esbgk_gas *gas, const esbgk_local *local,
                              esbgk_attractor *attractor);

/* A number of the model's own: the key model.NAME of a case. */
typedef struct {
    const char *name, *meaning;
    double default_value, min, max;
} esbgk_parameter;

/* ---- The implicit step in closed form: for one Gaussian, and no mode but rotation ---- */

/* The moments of a transported distribution, before its collisions. */
typedef struct {
    double density;
    esbgk_tensor covariance; /* Theta, m^2/s^2 */
    double internal_energy;  /* J/kg */
    double heat_flux[2];     /* W/m^2, of all modes; given only if the model sets uses_heat_flux */
} esbgk_moments;

/* What a cell relaxes to, and how fast, at the END of an implicit step. */
typedef struct {
    double collision_rate; /* 1 / relaxation time, 1/s */
    esbgk_tensor covariance;
    double internal_energy;
    double heat_flux[2]; /* carried by Grad's cubic term; zero for a Gaussian */
} esbgk_target;

/* ---- A model ---- */

/* The closed forms that a model's paper prints, for a gas near equilibrium. The checks derive each
 * from the equation and compare. Zero stands for one that the paper does not give. */
typedef struct {
    double prandtl;
    /* Decay rates in a uniform gas, in units of the model's rate. The viscosity is
     * pressure / (rate * stress_rate). */
    double stress_rate, heat_flux_rate; /* the latter of translation's heat flux */
    double exchange_rate;               /* of T_tr - T_rot */
    bool has_h_theorem;
    bool gaussian; /* relaxes to the ES-BGK Gaussian of this Prandtl number */
    /* Published values for diffuse walls, in units of mu sqrt(2 R T) / p. */
    double viscous_slip, temperature_jump;
    double conductivity;         /* kappa / (R mu), of all modes */
    double bulk_viscosity_ratio; /* zeta / mu, of rotation alone */
    /* Decay rates, as above, when one mode alone is disturbed: of its energy's distance from that
     * at T_eq, and of its heat flux. */
    struct {
        double energy_rate, heat_flux_rate;
    } mode[ESBGK_MAX_MODES];
} esbgk_theory;

typedef struct {
    const char *name;  /* as in a case file */
    const char *label; /* as in a legend */
    bool polyatomic;   /* has internal energy; reads internal_dof and collision_number */
    bool uses_prandtl;
    bool uses_heat_flux;
    /* Optional. Refuses a gas or parameters that the model cannot represent at `temperature`, and
     * warns of doubtful ones. Its `warn` argument is never NULL. */
    esbgk_status (*admit)(const esbgk_gas *gas, double temperature, esbgk_warn *warn, void *context,
                          esbgk_error *error);
    /* Optional, for speed. Solves the moment equations of f = f~ + step rate (G - f) for G. In a
     * model without `equation`, its result for a step of zero is the equation. */
    esbgk_target (*relax)(const esbgk_gas *gas, const esbgk_moments *moments, double step);
    esbgk_theory (*theory)(const esbgk_gas *gas, double temperature); /* optional */
    esbgk_equation *equation;
    /* Of a polyatomic model; with none listed, rotation alone. Each costs one distribution. */
    esbgk_mode mode[ESBGK_MAX_MODES];
    esbgk_parameter parameter[ESBGK_MAX_PARAMETERS]; /* up to the first without a name */
} esbgk_model;

/* The built-in models: "bgk", "esbgk", "polyatomic-esbgk", ... NULL past the end, or if unknown. */
const esbgk_model *esbgk_model_at(int index);
const esbgk_model *esbgk_model_named(const char *name);

/* The modes that a run of this gas carries: the model's, up to the last that has any energy. */
int esbgk_mode_count(const esbgk_model *model, const esbgk_gas *gas);
esbgk_mode esbgk_mode_at(const esbgk_model *model, int index); /* without a name past the end */

int esbgk_parameter_count(const esbgk_model *model);
esbgk_status esbgk_set_parameter(const esbgk_model *model, esbgk_gas *gas, const char *name,
                                 double value, esbgk_error *error);

#ifdef __cplusplus
}
#endif

#endif
