/* The ranges and ticks of a panel. Gnuplot would find its own, but the layout needs them first. */
#include "reports/plot_parts.h"
#include "reports/text.h"

#include <math.h>
#include <string.h>

static plot_scale empty_scale(bool log) {
    return (plot_scale){.min = INFINITY, .max = -INFINITY, .log = log};
}

static void include(plot_scale *scale, const double *values, size_t count) {
    for (size_t k = 0; values && k < count; k++)
        if (isfinite(values[k]) && (!scale->log || values[k] > 0)) {
            scale->min = fmin(scale->min, values[k]);
            scale->max = fmax(scale->max, values[k]);
        }
}

/* Adds a share of the span at each end, and gives constant or missing data a span. */
static void pad(plot_scale *scale, double share) {
    if (scale->min > scale->max)
        scale->min = scale->max = 1;
    double min = scale->log ? log10(scale->min) : scale->min;
    double max = scale->log ? log10(scale->max) : scale->max;
    double size = scale->log || (min == 0 && max == 0) ? 1 : fmax(-min, max);
    double margin = share * (max - min);
    if (max - min < 1e-4 * size)
        margin = (max == min ? 0.1 : 1e-4) * size;
    scale->min = scale->log ? pow(10, min - margin) : min - margin;
    scale->max = scale->log ? pow(10, max + margin) : max + margin;
}

static void settle(plot_scale *scale, const double range[2], double padding) {
    if (range[0] == range[1] || !isfinite(range[0] - range[1])) {
        pad(scale, padding);
        return;
    }
    scale->min = range[0];
    scale->max = range[1];
}

/* The least of 1, 2, 5, 10, ... that is not below `step`. */
static double round_step(double step) {
    double decade = pow(10, floor(log10(step))), digit = step / decade;
    return decade * (digit <= 1 ? 1 : digit <= 2 ? 2 : digit <= 5 ? 5 : 10);
}

/* Gnuplot prints 1e-05 as 1×10^{-5}, in about as many letters. */
static double widest_tick(const plot_scale *scale) {
    double first = ceil(fmin(scale->min, scale->max) / scale->step);
    size_t widest = 0;
    for (int k = 0; (first + k) * scale->step <= fmax(scale->min, scale->max) && k < 20; k++) {
        char text[32];
        snprintf(text, sizeof text, "%g", (first + k) * scale->step + 0.0);
        size_t letters = strlen(text) + (strchr(text, 'e') ? 1 : 0);
        widest = letters > widest ? letters : widest;
    }
    return PLOT_LETTER_WIDTH * (double)widest;
}

void plot_choose_ticks(plot_scale *scale, double intervals) {
    double decades = scale->log ? fabs(log10(scale->max / scale->min)) : 0;
    scale->even = decades < 0.7;
    if (scale->even) {
        scale->step = round_step(fabs(scale->max - scale->min) / intervals);
        scale->label_width = widest_tick(scale);
    } else {
        scale->step = decades < 2 ? 0 : pow(10, ceil(decades / (intervals + 0.5)));
        scale->label_width = PLOT_LETTER_WIDTH * (decades < 2 ? 6 : 4.5);
    }
}

static plot_scale named_scale(const plot_axes *axes) {
    plot_scale scale = {.min = axes->y_name_count - 0.4, .max = -0.6};
    for (int k = 0; k < axes->y_name_count; k++)
        scale.label_width =
            fmax(scale.label_width, 0.95 * PLOT_LETTER_WIDTH * text_width(axes->y_names[k]));
    return scale;
}

static plot_scale colour_scale(const plot_map *map) {
    plot_scale scale = empty_scale(false);
    include(&scale, map->values, (size_t)map->cells[0] * (size_t)map->cells[1]);
    settle(&scale, map->range, 0);
    plot_choose_ticks(&scale, 6);
    return scale;
}

static void include_series(plot_frame *frame, const plot_series *series) {
    plot_scale *bars = series->horizontal_bars ? &frame->x : &frame->y;
    include(&frame->x, series->x, (size_t)series->count);
    include(&frame->y, series->y, (size_t)series->count);
    include(bars, series->low, (size_t)series->count);
    include(bars, series->high, (size_t)series->count);
}

plot_frame plot_find_scales(const plot_panel *panel) {
    const plot_axes *axes = &panel->axes;
    const plot_map *map = &panel->map;
    plot_frame frame = {.x = empty_scale(axes->log_x), .y = empty_scale(axes->log_y)};
    if (map->values) {
        include(&frame.x, (double[]){map->origin[0], map->origin[0] + map->length[0]}, 2);
        include(&frame.y, (double[]){map->origin[1], map->origin[1] + map->length[1]}, 2);
        frame.colour = colour_scale(map);
    } else {
        for (int k = 0; k < panel->series_count; k++)
            include_series(&frame, &panel->series[k]);
    }
    settle(&frame.x, axes->x_range, map->values ? 0 : 0.03);
    settle(&frame.y, axes->y_range, map->values ? 0 : 0.05);
    plot_choose_ticks(&frame.x, 7);
    plot_choose_ticks(&frame.y, 7);
    if (axes->y_names)
        frame.y = named_scale(axes);
    return frame;
}
