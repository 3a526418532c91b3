#include "checks/support/channel_plots.h"

#include <math.h>

static const plot_series dsmc_look = {
    .label = "DSMC", .mark = PLOT_POINTS, .style = PLOT_REFERENCE};

static void plot_against_pressure(check_outcome *outcome, const char *title, const char *y_label,
                                  plot_series look, double pressure, double value) {
    const plot_axes axes = {title, "Fill pressure (Pa)", y_label, .log_x = true, .log_y = true};
    check_plot_point(outcome, &axes, look, pressure, value);
}

void channel_plot_flux(check_outcome *outcome, channel_flow flow, plot_series look, double pressure,
                       double flux) {
    if (flow == FLOW_FOURIER)
        plot_against_pressure(outcome, "Heat flux", "|q| (W/m^{2})", look, pressure, fabs(flux));
    else
        plot_against_pressure(outcome, "Shear stress", "|τ| (Pa)", look, pressure, fabs(flux));
}

void channel_plot_error(check_outcome *outcome, plot_series look, double pressure, double error) {
    plot_against_pressure(outcome, "Distance from the converged solution", "Relative error", look,
                          pressure, fmax(fabs(error), 1e-7));
}

void channel_plot_profile(check_outcome *outcome, profile_quantity quantity, double pressure,
                          const plot_series *series) {
    const char *const names[] = {"Density", "Velocity", "T_{tr}", "T_{int}", "Temperature"};
    const char *const labels[] = {"ρ (kg/m^{3})", "u (m/s)", "T_{tr} (K)", "T_{int} (K)", "T (K)"};
    char title[64];
    snprintf(title, sizeof title, "%s at %g Pa", names[quantity], pressure);
    check_plot(outcome, &(plot_axes){title, "x/L", labels[quantity], .x_range = {0, 1}}, series);
}

void channel_plot_result(check_outcome *outcome, profile_quantity quantity, double pressure,
                         plot_series look, const channel_result *result) {
    double x[CHANNEL_MAX_CELLS], y[CHANNEL_MAX_CELLS];
    for (int i = 0; i < result->cells; i++) {
        x[i] = (i + 0.5) / result->cells;
        y[i] = channel_point_value(&result->cell[i], quantity);
    }
    look.count = result->cells;
    look.x = x;
    look.y = y;
    channel_plot_profile(outcome, quantity, pressure, &look);
}

void channel_plot_dsmc_flux(check_outcome *outcome, channel_flow flow, double pressure) {
    dsmc_value dsmc;
    if (dsmc_flux_read(flow, pressure, &dsmc, NULL) != ESBGK_OK)
        return;
    plot_series look = dsmc_look;
    look.error = &dsmc.standard_error;
    channel_plot_flux(outcome, flow, look, pressure, dsmc.mean);
}

void channel_plot_dsmc_profile(check_outcome *outcome, channel_flow flow, profile_quantity quantity,
                               double pressure) {
    dsmc_profile dsmc;
    if (dsmc_profile_read(flow, pressure, &dsmc, NULL) != ESBGK_OK)
        return;
    double x[DSMC_BINS];
    for (int bin = 0; bin < DSMC_BINS; bin++)
        x[bin] = (bin + 0.5) / DSMC_BINS;
    plot_series series = dsmc_look;
    series.count = DSMC_BINS;
    series.x = x;
    series.y = dsmc.mean[quantity];
    series.error = dsmc.standard_error[quantity];
    channel_plot_profile(outcome, quantity, pressure, &series);
}

/* Each limit is drawn from its own end of the range to a little past where the two cross. */
void channel_plot_limits(check_outcome *outcome, channel_flow flow, const channel_problem *problem,
                         double pressure) {
    const double free_range[] = {0.01, 4}, dense_range[] = {1, 60}; /* rarefaction parameters */
    channel_problem limit = *problem;
    limit.viscous_slip = limit.temperature_jump = 0;
    for (int end = 0; end < 2; end++) {
        double factor = free_range[end] / channel_rarefaction(problem);
        limit.density = factor * problem->density;
        channel_point gas = channel_free_molecular(&limit);
        channel_plot_flux(outcome, flow,
                          (plot_series){.label = "Free-molecular limit", .style = PLOT_GUIDE},
                          factor * pressure, channel_point_flux(&gas, flow));
        gas = channel_continuum(&limit, limit.gap / 2);
        channel_plot_flux(
            outcome, flow,
            (plot_series){.label = "Continuum limit", .style = PLOT_REFERENCE, .variant = 1},
            dense_range[end] / channel_rarefaction(problem) * pressure,
            channel_point_flux(&gas, flow));
    }
}
