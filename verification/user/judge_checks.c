/* Judges one series of another solver against both references. The verdict is on one of them, and
 * the note gives the other. */
#include "user/judge.h"

#include "checks/support/channel_plots.h"

#include <math.h>
#include <stdlib.h>

/* The reference at one point, or NaN where there is none. */
typedef struct {
    double value, standard_error;
} reference_value;

typedef struct {
    const judged_series *series;
    channel_solution *solution;
    channel_result sampled;
    bool has_dsmc;
    dsmc_value dsmc_flux;
    dsmc_profile dsmc;
} references;

static reference_value equations_at(const references *all, double x) {
    const judged_series *series = all->series;
    channel_point gas = channel_at(all->solution, x * series->problem.gap);
    return (reference_value){series->quantity < 0
                                 ? channel_point_flux(&gas, series->flow)
                                 : channel_point_value(&gas, (profile_quantity)series->quantity),
                             0};
}

/* Linear between the centres of the bins. The outer half bins have no value. */
static reference_value dsmc_at(const references *all, double x) {
    int q = all->series->quantity;
    double position = x * DSMC_BINS - 0.5;
    if (!all->has_dsmc || position < -1e-6 || position > DSMC_BINS - 1 + 1e-6)
        return (reference_value){NAN, 0};
    if (q < 0)
        return (reference_value){all->dsmc_flux.mean, all->dsmc_flux.standard_error};
    int bin = (int)fmin(fmax(position, 0), DSMC_BINS - 2);
    const double *mean = &all->dsmc.mean[q][bin], *scatter = &all->dsmc.standard_error[q][bin];
    return (reference_value){mean[0] + (position - bin) * (mean[1] - mean[0]),
                             fmax(scatter[0], scatter[1])};
}

/* Fills `worst` from the point that uses most of its tolerance, and returns its difference on the
 * quantity's scale. A profile has many points, so it is allowed four standard errors. */
static double find_worst(const references *all, bool dsmc, check_outcome *worst) {
    const judged_series *series = all->series;
    bool flux = series->quantity < 0;
    trial_gap gap = {0};
    double difference = NAN;
    for (int k = 0; k < series->count; k++) {
        reference_value at = dsmc ? dsmc_at(all, series->x[k]) : equations_at(all, series->x[k]);
        double scale = flux ? fabs(at.value)
                            : channel_scale(&all->sampled, (profile_quantity)series->quantity);
        double allowance = (flux ? 3 : 4) * hypot(at.standard_error, series->standard_error[k]);
        double miss = series->value[k] - at.value, allowed = series->options->tolerance * scale;
        if (isnan(at.value) || !trial_widen(&gap, "", miss / (allowed + allowance)))
            continue;
        difference = flux ? miss / at.value : miss / scale;
        worst->measured = series->value[k];
        worst->reference = at.value;
        worst->tolerance = flux ? series->options->tolerance : allowed;
        worst->allowance = allowance;
    }
    return difference;
}

static void draw(const references *all, double error, check_outcome *outcome) {
    const judged_series *series = all->series;
    channel_settings label = channel_format("%s, converged", series->model->label);
    plot_series ours = check_model_look(series->model, PLOT_LINE);
    plot_series theirs = {.label = series->options->label, .mark = PLOT_POINTS, .variant = 1};
    ours.label = label.text;
    theirs.style = ours.style + 1;
    if (series->quantity < 0) {
        channel_plot_flux(outcome, series->flow, ours, series->pressure,
                          equations_at(all, 0.5).value);
        channel_plot_flux(outcome, series->flow, theirs, series->pressure, outcome->measured);
        channel_plot_error(outcome, theirs, series->pressure, error);
        channel_plot_limits(outcome, series->flow, &series->problem, series->pressure);
        if (all->has_dsmc)
            channel_plot_dsmc_flux(outcome, series->flow, series->pressure);
    } else if (series->drawn) {
        profile_quantity quantity = (profile_quantity)series->quantity;
        theirs.count = series->count;
        theirs.x = series->x;
        theirs.y = series->value;
        channel_plot_result(outcome, quantity, series->pressure, ours, &all->sampled);
        channel_plot_profile(outcome, quantity, series->pressure, &theirs);
        if (all->has_dsmc)
            channel_plot_dsmc_profile(outcome, series->flow, quantity, series->pressure);
    }
}

static esbgk_status read_dsmc(references *all, esbgk_error *error) {
    const judged_series *series = all->series;
    all->has_dsmc = series->has_dsmc &&
                    dsmc_flux_read(series->flow, series->pressure, &all->dsmc_flux, NULL) == 0 &&
                    dsmc_profile_read(series->flow, series->pressure, &all->dsmc, NULL) == 0;
    if (!all->has_dsmc && series->options->against_dsmc)
        return esbgk_fail(error, ESBGK_FAILED, NULL,
                          "there is DSMC data only for the paper's channel at its ten pressures");
    return ESBGK_OK;
}

static esbgk_status measure(const check_variant *variant, check_outcome *outcome,
                            esbgk_error *error) {
    const judged_series *series = variant->record->data;
    references all = {.series = series, .sampled = {.problem = series->problem, .cells = 100}};
    esbgk_status status = read_dsmc(&all, error);
    if (status != ESBGK_OK ||
        (status = channel_solve(&series->problem, 0, &all.solution, error)) != ESBGK_OK)
        return status;
    channel_sample(all.solution, &all.sampled);
    check_outcome other;
    bool dsmc = series->options->against_dsmc;
    double from_equations = find_worst(&all, false, dsmc ? &other : outcome);
    double from_dsmc = find_worst(&all, true, dsmc ? outcome : &other);
    if (isnan(from_dsmc))
        check_note(outcome, "%+.3g%% from the equations", 100 * from_equations);
    else
        check_note(outcome, "%+.3g%% from the equations, %+.3g%% from DSMC", 100 * from_equations,
                   100 * from_dsmc);
    draw(&all, from_equations, outcome);
    channel_solution_free(all.solution);
    return ESBGK_OK;
}

static check record_of(const judged_series *series) {
    const char *const units[PROFILE_QUANTITIES] = {"kg/m^{3}", "m/s", "K", "K", "K"};
    bool flux = series->quantity < 0;
    return (check){
        .id = series->id,
        .claim =
            flux ? "The flux is that of the reference." : "The profile is that of the reference.",
        .reference = series->options->against_dsmc
                         ? "DSMC, in reference-data/channel"
                         : "The converged model equations, from the independent channel solver",
        .unit = !flux                          ? units[series->quantity]
                : series->flow == FLOW_FOURIER ? "W/m^{2}"
                                               : "Pa",
        .metric = flux ? METRIC_RELATIVE : METRIC_ABSOLUTE,
        .tolerance = series->options->tolerance,
        .tolerance_reason = flux ? "--tolerance, plus three standard errors."
                                 : "--tolerance of the profile's range, plus four standard errors.",
        .measure = measure,
        .data = series};
}

/* Of a large table, only the profiles that the walls drive directly are drawn. */
static bool is_drawn(const judgement *result, const judged_series *series) {
    enum { FEW = 12 };
    return result->count <= FEW ||
           (series->flow == FLOW_COUETTE ? series->quantity == PROFILE_VELOCITY
                                         : series->quantity == PROFILE_TRANSLATIONAL ||
                                               series->quantity == PROFILE_TEMPERATURE);
}

void judge_make_records(judgement *result) {
    const char *const titles[] = {"Fourier flow", "Couette flow"};
    check *next = result->records = report_allocate((size_t)result->count, sizeof(check));
    for (channel_flow flow = FLOW_FOURIER; flow <= FLOW_COUETTE; flow++) {
        check_family *family = &result->families[flow];
        *family = (check_family){channel_flow_names[flow], titles[flow],
                                 "Results of another solver, beside our references.", next, 0};
        for (judged_series *s = result->series; s < result->series + result->count; s++) {
            s->drawn = is_drawn(result, s);
            if (s->flow == flow)
                next[family->count++] = record_of(s);
        }
        next += family->count;
    }
}
