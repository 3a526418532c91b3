#include "reports/plot_parts.h"

#include <stdlib.h>
#include <string.h>

static void *own(plot *figure, size_t count, size_t size) {
    figure->copies = report_resize(figure->copies, (size_t)figure->copy_count + 1, sizeof(void *));
    return figure->copies[figure->copy_count++] = report_allocate(count, size);
}

static const char *copy_text(plot *figure, const char *text) {
    return text ? memcpy(own(figure, strlen(text) + 1, 1), text, strlen(text) + 1) : NULL;
}

static const double *copy_numbers(plot *figure, const double *numbers, size_t count) {
    return numbers ? memcpy(own(figure, count, sizeof(double)), numbers, count * sizeof(double))
                   : NULL;
}

static const char *const *copy_texts(plot *figure, const char *const *texts, int count) {
    const char **copy = texts ? own(figure, (size_t)count, sizeof(char *)) : NULL;
    for (int k = 0; copy && k < count; k++)
        copy[k] = copy_text(figure, texts[k]);
    return copy;
}

plot *plot_create(const plot_layout *layout) {
    plot *figure = report_allocate(1, sizeof *figure);
    if (layout)
        figure->layout = *layout;
    if (figure->layout.columns < 1)
        figure->layout.columns = 1;
    if (figure->layout.width <= 0)
        figure->layout.width = figure->layout.columns == 1 ? PLOT_ONE_COLUMN : PLOT_TWO_COLUMNS;
    return figure;
}

void plot_set_notice(plot *figure, const char *notice) {
    figure->notice = copy_text(figure, notice);
}

double plot_width(const plot *figure) {
    return figure->layout.width;
}

void plot_destroy(plot *figure) {
    if (!figure)
        return;
    for (int k = 0; k < figure->copy_count; k++)
        free(figure->copies[k]);
    for (int k = 0; k < figure->panel_count; k++)
        free(figure->panels[k].series);
    free(figure->copies);
    free(figure->panels);
    free(figure);
}

static const char *lettered_title(plot *figure, int number, const char *title) {
    char *lettered = report_format("(%c) %s", 'a' + (number - 1) % 26, title ? title : "");
    const char *copy = copy_text(figure, lettered);
    free(lettered);
    return copy;
}

void plot_add_panel(plot *figure, const plot_axes *axes) {
    plot_axes copy = *axes;
    const int before = figure->panel_count ? figure->panels[figure->panel_count - 1].number : 0;
    const int number = before && axes->continues ? before : before + 1;
    copy.title = figure->layout.letters && number > before
                     ? lettered_title(figure, number, axes->title)
                     : copy_text(figure, axes->title);
    copy.x_label = copy_text(figure, axes->x_label);
    copy.y_label = copy_text(figure, axes->y_label);
    copy.y_names = copy_texts(figure, axes->y_names, axes->y_name_count);
    figure->panels =
        report_resize(figure->panels, (size_t)figure->panel_count + 1, sizeof(plot_panel));
    figure->panels[figure->panel_count++] = (plot_panel){.axes = copy, .number = number};
}

static plot_panel *last_panel(plot *figure) {
    if (figure->panel_count == 0)
        plot_add_panel(figure, &(plot_axes){0});
    return &figure->panels[figure->panel_count - 1];
}

static const double *bar_ends(plot *figure, const plot_series *series, double sign) {
    if (!series->error)
        return copy_numbers(figure, sign < 0 ? series->low : series->high, (size_t)series->count);
    const double *centre = series->horizontal_bars ? series->x : series->y;
    double *ends = own(figure, (size_t)series->count, sizeof(double));
    for (int k = 0; k < series->count; k++)
        ends[k] = centre[k] + sign * series->error[k];
    return ends;
}

void plot_add_series(plot *figure, const plot_series *series) {
    if (series->count < 1)
        return;
    plot_series copy = *series;
    copy.label = copy_text(figure, series->label);
    copy.id = series->id ? copy_text(figure, series->id) : copy.label;
    copy.x = copy_numbers(figure, series->x, (size_t)series->count);
    copy.y = copy_numbers(figure, series->y, (size_t)series->count);
    copy.low = bar_ends(figure, series, -1);
    copy.high = bar_ends(figure, series, +1);
    copy.error = NULL;
    copy.names = copy_texts(figure, series->names, series->count);
    plot_panel *panel = last_panel(figure);
    panel->series = report_resize(panel->series, (size_t)panel->series_count + 1, sizeof copy);
    panel->series[panel->series_count++] = copy;
}

void plot_add_map(plot *figure, const plot_map *map) {
    size_t count = (size_t)map->cells[0] * (size_t)map->cells[1];
    plot_map copy = *map;
    copy.label = copy_text(figure, map->label);
    copy.values = copy_numbers(figure, map->values, count);
    copy.u = copy_numbers(figure, map->u, count);
    copy.v = copy_numbers(figure, map->v, count);
    last_panel(figure)->map = copy;
}
