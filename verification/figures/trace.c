/* From a panel's runs to its curves, their numerical errors and their differences. */
#include "case/words.h"
#include "figures/panel.h"
#include "run/files.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* ---- Curves ---- */

curve *panel_add_curve(panel *shown) {
    shown->curves = report_resize(shown->curves, (size_t)shown->curve_count + 1, sizeof(curve));
    return memset(&shown->curves[shown->curve_count++], 0, sizeof(curve));
}

void curve_add_point(curve *line, double x, double y, double error) {
    double **const arrays[] = {&line->x, &line->y, &line->error};
    for (int k = 0; k < 3; k++) {
        if ((line->count & (line->count - 1)) == 0) /* full: the room doubles at each power of 2 */
            *arrays[k] = report_resize(*arrays[k], 2 * (size_t)line->count + 1, sizeof(double));
        (*arrays[k])[line->count] = (double[]){x, y, error}[k];
    }
    for (int at = line->count++; at > 0 && line->x[at - 1] > line->x[at]; at--)
        for (int k = 0; k < 3; k++) {
            const double later = (*arrays[k])[at - 1];
            (*arrays[k])[at - 1] = (*arrays[k])[at];
            (*arrays[k])[at] = later;
        }
}

void curve_free(curve *line) {
    terms_free(&line->setting);
    free(line->x);
    free(line->y);
    free(line->error);
    free(line->name);
    free(line->label);
}

/* A cubic through the nearest four points, in the logarithms where asked. NaN beyond the ends. */
static double curve_at(const curve *line, double x, bool log_x, bool log_y) {
    const double same = 1e-9; /* of two abscissae, relative */
    int next = 0;
    while (next < line->count && line->x[next] < x - same * fabs(x))
        next++;
    if (next < line->count && line->x[next] <= x + same * fabs(x))
        return line->y[next];
    if (next == 0 || next == line->count)
        return NAN;
    const int first = (int)fmax(0, fmin(next - 2, line->count - 4));
    const int end = (int)fmin(first + 4, line->count);
    double sum = 0;
    for (int k = first; k < end; k++) {
        double weight = 1;
        for (int other = first; other < end; other++)
            if (other != k)
                weight *= log_x ? log(x / line->x[other]) / log(line->x[k] / line->x[other])
                                : (x - line->x[other]) / (line->x[k] - line->x[other]);
        sum += weight * (log_y ? log(line->y[k] / line->y[next]) : line->y[k]);
    }
    return log_y ? line->y[next] * exp(sum) : sum;
}

bool settings_match(const term_list *a, const term_list *b, const char *except) {
    const double same = 1e-6; /* a table has few digits */
    for (const term *mine = a->item; mine < a->item + a->count; mine++) {
        const term *other = terms_find(b, mine->name);
        if (other && !(except && words_equal(mine->name, except)) &&
            !(fabs(other->value - mine->value) <= same * fabs(mine->value)))
            return false;
    }
    return true;
}

/* ---- Profiles ---- */

const char *profile_line(const panel *shown, const flow_case *flow, case_probe *line, int *wall) {
    const esbgk_config *config = &flow->config;
    const char *along = keys_text(&shown->keys, "along", "");
    const char *probe = after_prefix(along, "probe."), *solid = after_prefix(along, "solid.");
    const bool at_end = !panel_varied(shown, "time");
    *wall = -1;
    for (int k = 0; solid && k < config->solid_count; k++)
        if (words_equal(flow->solid_names[k], solid))
            *wall = ESBGK_SIDES + k;
    for (int k = 0; probe && k < flow->probe_count; k++)
        if (words_equal(flow->probes[k].name, probe)) {
            *line = flow->probes[k];
            return line->start[1] == line->end[1]   ? "x"
                   : line->start[0] == line->end[0] ? "y"
                                                    : "s";
        }
    int side = 0;
    while (side < ESBGK_SIDES && strcmp(side_names[side], along) != 0)
        side++;
    if (side == ESBGK_SIDES && strcmp(along, "x") != 0 && strcmp(along, "y") != 0)
        return *wall >= 0 && at_end ? "s" : NULL;
    const int axis = side < ESBGK_SIDES ? side < ESBGK_BOTTOM : *along == 'y';
    for (int k = 0; k < 2; k++) {
        const double half_cell = config->length[k] / config->cells[k] / 2;
        line->start[k] = config->origin[k] + half_cell;
        line->end[k] = config->origin[k] + config->length[k] - half_cell;
    }
    double *low = &line->start[1 - axis], *high = &line->end[1 - axis];
    *low = *high = side == ESBGK_SIDES ? (*low + *high) / 2 : side % 2 ? *high : *low;
    line->points = config->cells[axis];
    *wall = side < ESBGK_SIDES && config->boundary[side].type == ESBGK_WALL ? side : -1;
    return *wall >= 0 && !at_end ? NULL : axis ? "y" : "x";
}

static term wall_columns[] = {{"pressure", "Pa", NAN},     {"shear_stress", "Pa", NAN},
                              {"heat_flux", "W/m^2", NAN}, {"wall_temperature", "K", NAN},
                              {"slip", "m/s", NAN},        {"temperature_jump", "K", NAN}};
enum { WALL_COLUMNS = sizeof wall_columns / sizeof *wall_columns };

point panel_sample(const panel *shown, variant *of) {
    static const double origin[3];
    static const term_list face = {wall_columns, WALL_COLUMNS};
    int wall = -1;
    if (shown->kind == PANEL_PROFILE)
        profile_line(shown, variant_case(of, NULL), &(case_probe){0}, &wall);
    return (point){
        .variant = of, shown->kind == PANEL_PARAMETER ? NULL : origin, wall >= 0 ? &face : NULL};
}

static void add_value(const panel *shown, point at, curve *line) {
    curve_add_point(
        line, shown->kind == PANEL_MAP ? line->count : expression_value(&shown->x.formula, at),
        expression_value(&shown->y.formula, at), 0);
}

static double cell_of(const csv_table *table, int row, const char *column) {
    double value = NAN;
    csv_optional_number(table, row, csv_find(table, column), &value, NULL);
    return value;
}

/* Clockwise around a solid, from its lower left corner. */
static double distance_around(const esbgk_config *config, int solid, const double place[2],
                              double normal_x, double normal_y) {
    const esbgk_box box = esbgk_solid_box(config, &config->solids[solid]);
    double from[2], size[2];
    for (int k = 0; k < 2; k++) {
        const double cell = config->length[k] / config->cells[k];
        from[k] = place[k] - config->origin[k] - box.min[k] * cell;
        size[k] = (box.max[k] - box.min[k]) * cell;
    }
    return normal_x < 0 || normal_y > 0 ? from[0] + from[1]
                                        : 2 * (size[0] + size[1]) - from[0] - from[1];
}

static void trace_wall(const panel *shown, variant *of, int wall, curve *line) {
    char *path = report_format("%s/" WALLS_FILE, of->run->directory);
    csv_table *table = NULL;
    esbgk_error cause;
    if (csv_read(path, &table, &cause))
        keys_fail(&shown->keys, "along", "%s", cause.message);
    for (int row = 0; table && row < csv_rows(table); row++) {
        if (!words_equal(csv_text(table, row, 0), keys_text(&shown->keys, "along", "")))
            continue;
        term face[WALL_COLUMNS];
        for (int k = 0; k < WALL_COLUMNS; k++) {
            face[k] = wall_columns[k];
            face[k].value = cell_of(table, row, face[k].name);
        }
        double place[3] = {cell_of(table, row, "x"), cell_of(table, row, "y")};
        const esbgk_config *config = &of->run->flow->config;
        place[2] =
            wall < ESBGK_SIDES
                ? place[wall < ESBGK_BOTTOM] - config->origin[wall < ESBGK_BOTTOM]
                : distance_around(config, wall - ESBGK_SIDES, place,
                                  cell_of(table, row, "normal_x"), cell_of(table, row, "normal_y"));
        add_value(shown, (point){.variant = of, .place = place, &(term_list){face, WALL_COLUMNS}},
                  line);
    }
    csv_free(table);
    free(path);
}

/* A profile or a map of one variant, at the points of `grid`. */
static void trace_field(const panel *shown, variant *of, const flow_case *grid, curve *line) {
    const esbgk_config *config = &grid->config;
    case_probe probe = {0};
    int wall = -1;
    if (shown->kind == PANEL_PROFILE)
        profile_line(shown, grid, &probe, &wall);
    if (wall >= 0 && of->run)
        trace_wall(shown, of, wall, line);
    for (int k = 0; k < probe.points && !(wall >= 0 && of->run); k++) {
        const double fraction = k > 0 ? (double)k / (probe.points - 1) : 0;
        const double step[2] = {fraction * (probe.end[0] - probe.start[0]),
                                fraction * (probe.end[1] - probe.start[1])};
        add_value(shown,
                  (point){.variant = of,
                          .place = (double[]){probe.start[0] + step[0], probe.start[1] + step[1],
                                              hypot(step[0], step[1])}},
                  line);
    }
    for (int j = 0; shown->kind == PANEL_MAP && j < config->cells[1]; j++)
        for (int i = 0; i < config->cells[0]; i++)
            add_value(
                shown,
                (point){.variant = of,
                        .place = (double[]){config->origin[0] +
                                                (i + 0.5) * config->length[0] / config->cells[0],
                                            config->origin[1] +
                                                (j + 0.5) * config->length[1] / config->cells[1],
                                            NAN}},
                line);
}

/* ---- Numerical errors ---- */

/* The root mean square of the change on the coarser grid, over the field's span. */
static double field_change(const panel *shown, const variant *of, const flow_case *grid,
                           const curve *line) {
    const double least_span = 1e-3; /* of the field's size: a uniform field has no span */
    curve coarse = {0};
    trace_field(shown, of->coarse, grid, &coarse);
    double sum = 0, count = 0, low = INFINITY, high = -INFINITY;
    for (int k = 0; k < line->count; k++) {
        const double change = line->y[k] - (coarse.count == line->count
                                                ? coarse.y[k]
                                                : curve_at(&coarse, line->x[k], false, false));
        sum += isnan(change) ? 0 : change * change;
        count += !isnan(change);
        low = fmin(low, line->y[k]);
        high = fmax(high, line->y[k]);
    }
    curve_free(&coarse);
    return count > 0 && sum == 0
               ? 0
               : sqrt(sum / count) / fmax(high - low, least_span * fmax(high, -low));
}

static double change_of(const panel *shown, variant *of, const flow_case *grid, const curve *line) {
    const double least_value = 0.01; /* of the curve's largest: a curve may pass through zero */
    if (!of->coarse || of->coarse->run->status != ESBGK_OK)
        return NAN;
    if (shown->kind != PANEL_PARAMETER)
        return field_change(shown, of, grid, line);
    double largest = 0;
    for (int k = 0; k < line->count; k++)
        largest = fmax(largest, fabs(line->y[k]));
    const double value = expression_value(&shown->y.formula, (point){.variant = of});
    const double change =
        value - expression_value(&shown->y.formula, (point){.variant = of->coarse});
    return isnan(value) || change == 0 ? 0 : change / fmax(fabs(value), least_value * largest);
}

static void judge_variant(panel *shown, variant *of, const flow_case *grid, const curve *line) {
    const char *text = keys_text(&shown->keys, "error", NULL);
    const bool last_only = keys_choice(&shown->keys, "judged", "all|last") == 2;
    if (!of->run || !shown->drawn ||
        (last_only && of != shown->variants + shown->variant_count - 1))
        return;
    if (!text) {
        shown->error = figure_worse(shown->error, change_of(shown, of, grid, line));
        return;
    }
    const esbgk_config *config = &of->run->flow->config;
    const double x =
        keys_number(&shown->keys, "error_x", "m", config->origin[0] + config->length[0] / 2);
    const point at = {.variant = of,
                      .place = (double[]){x, config->origin[1] + config->length[1] / 2, NAN}};
    expression error = expression_read(&shown->keys, "error", text, at);
    shown->error = figure_worse(shown->error, expression_value(&error, at));
    expression_free(&error);
}

typedef struct {
    const panel *shown;
    const variant *of;
} refined_point;

static double measure_refined(const study_run *run, const void *context) {
    const refined_point *where = context;
    variant finer = {.request = where->of->request, .run = run};
    const double value = expression_value(&where->shown->y.formula, (point){.variant = &finer});
    finer.request.overrides = NULL;
    variant_free(&finer);
    return value;
}

/* ---- Tracing ---- */

void panel_trace(panel *shown) {
    const bool parameter = shown->kind == PANEL_PARAMETER;
    const int stride = parameter ? shown->varied->count : 1;
    for (int first = 0; first < shown->variant_count; first += stride) {
        curve *line = panel_add_curve(shown);
        variant *begin = shown->variants + first;
        line->last = begin + stride - 1;
        for (int v = parameter; v < shown->varied_count; v++) {
            const term *value = terms_find(&begin->known, shown->varied[v].keys[0]);
            terms_add(&line->setting, value->name, value->unit, value->value);
        }
        const bool on_one_grid = shown->kind == PANEL_MAP && keys_find(&shown->keys, "difference");
        const flow_case *grid = variant_case(on_one_grid ? shown->variants : begin, NULL);
        if (!parameter)
            trace_field(shown, begin, grid, line);
        for (variant *of = begin; parameter && of < begin + stride; of++) {
            const double bar = of->run && shown->drawn
                                   ? figure_error_bar(shown->keys.sheet, of->run, measure_refined,
                                                      &(refined_point){shown, of})
                                   : 0;
            curve_add_point(line, expression_value(&shown->x.formula, (point){.variant = of}),
                            expression_value(&shown->y.formula, (point){.variant = of}),
                            isnan(bar) ? 0 : bar);
        }
        for (variant *of = begin; of < begin + stride; of++)
            judge_variant(shown, of, grid, line);
        for (variant *of = begin; of < begin + stride; of++) { /* all snapshots would fill memory */
            fields_free(&of->snapshot);
            if (of->coarse)
                fields_free(&of->coarse->snapshot);
        }
    }
}

/* ---- Differences ---- */

/* The varied key that has the value `name`; and that value, in `value`. */
static const char *key_with_value(const panel *shown, const char *name, double *value) {
    for (int v = shown->kind == PANEL_PARAMETER; v < shown->varied_count; v++)
        for (int k = 0; k < shown->varied[v].count; k++)
            if (words_equal(shown->varied[v].values[k], name)) {
                *value = varied_value(&shown->varied[v], k);
                return shown->varied[v].keys[0];
            }
    return NULL;
}

static bool is_baseline(const panel *shown, const curve *line, const char **key) {
    const char *name = keys_text(&shown->keys, "difference", "");
    double value = NAN;
    *key = key_with_value(shown, name, &value);
    return line->kind == OF_RUNS ? *key && terms_find(&line->setting, *key)->value == value
                                 : words_equal(line->name, name);
}

/* It is taken at the points of data, where there are any. */
static curve difference_of(const panel *shown, const curve *line, const curve *base,
                           bool relative) {
    const curve *sparse = base->kind == OF_DATA ? base : line;
    const bool log_x = shown->x.scale == SCALE_LOG, log_y = shown->y.scale == SCALE_LOG;
    curve made = {0};
    for (int k = 0; k < sparse->count; k++) {
        const bool aligned = shown->kind == PANEL_MAP || line == base;
        const double x = sparse->x[k];
        const double own = aligned || sparse == line ? line->y[k] : curve_at(line, x, log_x, log_y);
        const double other =
            aligned || sparse == base ? base->y[k] : curve_at(base, x, log_x, log_y);
        const double factor = relative ? 100 / other : 1;
        curve_add_point(&made, x, factor * (own - other),
                        sparse == line ? fabs(factor) * line->error[k] : 0);
    }
    return made;
}

static void relabel(panel *shown, const char *base_label, bool relative) {
    panel_axis *y = &shown->y;
    free(y->name);
    y->name = report_format(
        "%s", keys_text(&shown->keys, shown->kind == PANEL_MAP ? "colour_label" : "y_label", ""));
    if (!*y->name)
        report_append(&y->name, "Difference from %s", base_label);
    y->shown = (unit_conversion){relative ? 1 : y->shown.scale, 0};
    y->scale = SCALE_LINEAR;
    if (relative) {
        free(y->unit);
        y->unit = report_format("%%");
    }
}

void panel_subtract(panel *shown, bool check) {
    const char *name = keys_text(&shown->keys, "difference", NULL), *key = NULL;
    const int said = keys_choice(&shown->keys, "relative", "yes|no");
    const bool relative = said ? said == 1 : shown->kind == PANEL_PARAMETER;
    const curve *end = shown->curves + shown->curve_count, *first = shown->curves;
    while (name && first < end && !is_baseline(shown, first, &key))
        first++;
    if (name && first == end && !key_with_value(shown, name, &(double){0}))
        keys_fail(
            &shown->keys, "difference",
            "'%s' is neither an overlay of this panel nor a value that tells its curves apart",
            name);
    if (!name || check)
        return;
    const curve *all = shown->curves;
    const int count = shown->curve_count;
    char *label = first->kind != OF_RUNS ? report_format("%s", first->label)
                  : models_named(name)   ? report_format("%s", models_named(name)->label)
                                         : curve_family(shown, first, key, true);
    curve *made = report_allocate((size_t)count, sizeof *made);
    for (int k = 0; k < count; k++)
        for (const curve *base = first; base < end && !made[k].count; base++)
            if (is_baseline(shown, base, &key) &&
                settings_match(&all[k].setting, &base->setting, key) &&
                (base != &all[k] || base->kind == OF_DATA))
                made[k] = difference_of(shown, &all[k], base, relative);
    for (int k = 0; k < count; k++) { /* a curve without a difference is left empty */
        curve *line = &shown->curves[k];
        curve_free(&(curve){.x = line->x, .y = line->y, .error = line->error});
        line->count = made[k].count;
        line->x = made[k].x, line->y = made[k].y, line->error = made[k].error;
    }
    relabel(shown, label, relative);
    free(label);
    free(made);
}
