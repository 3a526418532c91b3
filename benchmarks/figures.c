#include "benchmarks/figures.h"

#include "benchmarks/suite.h"
#include "reports/plot.h"

#include <math.h>
#include <stdlib.h>

static const char *const thread_labels[] = {NULL, "One thread", "Two threads"};

static bool finish(plot *figure, bool has_data, const char *directory, const char *name,
                   report_error *error) {
    if (!has_data)
        plot_remove(directory, name);
    const bool written = !has_data || plot_write(figure, directory, name, PLOT_ALL, error);
    plot_destroy(figure);
    return written;
}

/* Returns whether the task was measured. */
static bool add_task(plot *figure, const json_t *results, workload work) {
    const double flops = workload_result(results, work, "flops_per_second");
    const double x = flops / workload_result(results, work, "bytes_per_second"), y = flops / 1e9;
    if (isnan(x))
        return false;
    plot_add_series(figure, &(plot_series){.label = workload_task_name(work.task),
                                           .mark = PLOT_POINTS,
                                           .style = (int)work.task,
                                           .count = 1,
                                           .x = &x,
                                           .y = &y});
    return true;
}

/* All panels span the same rates: those of every benchmark that counts flops. */
static plot_axes roofline_axes(const json_t *results) {
    double least = INFINITY, most = 0;
    const char *name;
    const json_t *quantities;
    json_object_foreach((json_t *)results, name, quantities) {
        const double rate = results_get(results, name, "flops_per_second") / 1e9;
        least = fmin(least, rate);
        most = fmax(most, rate);
    }
    return (plot_axes){.x_label = "Arithmetic intensity (flop/byte)",
                       .y_label = "Rate (Gflop/s)",
                       .log_x = true,
                       .log_y = true,
                       .y_range = {least / 1.5, most * 1.5}};
}

/* Adds a panel with the roof, if that was measured. */
static bool add_roof(plot *figure, const json_t *results, int threads, const char *where) {
    const double peak = ceiling_result(results, "peak-flops", threads, "flops_per_second") / 1e9;
    const double bandwidth =
        fmax(ceiling_result(results, "triad", threads, "bytes_per_second"),
             ceiling_result(results, "triad-in-place", threads, "bytes_per_second")) /
        1e9;
    if (isnan(peak + bandwidth))
        return false;
    const double x[] = {0.1, peak / bandwidth, fmax(20, 2 * peak / bandwidth)};
    const double y[] = {x[0] * bandwidth, peak, peak};
    char *title = report_format("%s, %s: %.1f GB/s, %.0f Gflop/s", thread_labels[threads], where,
                                bandwidth, peak);
    plot_axes axes = roofline_axes(results);
    axes.title = title;
    plot_add_panel(figure, &axes);
    free(title);
    plot_add_series(
        figure, &(plot_series){
                    .label = "measured roof", .style = PLOT_REFERENCE, .count = 3, .x = x, .y = y});
    return true;
}

/* One problem's row of panels. Returns whether there is a roof with something under it. */
static bool add_rooflines(plot *figure, const json_t *results, workload_problem problem,
                          const char *where) {
    bool any = false;
    for (int threads = 1; threads <= 2; threads++) {
        if (!add_roof(figure, results, threads, where))
            continue;
        for (workload_task task = TASK_STEP; task <= TASK_COLLISION; task++)
            any |= add_task(figure, results, workload_usual(task, problem, threads));
    }
    return any;
}

bool draw_roofline(const json_t *results, const char *directory, report_error *error) {
    plot *figure = plot_create(&(plot_layout){.columns = 2});
    bool any = add_rooflines(figure, results, problem_memory, "out of cache");
    any |= add_rooflines(figure, results, problem_cache, "in cache");
    return finish(figure, any, directory, "roofline", error);
}

/* Returns whether two or more sizes were measured. */
static bool add_sizes(plot *figure, const json_t *results, int threads) {
    double x[SIZE_COUNT], y[SIZE_COUNT];
    int count = 0;
    const int *usual = problem_sizes[SIZE_USUAL].cells;
    for (const workload_problem *size = problem_sizes; size < problem_sizes + SIZE_COUNT; size++) {
        const workload work = workload_usual(TASK_STEP, *size, threads);
        x[count] = (double)size->cells[0] * size->cells[1] / (usual[0] * usual[1]);
        y[count] = 1e9 / workload_result(results, work, "updates_per_second");
        count += !isnan(y[count]);
    }
    if (count >= 2)
        plot_add_series(figure, &(plot_series){.label = thread_labels[threads],
                                               .mark = PLOT_LINE_POINTS,
                                               .style = threads - 1,
                                               .count = count,
                                               .x = x,
                                               .y = y});
    return count >= 2;
}

static double slowest_update(const json_t *results) {
    double slowest = 0;
    for (int k = 0; k < 2 * SIZE_COUNT; k++) {
        const workload work = workload_usual(TASK_STEP, problem_sizes[k / 2], 1 + k % 2);
        slowest = fmax(slowest, 1e9 / workload_result(results, work, "updates_per_second"));
    }
    return slowest;
}

bool draw_cost_against_size(const json_t *results, const char *directory, report_error *error) {
    plot *figure = plot_create(NULL);
    plot_add_panel(figure, &(plot_axes){.x_label = "Size / (272 × 48 cells × 12^{2} velocities)",
                                        .y_label = "Time per update (ns)",
                                        .log_x = true,
                                        .y_range = {0, 1.15 * slowest_update(results)}});
    bool any = false;
    for (int threads = 1; threads <= 2; threads++)
        any |= add_sizes(figure, results, threads);
    return finish(figure, any, directory, "size", error);
}
