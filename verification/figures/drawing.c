/* From the panels' curves to the picture. */
#include "case/text.h"
#include "case/words.h"
#include "figures/panel.h"
#include "reports/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* ---- Names ---- */

static void append_value(const sweep_axis *axis, const term *value, bool symbols, char **text) {
    const char *typed = NULL;
    for (int k = 0; k < axis->count; k++)
        typed = varied_value(axis, k) == value->value ? axis->values[k] : typed;
    char *symbol = term_symbol(value->name, false, SUBSCRIPT_OWNER),
         *unit = unit_label(value->unit);
    report_append(text, "%s%s%s", **text ? ", " : "", symbols && axis->numbers ? symbol : "",
                  symbols && axis->numbers ? " = " : "");
    if (typed && (!axis->numbers || !number_like(typed)))
        report_append(text, "%s", typed);
    else
        report_append(text, "%.5g%s%s", value->value, *unit ? " " : "", unit);
    free(symbol);
    free(unit);
}

char *curve_family(const panel *shown, const curve *line, const char *only_key, bool symbols) {
    const char *split = keys_text(&shown->keys, "split", ""),
               *legend = keys_text(&shown->keys, "legend", NULL);
    if (legend && line->last && !only_key)
        return expression_fill(&shown->keys, "legend", legend, (point){.variant = line->last}, 4);
    char *text = report_allocate(1, 1);
    for (const term *value = line->setting.item; value < line->setting.item + line->setting.count;
         value++) {
        const sweep_axis *axis = panel_varied(shown, value->name);
        if (only_key ? words_equal(value->name, only_key)
                     : axis && axis->count > 1 && !words_equal(value->name, "model.type") &&
                           !words_equal(value->name, split))
            append_value(axis, value, symbols, &text);
    }
    return text;
}

static bool compares_models(const panel *shown) {
    const sweep_axis *models = panel_varied(shown, "model.type");
    return models && models->count > 1 &&
           (shown->kind != PANEL_PARAMETER || models != shown->varied);
}

/* What the legend says of a curve besides its model. Free it. */
static char *legend_family(const panel *shown, const curve *line) {
    return keys_choice(&shown->keys, "names", "legend|beside") == 2
               ? report_allocate(1, 1)
               : curve_family(shown, line, NULL, true);
}

/* A model has one colour and dash in every figure. Other keys add a symbol to them where models
 * are compared, and else take the pens that the figure's models leave. */
static void choose_pen(const panel *shown, curve *line, term_list *pens, term_list *symbols) {
    const esbgk_model *model = line->last->run->flow->config.model;
    const int mark = keys_choice(&shown->keys, "mark", "line|points|both");
    char *family = legend_family(shown, line);
    const bool by_model = compares_models(shown) || !*family;
    const int number = by_model ? models_index(model) : terms_number(pens, family, 0);
    line->pen = (plot_series){.style = number % PLOT_STYLES, .variant = number / PLOT_STYLES};
    if (by_model && *family)
        line->pen.symbol = terms_number(symbols, family, 1);
    line->pen.mark = mark                             ? (plot_mark)(mark - 1)
                     : shown->kind == PANEL_PARAMETER ? PLOT_LINE_POINTS
                                                      : PLOT_LINE;
    const bool named =
        by_model && !(*family && strstr(keys_text(&shown->keys, "legend", ""), "{model}"));
    line->label =
        report_format("%s%s%s", named ? model->label : "", named && *family ? ", " : "", family);
    free(family);
}

/* For all panels at once, since they share the legend. */
static void choose_pens(const panel_list *panels) {
    const panel *end = panels->panel + panels->count;
    term_list pens = {0}, symbols = {0};
    for (const panel *shown = panels->panel; shown < end && shown->drawn; shown++)
        for (const curve *line = shown->curves; line < shown->curves + shown->curve_count; line++) {
            char *family = legend_family(shown, line);
            if (line->kind == OF_RUNS && (compares_models(shown) || !*family))
                terms_add(&pens, "", "1", models_index(line->last->run->flow->config.model));
            free(family);
        }
    for (const panel *shown = panels->panel; shown < end; shown++)
        for (curve *line = shown->curves; line < shown->curves + shown->curve_count; line++)
            if (line->kind == OF_RUNS)
                choose_pen(shown, line, &pens, &symbols);
    terms_free(&pens);
    terms_free(&symbols);
}

/* ---- Curves ---- */

static void draw_curve(figure_sheet *sheet, const panel *shown, const curve *line, bool by_name) {
    double *x = report_allocate(3 * (size_t)line->count + 1, sizeof *x), *y = x + line->count,
           *bars = y + line->count;
    plot_series pen = line->pen;
    for (int k = 0; k < line->count; k++) {
        x[k] = axis_shown(&shown->x, line->x[k]);
        y[k] = axis_shown(&shown->y, line->y[k]);
        bars[k] = line->error[k] / shown->y.shown.scale;
        pen.error = bars[k] > 0 ? bars : pen.error;
    }
    char *id = panel_is_of_sweep(shown) ? sweep_series(shown, line) : NULL;
    pen.id = id;
    pen.label = line->label;
    if (line->kind == OF_RUNS && by_name && shown->varied_count == 1 &&
        panel_varied(shown, "model.type")) /* no one model's pen suits them all */
        pen =
            (plot_series){.style = PLOT_REFERENCE, .error = pen.error, .id = id ? id : line->label};
    pen.horizontal_bars = by_name;
    pen.mark = by_name ? PLOT_POINTS : pen.mark;
    figure_curve(sheet, pen, line->count, by_name ? y : x, by_name ? x : y);
    free(id);
    free(x);
}

/* A family of profiles is the runs that differ only in their model, and what lies over them. Of
 * the rest, data lie beneath all families and lines above. A panel of parameters has one family. */
static int family_of(const panel *shown, const curve *line) {
    if (shown->kind != PANEL_PROFILE)
        return 0;
    if (line->kind != OF_RUNS && line->setting.count == 0)
        return line->kind == OF_DATA ? -1 : shown->variant_count;
    int family = 0;
    while (family < shown->variant_count &&
           !settings_match(&line->setting, &shown->variants[family].known, "model.type"))
        family++;
    return family;
}

/* By family, and within one the runs first. */
static void sort_curves(panel *shown) {
    curve *line = shown->curves;
    int *rank = report_allocate((size_t)shown->curve_count + 1, sizeof *rank);
    for (int next = 0; next < shown->curve_count; next++) {
        const curve moved = line[next];
        const int own = 2 * family_of(shown, &moved) + (moved.kind != OF_RUNS);
        int at = next;
        for (; at > 0 && rank[at - 1] > own; at--)
            line[at] = line[at - 1], rank[at] = rank[at - 1];
        line[at] = moved, rank[at] = own;
    }
    free(rank);
}

/* At the right edge, beside the curve. */
static void name_family(figure_sheet *sheet, const panel *shown, const curve *line, double edge) {
    int last = line->count - 1;
    while (last > 0 && edge != 0 && axis_shown(&shown->x, line->x[last]) > edge)
        last--;
    char *family = curve_family(shown, line, NULL, false);
    if (last >= 0)
        figure_note(sheet, edge != 0 ? edge : axis_shown(&shown->x, line->x[last]),
                    axis_shown(&shown->y, line->y[last]), "%s", family);
    free(family);
}

/* The boxes of a panel share its number in the CSV file, where this row tells them apart. */
static void name_box(figure_sheet *sheet, const panel *shown, const curve *line, const char *key) {
    char *value = curve_family(shown, line, key, false);
    figure_note(sheet, NAN, NAN, "%s", value);
    free(value);
}

/* `own` names the box if the key `title` does not. Free the title. */
static char *title_of(const panel *shown, const curve *line, char *own) {
    const char *title = keys_text(&shown->keys, "title", NULL);
    if (!title)
        return own;
    free(own);
    return expression_fill(&shown->keys, "title", title, (point){.variant = line->last}, 4);
}

/* `part` is the value of the key that splits the panel, if one does. */
static void draw_box(figure_sheet *sheet, const panel *shown, const term_list *part,
                     bool continues) {
    const curve *end = shown->curves + shown->curve_count, *first = shown->curves;
    while (first->kind != OF_RUNS || !settings_match(part, &first->setting, NULL))
        first++;
    const curve *last = end - 1;
    while (last->kind != OF_RUNS || !settings_match(part, &last->setting, NULL))
        last--;
    const bool by_name =
        shown->kind == PANEL_PARAMETER && !shown->varied->numbers && !keys_find(&shown->keys, "x");
    plot_axes axes = panel_axes(shown);
    char *x_label = axis_label(&shown->x), *y_label = axis_label(&shown->y);
    char *title = title_of(shown, first,
                           part->count ? curve_family(shown, first, part->item->name, true) : NULL);
    const char *names[SWEEP_MAX_RUNS];
    for (int k = 0; by_name && k < shown->varied->count; k++)
        names[k] = models_named(shown->varied->values[k])
                       ? models_named(shown->varied->values[k])->label
                       : shown->varied->values[k];
    axes.x_label = x_label, axes.y_label = y_label;
    if (by_name)
        axes = (plot_axes){.x_label = y_label,
                           .log_x = axes.log_y,
                           .y_names = names,
                           .y_name_count = shown->varied->count};
    axes.title = title;
    axes.continues = continues;
    plot_add_panel(sheet->picture, &axes);
    const bool beside = keys_choice(&shown->keys, "names", "legend|beside") == 2;
    for (const curve *line = shown->curves, *run = NULL; line < end; line++) {
        if (!settings_match(part, &line->setting, NULL))
            continue;
        draw_curve(sheet, shown, line, by_name);
        run = line->kind == OF_RUNS ? line : run;
        if (part->count && line == last)
            name_box(sheet, shown, line, part->item->name);
        const curve *next = line + 1;
        if (beside && run &&
            (next == end || family_of(shown, next) != family_of(shown, run) ||
             (next->kind == OF_RUNS &&
              !settings_match(&next->setting, &run->setting, "model.type")))) {
            name_family(sheet, shown, run, axes.x_range[1]);
            run = NULL;
        }
    }
    free(x_label);
    free(y_label);
    free(title);
}

static int panel_boxes(const panel *shown) {
    const sweep_axis *split = panel_varied(shown, keys_text(&shown->keys, "split", ""));
    int maps = 0;
    for (int k = 0; k < shown->curve_count; k++)
        maps += shown->curves[k].count > 0;
    return !shown->drawn ? 0 : shown->kind == PANEL_MAP ? maps : split ? split->count : 1;
}

static void draw_curves(figure_sheet *sheet, const panel *shown) {
    const sweep_axis *split = panel_varied(shown, keys_text(&shown->keys, "split", ""));
    for (int k = 0; k < panel_boxes(shown); k++)
        draw_box(sheet, shown,
                 &(term_list){
                     &(term){split ? split->keys[0] : NULL, "", split ? varied_value(split, k) : 0},
                     split != NULL},
                 k > 0);
}

int panel_letters(const panel *shown) {
    return shown->kind == PANEL_MAP ? panel_boxes(shown) : shown->drawn;
}

/* ---- Maps ---- */

/* All maps of a panel share one colour scale. Changes the curves to the unit of the figure. */
static plot_map prepare_maps(panel *shown) {
    plot_map map = {.label = axis_label(&shown->y), .range = {INFINITY, -INFINITY}};
    for (curve *line = shown->curves; line < shown->curves + shown->curve_count; line++)
        for (int k = 0; k < line->count; k++) {
            line->y[k] = axis_shown(&shown->y, line->y[k]);
            map.range[0] = fmin(map.range[0], line->y[k]);
            map.range[1] = fmax(map.range[1], line->y[k]);
        }
    const double least_span = 1e-4 * fmax(map.range[1], -map.range[0]); /* for a uniform field */
    if (map.range[1] - map.range[0] <= least_span)
        map.range[1] = map.range[0] + (least_span > 0 ? least_span : 1);
    const double largest = fmax(map.range[1], -map.range[0]);
    const bool difference = keys_find(&shown->keys, "difference");
    if (difference)
        map.range[0] = -largest, map.range[1] = largest;
    if (keys_find(&shown->keys, "colour_range"))
        panel_read_range(&shown->keys, "colour_range", map.range);
    map.diverging = difference && map.range[0] == -map.range[1];
    return map;
}

/* Returns the map's title; free it. */
static char *place_map(const panel *shown, const curve *line, plot_map *map) {
    const variant *grid = keys_find(&shown->keys, "difference") ? shown->variants : line->last;
    const esbgk_config *config = &grid->run->flow->config;
    for (int axis = 0; axis < 2; axis++) {
        map->cells[axis] = config->cells[axis];
        map->origin[axis] = axis_shown(&shown->x, config->origin[axis]);
        map->length[axis] = axis_shown(&shown->x, config->length[axis]);
    }
    map->values = line->y;
    return title_of(shown, line, report_format("%s", line->label));
}

/* The arrows take the room of the curve's abscissae and errors, which a map does not use. */
static void add_arrows(const curve *line, plot_map *map, const panel *shown) {
    for (int k = 0; k < line->count; k++) {
        const int i = k % map->cells[0], j = k / map->cells[0];
        const double place[3] = {
            shown->x.shown.scale * (map->origin[0] + (i + 0.5) * map->length[0] / map->cells[0]),
            shown->x.shown.scale * (map->origin[1] + (j + 0.5) * map->length[1] / map->cells[1])};
        term_at((point){.variant = line->last, .place = place}, "velocity_x", &line->x[k]);
        term_at((point){.variant = line->last, .place = place}, "velocity_y", &line->error[k]);
    }
    map->u = line->x;
    map->v = line->error;
}

static void draw_maps(figure_sheet *sheet, panel *shown, bool x_labels, bool last) {
    plot_map map = prepare_maps(shown);
    const int arrows = keys_choice(&shown->keys, "arrows", "direction|velocity");
    char *x_label = axis_label(&shown->x), *y_label = report_format("y (%s)", shown->x.unit);
    for (int k = 0, left = panel_boxes(shown); k < shown->curve_count; k++) {
        if (shown->curves[k].count == 0)
            continue;
        plot_axes axes = panel_axes(shown);
        char *title = place_map(shown, &shown->curves[k], &map);
        axes.title = title, axes.y_label = y_label;
        axes.x_label = (--left == 0 && last) || x_labels ? x_label : NULL;
        map.equal_arrows = arrows == 1;
        if (arrows)
            add_arrows(&shown->curves[k], &map, shown);
        plot_add_panel(sheet->picture, &axes);
        plot_add_map(sheet->picture, &map);
        free(title);
    }
    free(x_label);
    free(y_label);
    free((char *)map.label);
}

static void animate(figure_sheet *sheet, panel *panels, int count) {
    plot_map *maps = report_allocate((size_t)count, sizeof *maps);
    char *x_label = axis_label(&panels->x), *y_label = report_format("y (%s)", panels->x.unit);
    sheet->movie = animation_create(x_label, y_label);
    for (int k = 0; k < count; k++)
        maps[k] = prepare_maps(&panels[k]);
    for (int frame = 0; frame < panels->curve_count; frame++) {
        char *title = NULL;
        for (int k = count - 1; k >= 0; k--) {
            free(title);
            title = place_map(&panels[k], &panels[k].curves[frame], &maps[k]);
        }
        report_append(&title, "%s", sheet->under_resolved ? "     " UNDER_RESOLVED_NOTICE : "");
        animation_add_frame(sheet->movie, title, maps, count);
        free(title);
    }
    for (int k = 0; k < count; k++)
        free((char *)maps[k].label);
    free(maps);
    free(x_label);
    free(y_label);
}

/* ---- The whole ---- */

static plot_layout layout_of(const panel_list *panels) {
    int boxes = 0, letters = 0;
    for (int k = 0; k < panels->count; k++) {
        boxes += panel_boxes(&panels->panel[k]);
        letters += panel_letters(&panels->panel[k]);
    }
    const double *length = variant_case(panels->panel->variants, NULL)->config.length;
    const bool wide = panels->panel->kind == PANEL_MAP && length[0] > 2 * length[1];
    const double columns = keys_number(&panels->keys, "columns", "1", boxes > 1 && !wide ? 2 : 1);
    if (columns < 1 || columns > 8 || columns != floor(columns))
        keys_fail(&panels->keys, "columns", "give a whole number from 1 to 8");
    const double width =
        1e3 * keys_number(&panels->keys, "width", "m", wide ? 1e-3 * PLOT_TWO_COLUMNS : 0);
    const double height = 1e3 * keys_number(&panels->keys, "panel_height", "m", 0);
    if (fmax(width, height) > 1e3)
        keys_fail(&panels->keys, width > height ? "width" : "panel_height",
                  "that is over a metre; give the unit, as in 90 mm");
    return (plot_layout){(int)fmin(columns, 8), width, height, .letters = letters > 1};
}

void panels_check_drawing(const panel_list *panels) {
    const bool animated = keys_choice(&panels->keys, "animate", "yes|no") == 1;
    layout_of(panels);
    for (panel *shown = panels->panel; shown < panels->panel + panels->count; shown++) {
        const key_list *keys = &shown->keys;
        const sweep_axis *split = panel_varied(shown, keys_text(keys, "split", ""));
        if (keys_find(keys, "split") &&
            (!split || (shown->kind == PANEL_PARAMETER && split == shown->varied)))
            keys_fail(keys, "split", "name a varied key, other than the one along x");
        if (animated &&
            (shown->kind != PANEL_MAP || !shown->drawn || keys_find(keys, "difference") ||
             shown->variant_count != panels->panel->variant_count))
            keys_fail(&panels->keys, "animate",
                      "all panels must be maps of equally many runs or times, without differences");
        panel_axes(shown);
        keys_choice(keys, "names", "legend|beside");
        keys_choice(keys, "mark", "line|points|both");
        panel_read_range(keys, "colour_range", (double[2]){0});
        keys_choice(keys, "arrows", "direction|velocity");
        panel_subtract(shown, true);
        panel_check_words(panels, shown);
    }
}

esbgk_status panels_draw(figure_sheet *sheet, esbgk_error *error) {
    const panel_list *panels = sheet->state;
    int drawn = 0;
    for (panel *shown = panels->panel; shown < panels->panel + panels->count; shown++) {
        panel_trace(shown);
        sort_curves(shown);
    }
    choose_pens(panels);
    for (panel *shown = panels->panel; shown < panels->panel + panels->count; shown++) {
        panel_remark_gaps(shown);
        panel_choose_scales(shown);
        panel_subtract(shown, false);
        panel_fit_log_scales(shown);
        drawn += shown->drawn;
    }
    panels_caption(sheet, panels);
    panels_tabulate(sheet, panels);
    const plot_layout layout = layout_of(panels);
    if (keys_choice(&panels->keys, "animate", "yes|no") == 1)
        animate(sheet, panels->panel, drawn);
    else
        figure_plot(sheet, &layout);
    for (int k = 0; k < drawn && sheet->picture; k++)
        if (panels->panel[k].kind == PANEL_MAP)
            draw_maps(sheet, &panels->panel[k], layout.columns > 1, k == drawn - 1);
        else
            draw_curves(sheet, &panels->panel[k]);
    *error = sheet->error;
    return sheet->status;
}
