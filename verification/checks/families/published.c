/* Linearised flows between plates, against the literature. */
#include "checks/support/channel_run.h"

#include <math.h>

/* The walls differ by this share of T or of v0 = sqrt(2 R T); nonlinear terms are its square. */
static const double amplitude = 4e-3;
static const channel_flow fourier = FLOW_FOURIER, couette = FLOW_COUETTE,
                          poiseuille = FLOW_POISEUILLE;

/* A gas with v0 = 400 m/s and mu v0 / gap = 1 Pa: its pressure is its rarefaction parameter. */
static const double temperature = 320, v0 = 400, gap = 1e-3;
#define UNIT_GAS                                                                                   \
    "gas.gas_constant=250 gas.viscosity=2.5e-6 gas.viscosity_temperature=320 "                     \
    "initial.temperature=320 gas.internal_dof=0 "

typedef struct {
    channel_flow flow;
    double rarefaction, prandtl;
    const char *grid;
} plates;

/* A flux over its free-molecular value, or the Poiseuille coefficient G. */
static esbgk_status run_plates(const esbgk_model *model, plates p, double *value,
                               esbgk_error *error) {
    double heating = p.flow == FLOW_FOURIER ? amplitude * temperature / 2 : 0;
    double sliding = p.flow == FLOW_COUETTE ? amplitude * v0 / 2 : 0;
    double force = p.flow == FLOW_POISEUILLE ? amplitude * v0 * v0 / gap / 4 : 0;
    channel_settings settings = channel_format(
        UNIT_GAS "model.type=%s gas.prandtl=%.9g initial.pressure=%.9g force.acceleration_y=%g "
                 "boundary.left.temperature=%g boundary.right.temperature=%g "
                 "boundary.left.velocity_y=%g boundary.right.velocity_y=%g %s",
        model->name, p.prandtl, p.rarefaction, force, temperature - heating, temperature + heating,
        -sliding, sliding, p.grid);
    channel_result result;
    esbgk_status status = channel_simulate(settings.text, &result, error);
    if (status != ESBGK_OK)
        return status;
    channel_point limit = channel_free_molecular(&result.problem);
    *value = p.flow == FLOW_FOURIER   ? result.wall[0].heat_flux / limit.heat_flux
             : p.flow == FLOW_COUETTE ? result.wall[0].shear_stress / limit.shear_stress
                                      : result.mass_flow * v0 / (gap * gap * limit.density * force);
    return ESBGK_OK;
}

static void plot_value(check_outcome *outcome, channel_flow flow, plot_series look,
                       double rarefaction, double value) {
    const char *const titles[] = {"Heat flux", "Couette stress", "Poiseuille flow"};
    const char *const labels[] = {"q/q_{free}", "τ/τ_{free}", "G"};
    const plot_axes axes = {titles[flow], "Rarefaction parameter δ", labels[flow], .log_x = true};
    check_plot_point(outcome, &axes, look, rarefaction, value);
}

/* The table is for BGK. For Poiseuille flow of ES-BGK,
 * G(delta) = G_BGK(Pr delta) + (1 - Pr) delta / 6, so the table's rows serve at delta / Pr. */
static esbgk_status measure_plates(const check_variant *variant, check_outcome *outcome,
                                   esbgk_error *error) {
    channel_flow flow = *(const channel_flow *)variant->record->data;
    const esbgk_model *model = variant->model ? variant->model : esbgk_model_named("bgk");
    double prandtl = model->uses_prandtl ? 0.7 : 1, rarefaction = variant->value / prandtl;
    const char *grid = flow == FLOW_POISEUILLE ? "velocity.points_x=48 domain.cells_x=104" : "";
    esbgk_status status = published_value_read(flow, variant->value, &outcome->reference, error);
    if (status == ESBGK_OK)
        status = run_plates(model, (plates){flow, rarefaction, prandtl, grid}, &outcome->measured,
                            error);
    outcome->reference += (1 - prandtl) * rarefaction / 6;
    if (status != ESBGK_OK || model->polyatomic)
        return status;
    plot_value(outcome, flow, check_model_look(model, PLOT_LINE), rarefaction, outcome->measured);
    plot_value(outcome, flow,
               (plot_series){.label = "Published", .mark = PLOT_POINTS, .style = PLOT_REFERENCE},
               rarefaction, outcome->reference);
    return ESBGK_OK;
}

/* From reference-data; for a model that is not listed there, what it declares at Pr = 2/3. */
static published_slip slip_of(const esbgk_model *model) {
    published_slip slip;
    if (published_slip_read(model->name, &slip, NULL) == ESBGK_OK)
        return slip;
    esbgk_theory declared = model->theory(&(esbgk_gas){.prandtl = 2.0 / 3}, temperature);
    return (published_slip){declared.prandtl, declared.viscous_slip, declared.temperature_jump};
}

static const char *needs_published_slip(const check_variant *variant) {
    published_slip slip = slip_of(variant->model);
    double value = variant->record->data == &fourier ? slip.temperature_jump : slip.viscous_slip;
    return value != 0 ? NULL : "No published value is listed or declared for this model.";
}

/* Once the Knudsen layers no longer overlap, a flux over its free-molecular value is
 * conductance / (delta + 2 coefficient). */
static esbgk_status measure_slip(const check_variant *variant, check_outcome *outcome,
                                 esbgk_error *error) {
    channel_flow flow = *(const channel_flow *)variant->record->data;
    published_slip slip = slip_of(variant->model);
    double rarefaction = 20, ratio;
    esbgk_status status = run_plates(
        variant->model,
        (plates){flow, rarefaction, slip.prandtl, "domain.cells_x=208 steady.tolerance=1e-7"},
        &ratio, error);
    if (status != ESBGK_OK)
        return status;
    double conductance = sqrt(M_PI) * (flow == FLOW_FOURIER ? 1.25 / slip.prandtl : 1);
    outcome->measured = (conductance / ratio - rarefaction) / 2;
    outcome->reference = flow == FLOW_FOURIER ? slip.temperature_jump : slip.viscous_slip;
    return ESBGK_OK;
}

#define PLATES_REASON "The accuracy promised for the kernel; the table has at least five digits."
#define SLIP_REASON                                                                                \
    "The accuracy promised for the kernel. It asks 1e-4 of the flux, hence the 208 cells; the "    \
    "overlap of the Knudsen layers adds under 2e-4."

static const check checks[] = {
    {.id = "published/couette",
     .claim = "The BGK shear stress between sliding plates is the published one.",
     .reference = "Barichello et al. (2001), in reference-data/published",
     .tolerance = 1e-3,
     .tolerance_reason = PLATES_REASON,
     .covers = PAPER_DIFFUSE_WALL,
     .parameter = CHECK_VALUES("delta-", "", 0.01, 0.1, 1, 2, 5, 10, 20, 100),
     .measure = measure_plates,
     .data = &couette},
    {.id = "published/heat-flux",
     .claim = "The BGK heat flux between plates is the published one.",
     .reference = "Thomas, Chang and Siewert (1973), in reference-data/published",
     .tolerance = 1e-3,
     .tolerance_reason = PLATES_REASON,
     .covers = PAPER_DIFFUSE_WALL,
     .parameter = CHECK_VALUES("delta-", "", 0.01, 0.1, 0.5, 1, 2, 5, 10),
     .measure = measure_plates,
     .data = &fourier},
    {.id = "published/poiseuille",
     .claim = "A body force drives the published Poiseuille flow, through Knudsen's minimum.",
     .reference = "Sharipov and Seleznev (1998), in reference-data/published, at Pr times delta",
     .tolerance = 1e-3,
     .tolerance_reason = PLATES_REASON,
     .covers = PAPER_DIFFUSE_WALL | PAPER_VISCOSITY,
     .each_model = true,
     .parameter = CHECK_VALUES("delta-", "", 0.1, 0.5, 1, 2, 5, 10),
     .excuse = check_needs_gaussian,
     .measure = measure_plates,
     .data = &poiseuille},
    {.id = "published/viscous-slip",
     .claim = "The gas slips along a diffuse wall by the model's published coefficient.",
     .reference = "reference-data/published/slip-and-jump.csv, or else the model's declaration",
     .tolerance = 1e-3,
     .tolerance_reason = SLIP_REASON,
     .covers = PAPER_DIFFUSE_WALL,
     .each_model = true,
     .excuse = needs_published_slip,
     .measure = measure_slip,
     .data = &couette},
    {.id = "published/temperature-jump",
     .claim = "The temperature jumps at a diffuse wall by the model's published coefficient.",
     .reference = "reference-data/published/slip-and-jump.csv, or else the model's declaration",
     .tolerance = 1e-3,
     .tolerance_reason = SLIP_REASON,
     .covers = PAPER_DIFFUSE_WALL,
     .each_model = true,
     .excuse = needs_published_slip,
     .measure = measure_slip,
     .data = &fourier},
};

const check_family published_family = {
    "published", "Published values",
    "Slow flows of a monatomic gas between diffuse plates. The values are quoted second-hand, from "
    "transcriptions of the journals' tables.",
    CHECK_LIST(checks)};
