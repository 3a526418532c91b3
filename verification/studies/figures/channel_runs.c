#include "studies/figures/channel_runs.h"

#include "theory/channel.h"

#include <math.h>

const channel_flow channel_flows[CHANNEL_FLOWS] = {FLOW_COUETTE, FLOW_FOURIER};

static const char couette_walls[] =
    "boundary.left.temperature=273.15\nboundary.left.velocity_y=-50\n"
    "boundary.right.temperature=273.15\nboundary.right.velocity_y=50\n";

/* The paper's velocities reach 6 sqrt(R T) at the right wall's temperature. */
static const char *const paper_grid[] = {
    [FLOW_FOURIER] = "domain.cells_x=210\ntime.cfl=0.45\nvelocity.rule=uniform\n"
                     "velocity.points=40\nvelocity.max=6764\n",
    [FLOW_COUETTE] = "domain.cells_x=210\ntime.cfl=0.45\nvelocity.rule=uniform\n"
                     "velocity.points=40\nvelocity.max=6368\n"};

const study_run *channel_run(figure_sheet *sheet, channel_setting setting) {
    const char *grid = sheet->preset == PRESET_PAPER      ? paper_grid[setting.flow]
                       : sheet->preset == PRESET_STANDARD ? "domain.cells_x=104\n"
                                                          : "domain.cells_x=52\n";
    char label[128], gas[64] = "";
    if (setting.collision_number > 0)
        snprintf(gas, sizeof gas, "gas.collision_number=%g", setting.collision_number);
    snprintf(label, sizeof label, "%s flow, %s, %g Pa%s%s", channel_flow_names[setting.flow],
             paper_models[setting.model], setting.pressure, *gas ? ", " : "", gas);
    return figure_run(sheet, "channel", label, "model.type=%s\ninitial.pressure=%.17g\n%s%s%s",
                      paper_models[setting.model], setting.pressure,
                      setting.flow == FLOW_COUETTE ? couette_walls : "", grid, gas);
}

static double flux_of(const study_run *run, channel_flow flow) {
    const esbgk_flux *left = &run->result.flux[ESBGK_LEFT], *right = &run->result.flux[ESBGK_RIGHT];
    return fabs(flow == FLOW_FOURIER ? left->heat_flux + right->heat_flux
                                     : left->shear_stress + right->shear_stress) /
           2;
}

double flux_size(figure_sheet *sheet, channel_setting setting) {
    return flux_of(channel_run(sheet, setting), setting.flow);
}

/* Against the independent solver. */
static esbgk_status flux_error(const study_run *run, double *relative, esbgk_error *error) {
    channel_problem problem;
    channel_solution *solution = NULL;
    esbgk_status status = channel_from_config(&run->flow->config, &problem, error);
    if (status == ESBGK_OK)
        status = channel_solve(&problem, 0, &solution, error);
    if (status != ESBGK_OK)
        return status;
    channel_point middle = channel_at(solution, problem.gap / 2);
    channel_solution_free(solution);
    *relative = problem.wall[0].velocity == 0
                    ? flux_of(run, FLOW_FOURIER) / fabs(middle.heat_flux) - 1
                    : flux_of(run, FLOW_COUETTE) / fabs(middle.shear_stress) - 1;
    return ESBGK_OK;
}

esbgk_status channel_say_resolution(figure_sheet *sheet, esbgk_error *error) {
    double worst = 0;
    for (int k = 0; k < sheet->used_count; k++) {
        double relative = NAN;
        esbgk_status status = flux_error(sheet->used[k], &relative, error);
        if (status != ESBGK_OK)
            return status;
        worst = fabs(relative) <= worst ? worst : fabs(relative);
    }
    figure_say_resolution(sheet, sheet->used[sheet->used_count - 1]);
    figure_judge(sheet, worst, 1e-3);
    figure_say(sheet,
               "the fluxes are within %.2g%% of an independent solution of the same equations.",
               100 * worst);
    return ESBGK_OK;
}
