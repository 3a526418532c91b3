#include "benchmarks/compare/write.h"

#include "benchmarks/machine.h"
#include "reports/plot.h"
#include "reports/table.h"

#include <math.h>
#include <stdlib.h>

enum { FIRST_ROWS = 20 };

bool comparison_regressed(const comparison *result) {
    return physics_regressed(&result->physics) || speed_count(&result->speed, SPEED_SLOWER) > 0 ||
           result->timing_error.message[0];
}

static void write_table(FILE *out, text_language language, report_table *table) {
    fputc('\n', out);
    table_write(out, language, table);
    table_destroy(table);
}

static void add_number(report_table *table, const char *format, double value) {
    if (isnan(value))
        table_add(table, "–");
    else
        table_add(table, format, value);
}

/* One figure if the two are equal. */
static void add_pair(report_table *table, const double values[SIDES], double factor,
                     const char *unit) {
    if (isnan(values[OLD]) && isnan(values[NEW]))
        table_add(table, "–");
    else if (values[OLD] == values[NEW] || isnan(values[OLD] + values[NEW]))
        table_add(table, "%.3g%s", factor * fmax(values[OLD], values[NEW]), unit);
    else
        table_add(table, "%.3g%s → %.3g%s", factor * values[OLD], unit, factor * values[NEW], unit);
}

static report_table *physics_table(const check_change *changes, int count) {
    static const char *const headings[] = {
        "Check", "Change", "Before", "After", "Move / tolerance", "Error / tolerance", "Tolerance"};
    report_table *table = table_create("llrrrrr", headings);
    for (const check_change *change = changes; change < changes + count; change++) {
        table_add(table, "%s", change->id);
        table_add(table, "%s", change_name(change->kind));
        add_number(table, "%.7g", change->measured[OLD]);
        add_number(table, "%.7g", change->measured[NEW]);
        add_number(table, "%.3g%%", 100 * change->move);
        add_pair(table, change->share, 100, "%");
        add_pair(table, change->tolerance, 1, "");
    }
    return table;
}

static void write_physics(FILE *out, text_language language, const physics_comparison *physics) {
    const int first = physics->count < FIRST_ROWS ? physics->count : FIRST_ROWS;
    const int rest = physics->count - first;
    if (first > 0)
        write_table(out, language, physics_table(physics->changes, first));
    if (rest > 0 && language == TEXT_PLAIN)
        fprintf(out, "and %d more in compare.md\n", rest);
    if (rest > 0 && language == TEXT_MARKDOWN) {
        fprintf(out, "\n<details><summary>%d more</summary>\n", rest);
        write_table(out, language, physics_table(physics->changes + first, rest));
        fputs("\n</details>\n", out);
    }
}

static double percent(double ratio) {
    return 100 * (ratio - 1);
}

static void add_timing(report_table *table, const speed_benchmark *benchmark) {
    const ratio_interval *interval = &benchmark->test.interval;
    table_add(table, "%s", benchmark->name);
    table_add(table, "%s", speed_verdict_name(benchmark->verdict));
    table_add(table, "%.3f", interval->ratio);
    if (isinf(interval->high))
        table_add(table, "too few rounds");
    else
        table_add(table, "%.3f to %.3f", interval->low, interval->high);
    table_add(table, "%.3g", 1e3 * benchmark->old_seconds);
    table_add(table, "%d", benchmark->test.rounds);
}

static void write_speed(FILE *out, text_language language, const comparison *result) {
    static const char *const headings[] = {"Benchmark", "Verdict",     "After / before",
                                           "Interval",  "Before (ms)", "Rounds"};
    const speed_comparison *speed = &result->speed;
    report_table *table = table_create("llrrrr", headings);
    for (int k = 0; k < speed->shared_count; k++)
        add_timing(table, &speed->benchmarks[k]);
    write_table(out, language, table);
    for (int k = speed->shared_count; k < speed->count; k++) {
        fprintf(out, "%s- Not timed, as it was %s: ", k == speed->shared_count ? "\n" : "",
                speed->benchmarks[k].present[NEW] ? "added" : "removed");
        text_write(out, language, speed->benchmarks[k].name);
        fputc('\n', out);
    }
    fprintf(
        out,
        "\nThreshold %g%%. All intervals hold together with %g%% confidence. Timed for %.0f s on ",
        100 * result->options->speed.threshold, 100 * (1 - SPEED_ERROR_RATE), speed->seconds);
    char *origin = report_format("%s; %s.", result->machine, machine_compiler());
    text_write(out, language, origin);
    free(origin);
    fputc('\n', out);
}

/* Continues a list such as "1 slower, 16 same". */
static void write_count(FILE *out, int count, const char *what, const char **separator) {
    if (count == 0)
        return;
    fprintf(out, "%s%d %s", *separator, count, what);
    *separator = ", ";
}

static const char *verdict_of(const comparison *result) {
    if (result->timing_error.message[0] && !physics_regressed(&result->physics))
        return "Timing failed";
    if (comparison_regressed(result))
        return "Regression";
    return speed_count(&result->speed, SPEED_NOISY) ? "No regression found" : "No regression";
}

static void write_verdict(FILE *out, text_language language, const comparison *result) {
    fprintf(out, "%s%s: ", language == TEXT_MARKDOWN ? "## " : "\n", verdict_of(result));
    text_write(out, language, result->commits[NEW]);
    fputs(" against ", out);
    text_write(out, language, result->commits[OLD]);
    fprintf(out, "\n\n- Physics: %s", result->options->skip_physics ? "skipped" : "");
    const char *separator = "";
    for (change_kind kind = 0; kind < CHANGE_NONE; kind++)
        write_count(out, physics_count(&result->physics, kind), change_name(kind), &separator);
    write_count(out, result->physics.unchanged, change_name(CHANGE_NONE), &separator);
    fprintf(out, "\n- Speed: %s", result->options->skip_speed ? "skipped" : "");
    text_write(out, language, result->timing_error.message);
    separator = "";
    for (int verdict = SPEED_SLOWER; verdict >= SPEED_NOISY; verdict--)
        write_count(out, speed_count(&result->speed, (speed_verdict)verdict),
                    speed_verdict_name((speed_verdict)verdict), &separator);
    fputs(speed_count(&result->speed, SPEED_NOISY) ? " to tell (raise --seconds)\n" : "\n", out);
}

void comparison_write(FILE *out, text_language language, const comparison *result) {
    const bool markdown = language == TEXT_MARKDOWN;
    if (markdown)
        write_verdict(out, language, result);
    if (markdown && result->physics.count > 0)
        fputs("\n### Physics\n", out);
    write_physics(out, language, &result->physics);
    if (markdown && result->timed)
        fputs("\n### Speed\n", out);
    if (result->timed)
        write_speed(out, language, result);
    if (!markdown)
        write_verdict(out, language, result);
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
