/* A short slit between reservoirs: open ends, a solid and a line of symmetry at once. */
#include "checks/check.h"
#include "reports/embedded.h"
#include "studies/orifice.h"

typedef struct {
    const char *dsmc_case;
    int style;
    const char *overrides[6];
} slit_case;

static esbgk_status run_slit(const slit_case *slit, run_result *result, esbgk_error *error) {
    const char *path = "verification/examples/short-slit.ini";
    const embedded_file *file = embedded_find(path);
    if (!file)
        return esbgk_fail(error, ESBGK_FAILED, NULL, "%s is not built in", path);
    case_options options = {.overrides = slit->overrides};
    while (slit->overrides[options.override_count])
        options.override_count++;
    flow_case *flow = NULL;
    esbgk_status status = case_parse(path, file->text, file->size, &options, &flow, error);
    if (!status)
        status = run_case(flow, &(run_options){.threads = 1}, result, error);
    case_free(flow);
    return status;
}

static void plot_pressure(check_outcome *outcome, const flow_fields *fields, const char *label,
                          int style) {
    orifice_centreline line;
    orifice_centreline_of(fields, &line);
    for (int i = 0; i < line.count; i++)
        line.x[i] *= 1e6;
    check_plot(outcome,
               &(plot_axes){.title = "Short slit, line of symmetry",
                            .x_label = "x (µm)",
                            .y_label = "pressure (Pa)"},
               &(plot_series){.label = label,
                              .style = style,
                              .count = line.count,
                              .x = line.x,
                              .y = line.value[ORIFICE_PRESSURE]});
}

static esbgk_status measure_mass_flow(const check_variant *variant, check_outcome *outcome,
                                      esbgk_error *error) {
    const slit_case *slit = variant->record->data;
    run_result result = {0};
    esbgk_status status = orifice_read_dsmc_flow(slit->dsmc_case, &outcome->reference, error);
    if (!status)
        status = run_slit(slit, &result, error);
    if (!status) {
        outcome->measured = orifice_mass_flow(&result);
        check_note(outcome, "%d by %d cells", result.fields.cells[0], result.fields.cells[1]);
        if (variant->record->tier == TIER_GATE)
            plot_pressure(outcome, &result.fields, slit->dsmc_case, slit->style);
    }
    run_result_free(&result);
    return status;
}

/* A broken kernel should fail soon. */
#define STEP_LIMIT "steady.max_steps=1000"
#define NO_COLLISIONS "gas.relaxation_time=inf"
#define FINE_GRID "domain.cells_x=80", "domain.cells_y=56", "velocity.points=16"

#define SLIT(name, in_tier, sentence, allowed, reason, ...)                                        \
    {                                                                                              \
        .id = "slit/" name, .claim = (sentence),                                                   \
        .reference = "reference-data/slit-dsmc/dsmc-slit-mass-flow.csv", .unit = "kg/(m s)",       \
        .metric = METRIC_RELATIVE, .tolerance = (allowed), .tolerance_reason = (reason),           \
        .tier = (in_tier), .covers = PAPER_OPEN_BOUNDARIES | PAPER_ORIFICE_FLOW,                   \
        .measure = measure_mass_flow, .data = &(const slit_case) {                                 \
            __VA_ARGS__                                                                            \
        }                                                                                          \
    }

#define MODEL_ERROR                                                                                \
    "The model lets about 5% more through than Boltzmann's equation; DSMC's cells and noise add "  \
    "2%."

static const check checks[] = {
    SLIT("collisionless", TIER_GATE, "Without collisions the mass flow is that of DSMC.", 0.015,
         "Three of DSMC's standard errors of 0.3%, and 0.6% for the grid.",
         "short-slit-collisionless", 0, {STEP_LIMIT, NO_COLLISIONS}),
    SLIT("collisional", TIER_GATE,
         "With collisions the mass flow is that of DSMC, but for the model's error.", 0.07,
         MODEL_ERROR, "short-slit", 1, {STEP_LIMIT}),
    SLIT("collisionless-fine", TIER_FULL, "Without collisions a finer grid still meets DSMC.",
         0.011, "Three of DSMC's standard errors of 0.3%, and 0.2% for the grid.",
         "short-slit-collisionless", 0, {STEP_LIMIT, NO_COLLISIONS, FINE_GRID}),
    SLIT("collisional-fine", TIER_FULL,
         "With collisions a finer grid stays within the model's error.", 0.07, MODEL_ERROR,
         "short-slit", 1, {STEP_LIMIT, FINE_GRID}),
};

const check_family slit_family = {
    "slit", "A short slit",
    "Hydrogen flows from a reservoir at 5 kPa through a slit into one at 2.5 kPa.",
    CHECK_LIST(checks)};
