/* A comparison as a plot. */
#include "benchmarks/compare/write.h"

#include "reports/plot.h"

#include <math.h>
#include <stdlib.h>

static double percent(double ratio) {
    return 100 * (ratio - 1);
}

static void add_vertical(plot *figure, const char *label, double at, int rows, int style) {
    const double x[] = {at, at}, y[] = {-0.5, rows - 0.5};
    plot_add_series(figure,
                    &(plot_series){.label = label, .style = style, .count = 2, .x = x, .y = y});
}

/* Bars end at the edge of the panel, `reach` per cent from zero. */
static void add_interval(plot *figure, const speed_benchmark *benchmark, int row, double reach) {
    static const int styles[] = {
        [SPEED_NOISY] = 3, [SPEED_SAME] = 0, [SPEED_FASTER] = 2, [SPEED_SLOWER] = 1};
    const ratio_interval *interval = &benchmark->test.interval;
    const double x = percent(interval->ratio), y = row;
    const double low = fmax(percent(interval->low), -reach);
    const double high = fmin(percent(interval->high), reach);
    plot_add_series(figure, &(plot_series){.label = speed_verdict_name(benchmark->verdict),
                                           .mark = PLOT_POINTS,
                                           .style = styles[benchmark->verdict],
                                           .count = 1,
                                           .x = &x,
                                           .y = &y,
                                           .low = &low,
                                           .high = &high,
                                           .horizontal_bars = true});
}

static void add_speed_panel(plot *figure, const speed_comparison *speed, double threshold) {
    const int rows = speed->shared_count;
    const char **names = report_allocate((size_t)rows, sizeof *names);
    double reach = fmax(10, 200 * threshold);
    for (int k = 0; k < rows; k++) {
        names[k] = speed->benchmarks[k].name;
        reach = fmax(reach, 1.3 * fabs(percent(speed->benchmarks[k].test.interval.ratio)));
    }
    plot_add_panel(figure, &(plot_axes){.title = "Speed",
                                        .x_label = "Change in time (%)",
                                        .x_range = {fmax(-reach, -100), reach},
                                        .y_names = names,
                                        .y_name_count = rows});
    free(names);
    add_vertical(figure, "threshold", percent(1 + threshold), rows, PLOT_GUIDE);
    add_vertical(figure, NULL, percent(1 / (1 + threshold)), rows, PLOT_GUIDE);
    for (int k = 0; k < rows; k++)
        add_interval(figure, &speed->benchmarks[k], k, reach);
}

/* The first rows of the table that have a move. Returns whether there is any. */
static bool add_physics_panel(plot *figure, const physics_comparison *physics) {
    const char *names[FIRST_ROWS];
    double x[FIRST_ROWS], y[FIRST_ROWS];
    int rows = 0;
    for (int k = 0; k < physics->count && rows < FIRST_ROWS; k++) {
        names[rows] = physics->changes[k].id;
        x[rows] = 100 * physics->changes[k].move;
        y[rows] = rows;
        rows += x[rows] > 0 && isfinite(x[rows]);
    }
    if (rows == 0)
        return false;
    plot_add_panel(figure, &(plot_axes){.title = "Physics",
                                        .x_label = "Move / tolerance (%)",
                                        .log_x = true,
                                        .y_names = names,
                                        .y_name_count = rows});
    add_vertical(figure, NULL, 100, rows, PLOT_GUIDE);
    plot_add_series(
        figure, &(plot_series){
                    .mark = PLOT_POINTS, .style = PLOT_REFERENCE, .count = rows, .x = x, .y = y});
    return true;
}

bool comparison_draw(const comparison *result, report_error *error) {
    plot *figure = plot_create(&(plot_layout){.width = PLOT_TWO_COLUMNS, .panel_height = 85});
    const bool moved = add_physics_panel(figure, &result->physics);
    if (result->timed)
        add_speed_panel(figure, &result->speed, result->options->speed.threshold);
    const bool written = !(moved || result->timed) ||
                         plot_write(figure, result->options->out, "compare", PLOT_ALL, error);
    plot_destroy(figure);
    return written;
}
