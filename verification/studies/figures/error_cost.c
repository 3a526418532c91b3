#include "studies/figures/periodic_runs.h"

static double updates(const study_run *run) {
    const esbgk_config *config = &run->flow->config;
    return (double)run->result.steps * config->cells[0] * config->cells[1] *
           config->velocity.points[0] * config->velocity.points[1];
}

static double cpu_seconds(const study_run *run) {
    return run->result.cpu_seconds;
}

static void draw_panel(figure_sheet *sheet, const char *label, double (*cost)(const study_run *)) {
    plot_add_panel(
        sheet->picture,
        &(plot_axes){.x_label = label, .y_label = "L_{1} error", .log_x = true, .log_y = true});
    for (int order = 1; order <= 2; order++) {
        rings_curve curve = rings_measure(sheet, order);
        double costs[RINGS_MAX_GRIDS];
        for (int k = 0; k < curve.count; k++)
            costs[k] = cost(curve.run[k]);
        figure_curve(sheet, scheme_pen(order), curve.count, costs, curve.error);
    }
}

static esbgk_status draw(figure_sheet *sheet, esbgk_error *error) {
    (void)error;
    figure_plot(sheet, &(plot_layout){.columns = 2, .letters = true});
    draw_panel(sheet, "Updates (cells × velocities × steps)", updates);
    draw_panel(sheet, "CPU time (s)", cpu_seconds);
    rings_curve first = rings_measure(sheet, 1), second = rings_measure(sheet, 2);
    int last = first.count - 1;
    figure_say(sheet,
               "Error against cost in the periodic test, on %g to %g cells per side: (a) counted, "
               "(b) timed once, from the first step to the last. On the finest grid the "
               "second-order scheme takes %.1f times as long and is %.0f times as accurate. ",
               first.cells[0], first.cells[last],
               cpu_seconds(second.run[last]) / cpu_seconds(first.run[last]),
               first.error[last] / second.error[last]);
    rings_say_resolution(sheet);
    return ESBGK_OK;
}

const figure cost_figure = {
    .name = "cost", .title = "Error against cost", .plan = rings_plan, .draw = draw};
