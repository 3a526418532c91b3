/* A uniform gas on its way to equilibrium. */
#include "checks/support/discrete_solution.h"
#include "checks/support/outcome.h"
#include "checks/support/relaxation_gases.h"
#include "theory/uniform_gas.h"

#include <math.h>

enum { STRESS, HEAT_FLUX, TEMPERATURES, QUANTITIES };
enum { LEVELS = 4, FEWEST_STEPS = 8, SAMPLES = FEWEST_STEPS + 1, COMPONENTS = 7 };

static const int quantity_of[COMPONENTS] = {STRESS,    STRESS,    STRESS,      STRESS,
                                            HEAT_FLUX, HEAT_FLUX, TEMPERATURES};

static double component(const esbgk_state *s, int index) {
    const double values[COMPONENTS] = {s->stress.xx,
                                       s->stress.xy,
                                       s->stress.yy,
                                       s->stress.zz,
                                       s->heat_flux[0],
                                       s->heat_flux[1],
                                       s->temperature_translational - s->temperature_internal};
    return values[index];
}

/* The share of each component that is left at evenly spaced times. */
typedef struct {
    double left[COMPONENTS][SAMPLES];
} decay;

static void record(decay *d, int sample, const esbgk_state *now, const esbgk_state *start) {
    for (int k = 0; k < COMPONENTS; k++)
        d->left[k][sample] = component(now, k) / component(start, k);
}

static esbgk_status run_decay(esbgk_config config, double time, int steps, decay *d,
                              esbgk_error *error) {
    config.time_step = time / steps;
    trial run;
    bool running = trial_open(&run, &config, error);
    esbgk_state start = running ? trial_state(&run, 0) : config.initial;
    for (int sample = 0; running && sample < SAMPLES; sample++) {
        running = trial_advance(&run, sample ? steps / FEWEST_STEPS : 0);
        esbgk_state now = trial_state(&run, 0);
        record(d, sample, &now, &start);
    }
    return trial_close(&run);
}

static decay exact_decay(const esbgk_config *config, double time) {
    model_gas gas = trial_theory(config);
    decay d;
    record(&d, 0, &config->initial, &config->initial);
    for (int sample = 1; sample < SAMPLES; sample++) {
        esbgk_state now = uniform_gas_after(&gas, config->initial, time * sample / FEWEST_STEPS);
        record(&d, sample, &now, &config->initial);
    }
    return d;
}

static const double DURATION = 1.2; /* initial relaxation times */

typedef struct {
    double ratio[QUANTITIES];    /* of the measured to the exact rate: the farthest from 1 */
    trial_gap worst[QUANTITIES]; /* how far that is, and in which gas */
    decay found, exact;          /* of the first gas, for the figure */
} rate_survey;

static double rate_ratio(const decay levels[LEVELS], const decay *exact, int k, int order) {
    double exponent[LEVELS];
    for (int level = 0; level < LEVELS; level++)
        exponent[level] = log(levels[level].left[k][SAMPLES - 1]);
    return richardson_limit(exponent, LEVELS, order) / log(exact->left[k][SAMPLES - 1]);
}

static esbgk_status survey_gas(const esbgk_config *config, const char *gas, rate_survey *survey,
                               esbgk_error *error) {
    bool first = !survey->worst[STRESS].field;
    double time = DURATION * relaxation_gas_time(config);
    decay levels[LEVELS], exact = exact_decay(config, time);
    for (int level = 0; level < LEVELS; level++) {
        esbgk_status status =
            run_decay(*config, time, FEWEST_STEPS << level, &levels[level], error);
        if (status != ESBGK_OK)
            return status;
    }
    for (int k = 0; k < COMPONENTS; k++) {
        double ratio = rate_ratio(levels, &exact, k, config->order);
        if (trial_widen(&survey->worst[quantity_of[k]], gas, ratio - 1))
            survey->ratio[quantity_of[k]] = ratio;
    }
    if (first) {
        survey->found = levels[LEVELS - 1];
        survey->exact = exact;
    }
    return ESBGK_OK;
}

static esbgk_status survey_rates(const void *argument, void *result, esbgk_error *error) {
    const check_variant *variant = argument;
    esbgk_status status = ESBGK_OK;
    esbgk_config config;
    for (int k = 0; k < RELAXATION_GASES && status == ESBGK_OK; k++) {
        const char *gas = relaxation_gas(variant->model, variant->order, k, &config);
        if (gas)
            status = survey_gas(&config, gas, result, error);
    }
    return status;
}

static void draw_decay(const check_variant *variant, check_outcome *outcome,
                       const rate_survey *survey) {
    static const char *const titles[] = {"Stress", "Heat flux", "T_{tr} − T_{int}"};
    static const int shown[] = {1, 4, 6};
    double time[SAMPLES];
    for (int sample = 0; sample < SAMPLES; sample++)
        time[sample] = DURATION * sample / FEWEST_STEPS;
    plot_axes axes = {.title = titles[variant->index], "t / initial relaxation time", "Share left"};
    int k = shown[variant->index];
    check_plot_scheme(outcome, &axes, variant, PLOT_POINTS, SAMPLES, time, survey->found.left[k]);
    check_plot_curve(outcome, &axes, (plot_series){.style = check_model_style(variant->model)},
                     SAMPLES, time, survey->exact.left[k]);
}

static esbgk_status measure_rate(const check_variant *variant, check_outcome *outcome,
                                 esbgk_error *error) {
    rate_survey survey;
    esbgk_status status = check_shared(survey_rates, variant, &survey, sizeof survey, error,
                                       "relaxation/%s/%d", variant->model->name, variant->order);
    if (status != ESBGK_OK)
        return status;
    const char *gas = survey.worst[variant->index].field;
    outcome->measured = survey.ratio[variant->index];
    outcome->reference = 1;
    check_note(outcome, "the worst gas: %s", gas ? gas : "none was accepted");
    draw_decay(variant, outcome, &survey);
    return ESBGK_OK;
}

static const char *needs_the_quantity(const check_variant *variant) {
    return variant->index == TEMPERATURES ? check_needs_polyatomic(variant) : NULL;
}

static esbgk_status measure_implicit_step(const check_variant *variant, check_outcome *outcome,
                                          esbgk_error *error) {
    static const double stiffness[] = {0.03, 1, 7, 200, 1e9}; /* time step over relaxation time */
    trial_gap gap = {0};
    esbgk_status status = ESBGK_OK;
    esbgk_config config;
    for (int k = 0; k < RELAXATION_GASES * CHECK_COUNT(stiffness) && status == ESBGK_OK; k++) {
        if (!relaxation_gas(variant->model, variant->order, k % RELAXATION_GASES, &config))
            continue;
        config.time_step = stiffness[k / RELAXATION_GASES] * relaxation_gas_time(&config);
        status = discrete_solution_follow(&config, variant->order, &gap, error);
    }
    outcome_gap(outcome, gap);
    return status;
}

static void compare_declaration(const esbgk_config *config, double temperature, trial_gap *gap) {
    model_gas gas = trial_theory(config);
    esbgk_theory declared = config->model->theory(&config->gas, temperature);
    double viscosity = model_gas_viscosity_law(&config->gas, temperature);
    double prandtl = config->model->uses_prandtl ? config->gas.prandtl : declared.prandtl;
    trial_widen(gap, "prandtl", declared.prandtl - gas.heat_flux_rate / gas.stress_rate);
    trial_widen(gap, "prandtl", declared.prandtl - prandtl);
    trial_widen(gap, "stress_rate", declared.stress_rate - gas.stress_rate);
    trial_widen(gap, "heat_flux_rate", declared.heat_flux_rate - gas.heat_flux_rate);
    trial_widen(gap, "exchange_rate",
                declared.exchange_rate - model_gas_exchange_rate(&gas, temperature));
    trial_widen(gap, "esbgk_viscosity", esbgk_viscosity(&config->gas, temperature) / viscosity - 1);
    /* These excuse a model from other checks. Every gas here has nu >= -1/2. */
    if (model_gas_of_paper(config->model->name, &config->gas, &gas))
        trial_widen(gap, "gaussian or has_h_theorem",
                    !declared.gaussian || !declared.has_h_theorem);
}

static esbgk_status measure_declaration(const check_variant *variant, check_outcome *outcome,
                                        esbgk_error *error) {
    (void)error;
    trial_gap gap = {0};
    esbgk_config config;
    for (int gas = 0; gas < RELAXATION_GASES; gas++)
        if (relaxation_gas(variant->model, 2, gas, &config))
            for (int temperature = 240; temperature < 500; temperature += 60)
                compare_declaration(&config, temperature, &gap);
    outcome_gap(outcome, gap);
    return ESBGK_OK;
}

static const check checks[] = {
    {
        .id = "relaxation/rate",
        .claim = "Stress, heat flux and T_{tr} − T_{int} decay at their exact rates, in seven "
                 "gases that span ν, θ, δ and the viscosity laws.",
        .reference = "The moment equations of a uniform gas, integrated to 1e-12",
        .metric = METRIC_RELATIVE,
        .tolerance = 3e-5,
        .tolerance_reason = "Extrapolation from 8 to 64 steps leaves 5e-6 at first order, and a "
                            "tenth of that at second.",
        .covers = PAPER_TEMPERATURES | PAPER_COVARIANCE | PAPER_CHU_REDUCTION,
        .each_model = true,
        .each_order = true,
        .parameter = CHECK_NAMES("stress", "heat-flux", "temperatures"),
        .excuse = needs_the_quantity,
        .measure = measure_rate,
    },
    {
        .id = "relaxation/implicit-step",
        .claim = "In those gases the collision step solves its implicit equations, for steps of "
                 "0.03 to 1e9 relaxation times.",
        .reference = "The implicit equations, solved by Brent's method",
        .metric = METRIC_ABSOLUTE,
        .tolerance = 1e-10,
        .tolerance_reason = "The velocity grid integrates the sampled Gaussian to 1e-12.",
        .covers = PAPER_TEMPERATURES | PAPER_COVARIANCE | PAPER_STIFF_STABILITY,
        .each_model = true,
        .each_order = true,
        .measure = measure_implicit_step,
    },
    {
        .id = "relaxation/declared-theory",
        .claim = "What a model declares agrees with the gas's inputs and, for the paper's models, "
                 "with its formulas.",
        .reference = "Pr = 1 / (1 − (1 − θ) ν), and the laws of viscosity and collision number",
        .metric = METRIC_ABSOLUTE,
        .tolerance = 1e-13,
        .tolerance_reason = "Round-off in a few operations.",
        .each_model = true,
        .measure = measure_declaration,
    },
};

const check_family relaxation_family = {
    "relaxation", "Relaxation",
    "A uniform gas starts far from equilibrium. Points are the solver's, lines the exact decay.",
    CHECK_LIST(checks)};
