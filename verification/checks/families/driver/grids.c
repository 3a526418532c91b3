/* The commands that need a grid, but no run. They take cells=NX,NY, origin=X,Y and length=X,Y.
 *
 * In their fields, cell (i, j) has the density 1 + i + 10 j, and the kth number of its state is k
 * times that. solid=A,B and vacuum=A,B name cells by their densities, and `vibrating` adds a mode.
 */
#include "checks/families/driver/driver.h"

#include "checks/support/trial_gas.h"
#include "reports/plot_parts.h"
#include "run/files.h"
#include "run/split.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static esbgk_config grid_of(const command *c, const char *cells) {
    esbgk_config config = {.model =
                               command_option(c, "vibrating") ? trial_vibrating_model() : NULL};
    for (int axis = 0; axis < 2; axis++) {
        config.cells[axis] = (int)command_number(c, cells, axis, 1);
        config.origin[axis] = command_number(c, "origin", axis, 0);
        config.length[axis] = command_number(c, "length", axis, config.cells[axis]);
    }
    return config;
}

static bool is_listed(const command *c, const char *option, double density) {
    for (int k = 0; command_number(c, option, k, 0) > 0; k++)
        if (command_number(c, option, k, 0) == density)
            return true;
    return false;
}

static flow_fields fields_of(const command *c, const char *cells) {
    const esbgk_config config = grid_of(c, cells);
    flow_fields fields;
    fields_create(&config, &fields, NULL);
    fields.time = 0.25;
    for (int j = 0; fields.state && j < config.cells[1]; j++)
        for (int i = 0; i < config.cells[0]; i++) {
            const double density = 1 + i + 10 * j;
            double values[sizeof(esbgk_state) / sizeof(double)];
            for (int k = 0; k < CHECK_COUNT(values); k++)
                values[k] = (k + 1) * density;
            esbgk_state *state = &fields.state[j * config.cells[0] + i];
            if (is_listed(c, "vacuum", density))
                *state = fields_vacuum;
            else if (!is_listed(c, "solid", density))
                memcpy(state, values, sizeof values);
        }
    return fields;
}

/* sample X,Y...: the density, or with `whole` the state; with `initial`, as a start from it. */
void do_sample(const command *c) {
    flow_fields fields = fields_of(c, "cells");
    for (char *const *word = c->word; *word && strchr(*word, ',') && !strchr(*word, '='); word++) {
        const double x = strtod(*word, NULL), y = strtod(strchr(*word, ',') + 1, NULL);
        esbgk_state state = {.density = -1};
        bool found = true;
        if (command_option(c, "initial"))
            fields_initial(&fields, x, y, &state);
        else
            found = fields_sample(&fields, x, y, &state);
        fputs(word > c->word ? " " : "", c->out);
        fprintf(c->out, found ? "%.6g" : "none(%.6g)", state.density);
        for (int k = 1; command_option(c, "whole") && k < FIELD_COUNT; k++)
            fprintf(c->out, " %.6g", field_value(&field_columns[k], &state));
        for (int m = 0; command_option(c, "whole") && m < ESBGK_MAX_MODES; m++)
            fprintf(c->out, " %.6g/%.6g", state.mode_heat_flux[m][0], state.mode_heat_flux[m][1]);
    }
    fields_free(&fields);
}

/* distance fine=NX,NY: both norms. With `reversed`, the fine grid's cells run backwards. */
void do_distance(const command *c) {
    flow_fields coarse = fields_of(c, "cells"), fine = fields_of(c, "fine");
    for (int a = 0, b = fine.cells[0] * fine.cells[1] - 1; command_option(c, "reversed") && a < b;
         a++, b--) {
        const esbgk_state kept = fine.state[a];
        fine.state[a] = fine.state[b];
        fine.state[b] = kept;
    }
    for (error_norm norm = NORM_L1; norm <= NORM_MAX; norm++) {
        const double distance = fields_distance(&coarse, &fine, norm);
        fprintf(c->out, isnan(distance) ? "none\n" : "%.6g\n", distance);
    }
    fields_free(&coarse);
    fields_free(&fine);
}

/* table: fields.csv; with probe=X,Y,X,Y,POINTS, a probe's; with `read`, of the file in the first
 * word. */
void do_table(const command *c) {
    const esbgk_config config = grid_of(c, "cells");
    flow_fields fields = {0};
    esbgk_error error;
    esbgk_status status = ESBGK_OK;
    if (command_option(c, "read"))
        status = fields_read_csv(c->path[0], &config, &fields, &error);
    else
        fields = fields_of(c, "cells");
    double line[5];
    for (int k = 0; k < 5; k++)
        line[k] = command_number(c, "probe", k, 0);
    const case_probe probe = {"", {line[0], line[1]}, {line[2], line[3]}, (int)line[4]};
    if (status != ESBGK_OK)
        command_report(c, status, &error);
    else if (probe.points > 0)
        write_probe_csv(c->out, &(probe_content){&fields, &probe});
    else
        write_fields_csv(c->out, &fields);
    fields_free(&fields);
}

static void print_numbers(FILE *out, const char *name, const double *values, size_t count) {
    fputs(name, out);
    for (size_t k = 0; values && k < count; k++)
        if (count <= 12 || k < 3 || k == count - 1)
            fprintf(out, isnan(values[k]) ? " nan" : " %.6g", values[k]);
}

/* vtk: the file, with a line for each raw array. They all hold doubles, but for the last. */
void do_vtk(const command *c) {
    flow_fields fields = fields_of(c, "cells");
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    write_fields_vtk(out, &fields);
    fclose(out);
    const char *at = strstr(text, "\n_");
    at = at ? at + 2 : text;
    const char *order = *(const char *)&(int){1} ? "LittleEndian" : "BigEndian";
    const char *native = strstr(text, order), *rest = native ? native + strlen(order) : text;
    fprintf(c->out, "%.*sNATIVE%.*s", native ? (int)(native - text) : 0, text, (int)(at - rest),
            rest);
    for (uint64_t bytes; at + sizeof bytes < text + size; at += bytes) {
        double values[12];
        memcpy(&bytes, at, sizeof bytes);
        if (bytes > sizeof values || at + sizeof bytes + bytes > text + size)
            break;
        at += sizeof bytes;
        memcpy(values, at, bytes);
        print_numbers(c->out, "\n", values, bytes / sizeof(double));
        for (size_t k = 0; bytes < sizeof(double) && k < bytes; k++)
            fprintf(c->out, " %d", at[k]);
    }
    fputs(at, c->out);
    free(text);
    fields_free(&fields);
}

static void print_panel(FILE *out, const plot_panel *panel) {
    const plot_map *map = &panel->map;
    const size_t cells = (size_t)map->cells[0] * (size_t)map->cells[1];
    fprintf(out, "%s against %s\n", panel->axes.y_label, panel->axes.x_label);
    if (map->values) {
        fprintf(out, "  %s on %d x %d from %g, %g over %g x %g%s:", map->label, map->cells[0],
                map->cells[1], map->origin[0], map->origin[1], map->length[0], map->length[1],
                map->stretch ? ", stretched" : "");
        print_numbers(out, "", map->values, cells);
        print_numbers(out, map->u ? "; u" : "", map->u, cells);
        print_numbers(out, map->v ? "; v" : "", map->v, cells);
        fputc('\n', out);
    }
    for (int k = 0; k < panel->series_count; k++) {
        const plot_series *series = &panel->series[k];
        fprintf(out, "  %s, %d %s in style %d:", series->label ? series->label : "unnamed",
                series->count, series->mark == PLOT_LINE ? "joined" : "apart", series->style);
        print_numbers(out, "", series->y, (size_t)series->count);
        print_numbers(out, " at", series->x, (size_t)series->count);
        fputc('\n', out);
    }
}

/* picture: the plot that gnuplot would draw, or only its panel=K. */
void do_picture(const command *c) {
    flow_fields fields = fields_of(c, "cells");
    plot *figure = picture_of(&fields);
    fprintf(c->out, "%d columns, %g mm, %s\n", figure->layout.columns, figure->layout.width,
            figure->layout.legend_per_panel ? "a legend each" : "one legend");
    for (int k = 0; k < figure->panel_count; k++)
        if (command_number(c, "panel", 0, k) == k)
            print_panel(c->out, &figure->panels[k]);
    plot_destroy(figure);
    fields_free(&fields);
}

/* split ranks=N [solids=X,Y,X,Y,...]: the cells of each part, and how many of them hold gas. */
void do_split(const command *c) {
    esbgk_config config = grid_of(c, "cells");
    esbgk_solid solids[3] = {0};
    for (int k = 0; k < CHECK_COUNT(solids) && command_number(c, "solids", 4 * k, -1) >= 0; k++) {
        for (int axis = 0; axis < 2; axis++) {
            solids[k].min[axis] = command_number(c, "solids", 4 * k + axis, 0);
            solids[k].max[axis] = command_number(c, "solids", 4 * k + 2 + axis, 0);
        }
        config.solid_count++;
    }
    config.solids = solids;
    domain_split split = {.count = (int)command_number(c, "ranks", 0, 1)};
    esbgk_error error;
    const esbgk_status status = split_domain(&split, &config, &error);
    for (int k = 0; status == ESBGK_OK && k < split.count; k++) {
        const esbgk_box part = split.parts[k];
        fprintf(c->out, "%s%d-%d x %d-%d: %zu", k ? ", " : "", part.min[0], part.max[0],
                part.min[1], part.max[1], box_gas_cells(&config, part));
    }
    if (status != ESBGK_OK)
        command_report(c, status, &error);
    split_free(&split);
}
