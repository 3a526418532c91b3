/* The quick look: maps of a two-dimensional flow, profiles of a one-dimensional one. */
#include "run/files.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_SAMPLES = 400 }; /* along an axis; the picture has few more pixels */

typedef struct {
    const char *label;
    const char *column[2], *legend[2]; /* a profile shows both; a map the first, or with `vector`
                                          the size of both, and arrows */
    bool vector;
} picture_panel;

static const picture_panel panels[] = {
    {"p (Pa)", {"pressure"}, {NULL}, false},
    {"velocity (m/s)", {"velocity_x", "velocity_y"}, {"along x", "along y"}, true},
    {"T (K)",
     {"temperature_translational", "temperature_internal"},
     {"translational", "internal"},
     false},
    {"heat flux (W/m^{2})", {"heat_flux_x", "heat_flux_y"}, {"along x", "along y"}, true},
};

typedef struct {
    const flow_fields *fields;
    int count[2];
    double scale; /* from metres to the unit of the axes */
    char *axis_label[2];
} picture_grid;

static picture_grid choose_grid(const flow_fields *fields) {
    static const char *const units[] = {"m", "mm", "µm", "nm"};
    picture_grid grid = {.fields = fields, .scale = 1};
    int unit = 0;
    for (; unit < 3 && fmax(fields->length[0], fields->length[1]) * grid.scale < 1; unit++)
        grid.scale *= 1000;
    for (int axis = 0; axis < 2; axis++) {
        grid.count[axis] = fields->cells[axis] < MOST_SAMPLES ? fields->cells[axis] : MOST_SAMPLES;
        grid.axis_label[axis] = report_format("%c (%s)", "xy"[axis], units[unit]);
    }
    return grid;
}

static int sampled_cell(const picture_grid *grid, int axis, int sample) {
    return (int)((sample + 0.5) * grid->fields->cells[axis] / grid->count[axis]);
}

static double *sample(const picture_grid *grid, const field_column *column) {
    double *values =
        report_allocate((size_t)grid->count[0] * (size_t)grid->count[1], sizeof(double));
    for (int j = 0; j < grid->count[1]; j++)
        for (int i = 0; i < grid->count[0]; i++) {
            const esbgk_state *state = fields_at(grid->fields, sampled_cell(grid, ESBGK_X, i),
                                                 sampled_cell(grid, ESBGK_Y, j));
            values[j * grid->count[0] + i] = state ? field_value_or_nan(column, state) : NAN;
        }
    return values;
}

static void add_profile(plot *figure, const picture_grid *grid, const field_column *column,
                        const char *label, int style) {
    int axis = grid->count[1] > grid->count[0], count = grid->count[axis];
    double position[MOST_SAMPLES], *values = sample(grid, column);
    for (int k = 0; k < count; k++)
        position[k] = grid->scale * fields_centre(grid->fields, axis, sampled_cell(grid, axis, k));
    plot_add_series(figure, &(plot_series){.label = label,
                                           .mark = count > 1 ? PLOT_LINE : PLOT_POINTS,
                                           .style = style,
                                           .count = count,
                                           .x = position,
                                           .y = values});
    free(values);
}

static void add_profiles(plot *figure, const picture_grid *grid, const picture_panel *panel) {
    const char *x_label = grid->axis_label[grid->count[1] > grid->count[0]];
    plot_add_panel(figure, &(plot_axes){.x_label = x_label, .y_label = panel->label});
    for (int k = 0; k < 2 && panel->column[k]; k++)
        add_profile(figure, grid, field_named(panel->column[k]), panel->legend[k], k);
    field_column columns[FIELD_MOST];
    const bool temperatures = strcmp(field_named(panel->column[0])->unit, "K") == 0;
    const int count = temperatures ? field_columns_of(grid->fields->model, columns) : 0;
    for (int k = FIELD_COUNT; k < count; k++)
        add_profile(figure, grid, &columns[k], columns[k].name + strlen("temperature_"),
                    2 + k - FIELD_COUNT);
}

static double elongation(const flow_fields *fields) {
    return fields->length[0] / fields->length[1];
}

/* Where the gas is at rest an arrow would show only the direction of the noise, so it is dropped.
 */
static void take_sizes(int count, double *u, double *v, double *sizes) {
    double largest = 0;
    for (int k = 0; k < count; k++) {
        sizes[k] = hypot(u[k], v[k]);
        largest = fmax(largest, sizes[k]);
    }
    for (int k = 0; k < count; k++)
        if (sizes[k] < 3e-3 * largest)
            u[k] = v[k] = 0;
}

static void add_map(plot *figure, const picture_grid *grid, const picture_panel *panel) {
    const flow_fields *fields = grid->fields;
    double *values = sample(grid, field_named(panel->column[0]));
    double *u = panel->vector ? sample(grid, field_named(panel->column[0])) : NULL;
    double *v = panel->vector ? sample(grid, field_named(panel->column[1])) : NULL;
    if (u && v)
        take_sizes(grid->count[0] * grid->count[1], u, v, values);
    plot_add_panel(figure,
                   &(plot_axes){.x_label = grid->axis_label[0], .y_label = grid->axis_label[1]});
    plot_add_map(
        figure,
        &(plot_map){.label = panel->label,
                    .cells = {grid->count[0], grid->count[1]},
                    .origin = {grid->scale * fields->origin[0], grid->scale * fields->origin[1]},
                    .length = {grid->scale * fields->length[0], grid->scale * fields->length[1]},
                    .values = values,
                    .u = u,
                    .v = v,
                    .stretch = elongation(fields) > 12 || elongation(fields) < 0.5});
    free(values);
    free(u);
    free(v);
}

plot *picture_of(const flow_fields *fields) {
    picture_grid grid = choose_grid(fields);
    bool maps = fields->cells[0] > 1 && fields->cells[1] > 1;
    plot *figure = plot_create(&(plot_layout){.columns = maps && elongation(fields) > 3 ? 1 : 2,
                                              .width = PLOT_TWO_COLUMNS,
                                              .legend_per_panel = true});
    for (size_t k = 0; k < sizeof panels / sizeof *panels; k++)
        (maps ? add_map : add_profiles)(figure, &grid, &panels[k]);
    free(grid.axis_label[0]);
    free(grid.axis_label[1]);
    return figure;
}

esbgk_status draw_picture(const flow_fields *fields, const char *directory, esbgk_error *error) {
    plot *figure = picture_of(fields);
    report_error cause;
    bool drawn = plot_write(figure, directory, PICTURE_NAME, PLOT_PNG, &cause);
    plot_destroy(figure);
    return drawn ? ESBGK_OK : esbgk_fail(error, ESBGK_FAILED, NULL, "%s", cause.message);
}
