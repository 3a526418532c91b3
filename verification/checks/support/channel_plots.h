/* The panels of Fourier and Couette flow, for the checks and for `esbgk judge` alike. */
#ifndef CHECKS_SUPPORT_CHANNEL_PLOTS_H
#define CHECKS_SUPPORT_CHANNEL_PLOTS_H

#include "checks/support/channel_run.h"

/* These take a series' label, mark and style from `look`. */
void channel_plot_flux(check_outcome *outcome, channel_flow flow, plot_series look, double pressure,
                       double flux);
void channel_plot_error(check_outcome *outcome, plot_series look, double pressure, double error);

/* x is in units of the gap. */
void channel_plot_profile(check_outcome *outcome, profile_quantity quantity, double pressure,
                          const plot_series *series);
void channel_plot_result(check_outcome *outcome, profile_quantity quantity, double pressure,
                         plot_series look, const channel_result *result);

/* These draw nothing at a pressure without data. */
void channel_plot_dsmc_flux(check_outcome *outcome, channel_flow flow, double pressure);
void channel_plot_dsmc_profile(check_outcome *outcome, channel_flow flow, profile_quantity quantity,
                               double pressure);

/* The flux in both limits of a problem that was filled at `pressure`. */
void channel_plot_limits(check_outcome *outcome, channel_flow flow, const channel_problem *problem,
                         double pressure);

#endif
