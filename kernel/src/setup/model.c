/* Fits the model and the gas to each other. */
#include "setup.h"

#include <math.h>

#define LARGEST_COLLISION_NUMBER 1e7 /* its exchange rate can still be told from round-off */
enum { BISECTIONS = 60, SEARCH_STEPS = 400 };

static const char *flaw_of(const esbgk_model *model) {
    if (!model->equation && !model->relax)
        return "has no equation";
    if (model->mode[0].energy && !model->polyatomic)
        return "lists modes of internal energy, but does not set polyatomic";
    if (model->relax &&
        (model->mode[1].energy ||
         (model->mode[0].energy && model->mode[0].energy != esbgk_rotational_energy)))
        return "has a mode other than rotation, which its closed form `relax` cannot carry";
    return NULL;
}

esbgk_status sl_resolve_parameters(esbgk_config *config, esbgk_error *error) {
    const esbgk_model *model = config->model;
    esbgk_gas *gas = &config->gas;
    if (!model)
        return esbgk_fail(error, ESBGK_BAD_INPUT, "model.type", "no collision model is given");
    if (flaw_of(model))
        return esbgk_fail(error, ESBGK_BAD_INPUT, "model.type", "the model %s %s", model->name,
                          flaw_of(model));
    esbgk_status status = ESBGK_OK;
    for (int i = 0; i < esbgk_parameter_count(model) && status == ESBGK_OK; i++) {
        /* A number that is there was meant, whether or not it is marked. */
        const bool given = gas->parameter_given[i] || gas->parameter[i] != 0;
        status = esbgk_set_parameter(model, gas, model->parameter[i].name,
                                     given ? gas->parameter[i] : model->parameter[i].default_value,
                                     error);
    }
    return status;
}

double sl_relaxation_time(const esbgk_config *config, double density, double temperature) {
    const sl_equation equation = sl_equation_of(config->model, &config->gas);
    return 1 / sl_linearise(&equation, density, temperature).rate;
}

static void ignore_warning(void *context, const char *key, const char *message) {
    (void)context;
    (void)key;
    (void)message;
}

/* ---- From a bulk viscosity to a collision number ---- */

typedef struct {
    const esbgk_model *model;
    esbgk_gas gas;
    double temperature, coldest; /* where the ratio holds, and where the model must admit it */
} trial_gas;

static double ratio_at(trial_gas *trial, double collision_number) {
    trial->gas.collision_number = collision_number;
    const sl_equation equation = sl_equation_of(trial->model, &trial->gas);
    return sl_bulk_viscosity_ratio(&equation, trial->temperature);
}

static bool is_admitted(trial_gas *trial, double collision_number) {
    esbgk_error ignored;
    trial->gas.collision_number = collision_number;
    return !trial->model->admit || trial->model->admit(&trial->gas, trial->coldest, ignore_warning,
                                                       NULL, &ignored) == ESBGK_OK;
}

static double find_collision_number(trial_gas *trial, double ratio) {
    double low = 1, high = LARGEST_COLLISION_NUMBER;
    for (int i = 0; i < BISECTIONS; i++) {
        const double middle = sqrt(low * high);
        *(ratio_at(trial, middle) < ratio ? &low : &high) = middle;
    }
    return high;
}

/* Looks ever farther to both sides, and then for the edge of what the model admits. */
static double nearest_admitted(trial_gas *trial, double wanted) {
    for (int k = 0; k < 2 * SEARCH_STEPS; k++) {
        const int distance = k % 2 ? (k + 1) / 2 : -(k / 2);
        double good = fmax(1, wanted * pow(1.05, distance)), bad = wanted;
        if (!is_admitted(trial, good))
            continue;
        for (int i = 0; i < BISECTIONS && k > 0; i++) {
            const double middle = sqrt(good * bad);
            *(is_admitted(trial, middle) ? &good : &bad) = middle;
        }
        return k > 0 ? fmax(1, good * (distance > 0 ? 1 + 1e-5 : 1 - 1e-5))
                     : good; /* well inside */
    }
    return wanted; /* the model's own refusal follows */
}

static void convert_bulk_viscosity(esbgk_config *config, const sl_envelope *envelope,
                                   esbgk_warn *warn, void *context) {
    esbgk_gas *gas = &config->gas;
    const double wanted = gas->bulk_viscosity_ratio;
    gas->bulk_viscosity_ratio = 0;
    trial_gas trial = {config->model, *gas,
                       gas->viscosity_temperature > 0 ? gas->viscosity_temperature
                                                      : envelope->mean_temperature,
                       envelope->temperature[0]};
    const sl_modes modes = sl_modes_of(config->model, gas);
    if (modes.count == 0 || !(sl_mode_capacity(&modes, 0, trial.temperature) > 0))
        return;
    const double found = find_collision_number(&trial, wanted);
    const double unit = pow(10, 8 - floor(log10(found))); /* the later digits are noise */
    gas->collision_number =
        wanted == INFINITY ? INFINITY : nearest_admitted(&trial, round(found * unit) / unit);
    const double reached = ratio_at(&trial, gas->collision_number);
    if (wanted < INFINITY && !(fabs(reached / wanted - 1) < 1e-4))
        sl_warn(
            warn, context, "gas.bulk_viscosity_ratio",
            "the model %s cannot reach a bulk viscosity ratio of %.4g in this gas; it takes the "
            "nearest, %.4g, at a collision number of %.4g",
            config->model->name, wanted, reached, gas->collision_number);
}

/* ---- The equation ---- */

static bool reads_heat_flux(const esbgk_config *config, double temperature) {
    esbgk_model flagged = *config->model;
    flagged.uses_heat_flux = true;
    const sl_equation equation = sl_equation_of(&flagged, &config->gas);
    const sl_linear_equation linear = sl_linearise(&equation, 1, temperature);
    bool reads = false;
    for (int i = 0; i < equation.unknowns; i++)
        for (int j = equation.first_flux; j < equation.unknowns; j++)
            reads |= fabs(linear.decay[i][j] - (i == j)) > 0;
    return reads;
}

static esbgk_status inspect_equation(const esbgk_config *config, const sl_envelope *envelope,
                                     esbgk_error *error) {
    const esbgk_model *model = config->model;
    const sl_equation equation = sl_equation_of(model, &config->gas);
    const sl_linear_equation linear =
        sl_linearise(&equation, envelope->density[1], envelope->mean_temperature);
    if (linear.terms < 1 || linear.terms > ESBGK_MAX_TERMS)
        return esbgk_fail(error, ESBGK_BAD_INPUT, "model.type",
                          "the attractor of the model %s has %d terms; it must have 1 to %d",
                          model->name, linear.terms, ESBGK_MAX_TERMS);
    if (!model->uses_heat_flux && reads_heat_flux(config, envelope->mean_temperature))
        return esbgk_fail(error, ESBGK_BAD_INPUT, "model.type",
                          "the equation of the model %s reads a heat flux, but the model does not "
                          "set uses_heat_flux",
                          model->name);
    if (!(linear.rate >= 0))
        return esbgk_fail(error, ESBGK_BAD_INPUT, "model.type",
                          "the model %s gives the rate %g in equilibrium at %g K", model->name,
                          linear.rate, envelope->mean_temperature);
    if (isnan(linear.decay[SL_XX][SL_XX] + linear.decay[equation.unknowns - 1][SL_XX]))
        return esbgk_fail(
            error, ESBGK_BAD_INPUT, "model.type",
            "the attractor of the model %s is not finite in equilibrium at %g K. Does "
            "it divide by a property that this gas lacks, such as "
            "vibrational_collision_number?",
            model->name, envelope->mean_temperature);
    return ESBGK_OK;
}

/* The collision number is lowest, and the model's range narrowest, in the coldest gas. */
esbgk_status sl_admit_gas(esbgk_config *config, const sl_envelope *envelope, esbgk_warn *warn,
                          void *context, esbgk_error *error) {
    const esbgk_model *model = config->model;
    if (config->gas.bulk_viscosity_ratio != 0)
        convert_bulk_viscosity(config, envelope, warn, context);
    const esbgk_status status = model->admit
                                    ? model->admit(&config->gas, envelope->temperature[0],
                                                   warn ? warn : ignore_warning, context, error)
                                    : ESBGK_OK;
    if (status != ESBGK_OK && error) {
        const esbgk_error why = *error;
        esbgk_fail(error, status, why.key, "%s (the model refuses this gas)", why.message);
    }
    return status == ESBGK_OK && model->equation ? inspect_equation(config, envelope, error)
                                                 : status;
}
