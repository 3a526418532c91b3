/* A sweep's figure and tables. */
#include "case/number.h"
#include "studies/sweep_plan.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Values of one sign that span this factor get a log scale. */
static const double log_span = 30;

void sweep_use_runs(figure_sheet *sheet) {
    const sweep_plan *plan = sheet->subject->data;
    for (int k = 0; k < plan->run_count; k++)
        figure_use(sheet, plan->runs[k]);
}

/* 1 or -1 if the values suit a log scale with that sign, else 0. */
static int log_sign(const double *values, int count) {
    double low = INFINITY, high = -INFINITY;
    for (int k = 0; k < count; k++) {
        low = fmin(low, values[k]);
        high = fmax(high, values[k]);
    }
    return low > 0 && high >= log_span * low ? 1 : high < 0 && low <= log_span * high ? -1 : 0;
}

static char *quantity_label(const sweep_quantity *quantity, bool size_only) {
    char *label = report_format(size_only ? "|%s|" : "%s", quantity->name);
    const char *power = strchr(quantity->unit, '^');
    if (power)
        report_append(&label, " (%.*s^{%c}%s)", (int)(power - quantity->unit), quantity->unit,
                      power[1], power + 2);
    else if (*quantity->unit)
        report_append(&label, " (%s)", quantity->unit);
    return label;
}

static void add_panel(plot *picture, const sweep_plan *plan, const char *label, bool log) {
    const sweep_axis *axis = plan->axes;
    const char *key = plan->request->x_label ? plan->request->x_label : axis->keys[0];
    if (axis->numbers)
        plot_add_panel(picture, &(plot_axes){.x_label = key,
                                             .y_label = label,
                                             .log_x = log_sign(axis->numbers, axis->count) > 0,
                                             .log_y = log});
    else
        plot_add_panel(picture, &(plot_axes){.title = key,
                                             .x_label = label,
                                             .log_x = log,
                                             .y_names = (const char *const *)axis->values,
                                             .y_name_count = axis->count});
}

/* A model keeps the pen that it has in the paper's figures. */
static plot_series series_pen(const sweep_plan *plan, int first_run) {
    int index = first_run / plan->axes->count;
    plot_series pen = {.style = index % PLOT_STYLES, .variant = index / PLOT_STYLES};
    if (plan->axis_count != 2)
        return pen;
    const esbgk_model *named = esbgk_model_named(sweep_value(plan, first_run, 1));
    for (int model = 0; named && esbgk_model_at(model); model++)
        if (esbgk_model_at(model) == named)
            pen = (plot_series){.label = named->label, .style = model};
    return pen;
}

static int by_abscissa(const void *left, const void *right) {
    double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

static void draw_series(plot *picture, const sweep_plan *plan, int first_run,
                        const double *values) {
    const sweep_axis *axis = plan->axes;
    size_t count = (size_t)axis->count;
    double(*points)[2] = report_allocate(count, sizeof *points);
    double *along = report_allocate(2 * count, sizeof *along), *across = along + count;
    for (size_t k = 0; k < count; k++) {
        points[k][0] = axis->numbers ? axis->numbers[k] : (double)k;
        points[k][1] = values[k];
    }
    qsort(points, count, sizeof *points, by_abscissa);
    for (size_t k = 0; k < count; k++) {
        along[k] = points[k][0];
        across[k] = points[k][1];
    }
    char *label = sweep_describe(plan, first_run, 1);
    plot_series series = series_pen(plan, first_run);
    if (!series.label)
        series.label = *label ? label : plan->runs[first_run]->flow->config.model->label;
    series.mark = axis->numbers ? PLOT_LINE_POINTS : PLOT_POINTS;
    series.count = axis->count;
    series.x = axis->numbers ? along : across;
    series.y = axis->numbers ? across : along;
    plot_add_series(picture, &series);
    free(label);
    free(along);
    free(points);
}

static void draw_reference(plot *picture, const char *path, const reference_points *points,
                           bool size_only) {
    double *y = report_allocate((size_t)points->count + 1, sizeof *y);
    for (int k = 0; k < points->count; k++)
        y[k] = size_only ? fabs(points->y[k]) : points->y[k];
    const char *slash = strrchr(path, '/');
    plot_add_series(picture, &(plot_series){.label = slash ? slash + 1 : path,
                                            .mark = PLOT_POINTS,
                                            .style = PLOT_REFERENCE,
                                            .variant = 1,
                                            .count = points->count,
                                            .x = points->x,
                                            .y = y,
                                            .error = points->error});
    free(y);
}

static bool any_negative(const double *values, int count) {
    for (int k = 0; k < count; k++)
        if (values[k] < 0)
            return true;
    return false;
}

static void draw_panel(plot *picture, const sweep_plan *plan, const sweep_panel *panel) {
    double *values = report_allocate((size_t)plan->run_count, sizeof *values);
    for (int k = 0; k < plan->run_count; k++)
        values[k] = quantity_value(panel->quantity, plan->runs[k]);
    int sign = log_sign(values, plan->run_count);
    bool size_only =
        sign < 0 || (sign > 0 && any_negative(panel->reference.y, panel->reference.count));
    for (int k = 0; k < plan->run_count && size_only; k++)
        values[k] = fabs(values[k]);
    char *label = quantity_label(panel->quantity, size_only);
    add_panel(picture, plan, label, sign != 0);
    for (int first = 0; first < plan->run_count; first += plan->axes->count)
        draw_series(picture, plan, first, values + first);
    if (panel->reference.count > 0)
        draw_reference(picture, plan->request->reference, &panel->reference, size_only);
    free(label);
    free(values);
}

/* The varied keys head the table; `more` headings follow. Frees those. */
static report_table *create_table(const sweep_plan *plan, char **more, int more_count) {
    size_t count = (size_t)plan->axis_count + (size_t)more_count;
    const char **headings = report_allocate(count, sizeof *headings);
    char *alignment = memset(report_allocate(count + 1, 1), 'r', count);
    for (int k = 0; k < plan->axis_count; k++)
        headings[k] = plan->axes[k].keys[0];
    for (int k = 0; k < more_count; k++)
        headings[plan->axis_count + k] = more[k];
    report_table *table = table_create(alignment, headings);
    for (int k = 0; k < more_count; k++)
        free(more[k]);
    free(more);
    free(alignment);
    free(headings);
    return table;
}

static void begin_row(report_table *table, const sweep_plan *plan, int run) {
    for (int axis = 0; axis < plan->axis_count; axis++)
        table_add(table, "%s", sweep_value(plan, run, axis));
}

static report_table *tabulate(const sweep_plan *plan) {
    char **headings = report_allocate((size_t)plan->panel_count, sizeof *headings);
    for (int k = 0; k < plan->panel_count; k++)
        headings[k] = quantity_label(plan->panels[k].quantity, false);
    report_table *table = create_table(plan, headings, plan->panel_count);
    for (int run = 0; run < plan->run_count; run++) {
        begin_row(table, plan, run);
        for (int k = 0; k < plan->panel_count; k++)
            table_add(table, "%.6g", quantity_value(plan->panels[k].quantity, plan->runs[run]));
    }
    return table;
}

static bool same_resolution(const esbgk_config *a, const esbgk_config *b) {
    return memcmp(a->cells, b->cells, sizeof a->cells) == 0 && a->order == b->order &&
           memcmp(a->velocity.points, b->velocity.points, sizeof a->velocity.points) == 0 &&
           a->velocity.rule == b->velocity.rule && fabs(a->cfl - b->cfl) < 0.005;
}

static void write_caption(figure_sheet *sheet, const sweep_plan *plan) {
    for (int k = 0; k < plan->panel_count; k++)
        figure_say(sheet, "%s%s", k ? ", " : "", plan->panels[k].quantity->name);
    figure_say(sheet, " against %s, for %s", plan->axes->keys[0], plan->request->path);
    for (const char *const *fixed = plan->request->overrides; *fixed; fixed++)
        figure_say(sheet, "%s%s", fixed == plan->request->overrides ? " with " : ", ", *fixed);
    bool same = true;
    for (int k = 1; k < plan->run_count; k++)
        same &= same_resolution(&plan->runs[0]->flow->config, &plan->runs[k]->flow->config);
    figure_say(sheet, same ? ". " : ". The resolution varies; that of the first run follows. ");
    figure_say_resolution(sheet, plan->runs[0]);
}

esbgk_status sweep_draw(figure_sheet *sheet, esbgk_error *error) {
    (void)error;
    const sweep_plan *plan = sheet->subject->data;
    bool several = plan->panel_count > 1;
    figure_plot(sheet, &(plot_layout){.columns = several ? 2 : 1, .letters = several});
    for (int k = 0; k < plan->panel_count; k++)
        draw_panel(sheet->picture, plan, &plan->panels[k]);
    sheet->table = tabulate(plan);
    sheet->table_caption = "The runs of the sweep.";
    write_caption(sheet, plan);
    return ESBGK_OK;
}

static void add_full_row(report_table *table, const sweep_plan *plan, int index) {
    const study_run *run = plan->runs[index];
    bool finished = run->status == ESBGK_OK;
    char text[NUMBER_TEXT_SIZE];
    begin_row(table, plan, index);
    for (int k = 0; k < plan->quantities.count; k++)
        table_add(table, "%s",
                  finished ? number_format(quantity_value(&plan->quantities.item[k], run), text)
                           : "");
    table_add(table, "%s", run->directory);
    table_add(table, "%s", finished ? "" : *run->error.message ? run->error.message : "not run");
}

bool sweep_write_table(const sweep_plan *plan, const char *directory, report_error *error) {
    int count = plan->quantities.count;
    char **headings = report_allocate((size_t)count + 2, sizeof *headings);
    for (int k = 0; k < count; k++)
        headings[k] = report_format("%s", plan->quantities.item[k].name);
    headings[count] = report_format("directory");
    headings[count + 1] = report_format("failure");
    report_table *table = create_table(plan, headings, count + 2);
    for (int run = 0; run < plan->run_count; run++)
        add_full_row(table, plan, run);
    report_file file;
    bool opened = report_open(&file, directory, "runs.csv", error);
    if (opened)
        table_write(file.stream, TEXT_CSV, table);
    table_destroy(table);
    return opened && report_commit(&file, error);
}
