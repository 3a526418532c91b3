/* What lies over a panel's runs: tables of data, and lines of theory. A row of data gives values to
 * the names in the panel's own formulas, so it is converted just as the runs are. */
#include "case/columns.h"
#include "case/row.h"
#include "case/text.h"
#include "case/words.h"
#include "figures/panel.h"
#include "reports/embedded.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *name, *unit;
    table_column value, error;
} binding;

typedef struct {
    key_list keys;
    panel *shown;
    table_reading table;
    binding bound[4 * FORMULA_MAX_VARIABLES];
    int count;
    bool direct; /* the first two bindings are y and x themselves */
    esbgk_error cause;
} data_reading;

typedef struct {
    term_list symbols, dashes; /* by label */
} overlay_pens;

/* Sections of one label share a pen, and no others do: a dash that is taken gives way to the next,
 * so that each key of the legend has one meaning. */
static plot_series overlay_pen(const key_list *keys, bool data, const char *label,
                               overlay_pens *taken) {
    const int mark = keys_choice(keys, "mark", "points|line|dotted|dashed");
    if (mark == 1 || (data && !mark))
        return (plot_series){.mark = PLOT_POINTS,
                             .style = PLOT_REFERENCE,
                             .variant = terms_number(&taken->symbols, label, 1)};
    return (plot_series){.style = PLOT_REFERENCE,
                         .variant = terms_number(&taken->dashes, label, mark ? mark - 2 : 0)};
}

/* ---- Columns ---- */

/* A column is called by the name, by its last word, or by its symbol if it states a unit. */
static esbgk_status bind(data_reading *in, const char *name, const char *unit, bool by_last_word) {
    binding *made = &in->bound[in->count];
    for (int k = 0; k < in->count; k++)
        if (words_equal(in->bound[k].name, name))
            return ESBGK_OK;
    if (term_is_theory(name) || in->count == (int)(sizeof in->bound / sizeof *in->bound))
        return ESBGK_OK;
    const char *last = by_last_word && strchr(name, '.') ? strrchr(name, '.') + 1 : name;
    for (const binding *other = in->bound; other < made && !case_key_unit(name); other++)
        if (strchr(other->name, '.') && strcmp(strrchr(other->name, '.') + 1, last) == 0 &&
            !text_after_name(columns_label(&in->table, other->value.index), other->name) &&
            last != name) {
            *made = *other; /* heat_flux serves both left.heat_flux and right.heat_flux */
            in->bound[in->count++].name = name;
            return ESBGK_OK;
        }
    char *symbol = term_symbol(last, false, SUBSCRIPT_NO_SIDE), *plain = symbol;
    for (const char *c = symbol; *c; c++)
        if (!strchr("{}", *c))
            *plain++ = *c;
    *plain = '\0';
    *made = (binding){.name = name, .unit = unit};
    char *names = report_format("%s %s", name, last);
    esbgk_status status = columns_find(&in->table, names, unit, &made->value, &in->cause);
    if (!status && made->value.index < 0 && by_last_word && !strchr(symbol, ' ')) {
        if (columns_find(&in->table, symbol, unit, &made->value, NULL))
            made->value.index = -1;
        if (made->value.index >= 0 && !made->value.has_unit && strcmp(unit, "1") != 0) {
            in->table.used[made->value.index] = false;
            made->value.index = -1;
        }
    }
    if (!status && made->value.index >= 0 && !made->value.has_unit && strcmp(unit, "1") != 0)
        columns_note(&in->table, -1, "the column '%.80s' is taken for %s, in SI units",
                     columns_label(&in->table, made->value.index), name);
    made->error.index = -1;
    report_append(&names, " %s ", symbol); /* the blank stands for a column called only "error" */
    if (!status && terms_find(&in->shown->y.formula.names, name) && !case_key_unit(name))
        status = columns_find_uncertainty(&in->table, names, unit, &made->value, &made->error,
                                          &in->cause);
    in->count += made->value.index >= 0;
    free(names);
    free(symbol);
    return status;
}

static esbgk_status bind_names(data_reading *in) {
    const panel *shown = in->shown;
    const term_list *const lists[] = {&shown->y.formula.names, &shown->x.formula.names};
    esbgk_status status = ESBGK_OK;
    for (int axis = 0; axis < 2; axis++)
        for (const term *name = lists[axis]->item;
             !status && name < lists[axis]->item + lists[axis]->count; name++)
            status = bind(in, name->name, name->unit,
                          !case_key_unit(name->name) || panel_varied(shown, name->name));
    for (const sweep_axis *axis = shown->varied;
         !status && axis < shown->varied + shown->varied_count; axis++)
        if (axis->numbers && varied_unit(axis->keys[0]))
            status = bind(in, axis->keys[0], varied_unit(axis->keys[0]), true);
    return status;
}

static esbgk_status choose_columns(data_reading *in, const char *columns) {
    char *copy = report_format("%s", columns), *list = copy;
    const char *x = columns_next_entry(&list), *y = columns_next_entry(&list);
    const char *bars = columns_next_entry(&list);
    const panel *shown = in->shown;
    binding *up = in->bound, *along = up + 1;
    *up = (binding){"y", shown->y.si ? shown->y.si : "1", .error.index = -1};
    *along = (binding){"x", shown->x.si ? shown->x.si : "1", .error.index = -1};
    in->count = 2;
    const bool failed =
        !y || list ? esbgk_fail(&in->cause, ESBGK_BAD_INPUT, NULL,
                                "columns '%s': write X,Y or X,Y,ERROR", columns)
                   : columns_choose(&in->table, x, along->unit, NULL, &along->value, &in->cause) ||
                         columns_choose(&in->table, y, up->unit, NULL, &up->value, &in->cause) ||
                         (bars && columns_choose(&in->table, bars, up->unit, &up->value, &up->error,
                                                 &in->cause));
    free(copy);
    return failed ? ESBGK_BAD_INPUT : ESBGK_OK;
}

/* ---- Rows ---- */

/* The last curve if it has the row's values of the varied keys, else a new one. */
static curve *curve_for(panel *shown, int first, const term_list *given) {
    term_list setting = {0};
    for (int v = shown->kind == PANEL_PARAMETER; v < shown->varied_count; v++) {
        const term *value = terms_find(given, shown->varied[v].keys[0]);
        if (value)
            terms_add(&setting, value->name, value->unit, value->value);
    }
    curve *line = shown->curves + first;
    while (line < shown->curves + shown->curve_count &&
           !settings_match(&line->setting, &setting, NULL))
        line++;
    line = line < shown->curves + shown->curve_count ? line : panel_add_curve(shown);
    terms_free(&line->setting);
    line->setting = setting;
    return line;
}

/* A row stands for a case only if it gives every key that varies, the model apart. */
static bool fixes_case(const panel *shown, const term_list *given) {
    for (const sweep_axis *axis = shown->varied; axis < shown->varied + shown->varied_count; axis++)
        if (axis->count > 1 && !words_equal(axis->keys[0], "model.type") &&
            !terms_find(given, axis->keys[0]))
            return false;
    return true;
}

/* Each uncertainty moves its own name, and the changes add up. False if the row has no point. */
static bool add_point(data_reading *in, int first, term_list *given, const double *errors) {
    panel *shown = in->shown;
    variant posed = panel_pose(shown, given);
    const term *x = terms_find(given, "x"), *y = terms_find(given, "y");
    const double place[3] = {x ? x->value : NAN, y ? y->value : NAN, NAN};
    const point at = {.variant = fixes_case(shown, given) ? &posed : NULL,
                      shown->kind == PANEL_PROFILE ? place : NULL,
                      given};
    const double along = in->direct ? place[0] : expression_value(&shown->x.formula, at);
    const double value = in->direct ? place[1] : expression_value(&shown->y.formula, at);
    double error = in->direct ? errors[0] : 0;
    for (int k = 0; k < in->count && !in->direct; k++) {
        const double kept = given->item[k].value;
        given->item[k].value += errors[k];
        error += errors[k] > 0 ? fabs(expression_value(&shown->y.formula, at) - value) : 0;
        given->item[k].value = kept;
    }
    error += fabs(value) * keys_number(&in->keys, "uncertainty", "1", 0);
    if (isfinite(along + value))
        curve_add_point(curve_for(shown, first, given), along, value, error);
    variant_free(&posed);
    return isfinite(along + value);
}

static esbgk_status read_rows(data_reading *in) {
    const key_entry *filter = keys_find(&in->keys, "rows");
    const int first = in->shown->curve_count;
    row_tally empty = {0};
    bool failed = false;
    for (int row = 0; row < csv_rows(in->table.table) && !failed; row++) {
        bool selected = true;
        failed = filter && row_selected((table_row){filter->file, in->table.table, row},
                                        filter->item, &selected, &in->cause);
        term_list given = {0};
        double value = NAN, errors[sizeof in->bound / sizeof *in->bound] = {0};
        for (const binding *b = in->bound; b < in->bound + in->count && selected && !failed; b++) {
            failed = columns_optional_number(&in->table, row, &b->value, &value, &in->cause) ||
                     columns_uncertainty(&in->table, row, &b->error, value, &errors[given.count],
                                         &in->cause);
            terms_add(&given, b->name, b->unit, value);
        }
        if (selected && !failed && !add_point(in, first, &given, errors))
            columns_tally(&empty, row);
        terms_free(&given);
    }
    if (in->shown->curve_count > first)
        columns_note_rows(&in->table, &empty, "it has no value to draw");
    return failed ? ESBGK_BAD_INPUT : ESBGK_OK;
}

/* ---- Sections ---- */

static void name_curves(panel *shown, int first, const key_list *keys, bool data,
                        overlay_pens *pens) {
    const char *name = strchr(keys->section, '.') + 1, *label = keys_text(keys, "label", name);
    for (curve *line = shown->curves + first; line < shown->curves + shown->curve_count; line++) {
        line->kind = data ? OF_DATA : OF_LINE;
        line->name = report_format("%s", name);
        line->label = expression_fill(keys, "label", label, (point){0}, 4);
        if (!keys_find(keys, "label") && *name >= 'a' && *name <= 'z')
            *line->label += 'A' - 'a';
        line->pen = overlay_pen(keys, data, label, pens);
        line->last = NULL;
    }
}

/* 1 if the panel names the section, 0 if it names others, and -1 if it takes whatever fits. */
static int is_listed(const panel *shown, const char *section) {
    char *copy = report_format("%s", keys_text(&shown->keys, "overlay", "")), *list = copy;
    int listed = *copy || shown->kind == PANEL_MAP ? 0 : -1;
    for (const char *entry; (entry = columns_next_entry(&list));)
        listed = words_equal(entry, strchr(section, '.') + 1) ? 1 : listed;
    free(copy);
    return listed;
}

/* Marks in `used` the columns that the panel takes, and adds what is new to `notes`. */
static void lay_data(data_reading *in, const csv_table *table, bool *used, char **notes) {
    const char *columns = keys_text(&in->keys, "columns", NULL);
    in->direct = columns && !strchr(columns, '=');
    in->count = 0;
    bool failed = columns_open(&in->table, table, in->direct ? NULL : columns, &in->cause);
    in->table.takes_qualifiers = true;
    if (failed || (in->direct ? choose_columns(in, columns) : bind_names(in)) || read_rows(in))
        keys_fail(&in->keys, "", "%s", in->cause.message);
    for (int j = 0; j < csv_columns(table); j++)
        used[j] |= in->table.used[j];
    if (!strstr(*notes, in->table.notes))
        report_append(notes, "%s", in->table.notes);
    columns_close(&in->table, NULL);
}

static void report_unused(const data_reading *in, const csv_table *table, const bool *used,
                          char **notes) {
    table_reading all;
    columns_open(&all, table, NULL, NULL);
    memcpy(all.used, used, (size_t)csv_columns(table) * sizeof *used);
    *all.notes = '\0';
    columns_close(&all, notes);
    const figure_sheet *sheet = in->keys.sheet;
    if (sheet->log && !sheet->status && !embedded_find(csv_name(table)))
        for (const char *line = *notes; *line; line = strchr(line, '\n') + 1)
            fprintf(sheet->log, "warning: %.*s\n", (int)strcspn(line, "\n"), line);
}

static void read_data(panel_list *panels, const char *section, overlay_pens *pens) {
    data_reading in = {.keys = keys_of(panels->keys.sheet, section, NULL)};
    char *path, *text = keys_read_file(&in.keys, "file", &path), *notes = report_allocate(1, 1);
    char header[CSV_DESCRIPTION_SIZE];
    csv_table *table = NULL;
    if (text && csv_parse(path, text, strlen(text), &table, &in.cause))
        keys_fail(&in.keys, "file", "%s", in.cause.message);
    if (table && figure_overwrites(in.keys.sheet, path))
        keys_fail(&in.keys, "file", "the figure's own data would replace %s; rename one", path);
    bool *used = report_allocate(table ? (size_t)csv_columns(table) : 1, sizeof *used),
         laid = false;
    for (in.shown = panels->panel; table && in.shown < panels->panel + panels->count; in.shown++) {
        const int first = in.shown->curve_count, listed = is_listed(in.shown, section);
        if (listed && !in.keys.sheet->status)
            lay_data(&in, table, used, &notes);
        name_curves(in.shown, first, &in.keys, true, pens);
        laid |= in.shown->curve_count > first;
        if (in.shown->curve_count == first &&
            (listed > 0 || (!laid && in.shown == panels->panel + panels->count - 1)))
            keys_fail(
                &in.keys, "file", "no row of %s gives both %s and %s; name its columns with %s; %s",
                path, in.shown->x.formula.text, in.shown->y.formula.text,
                ((const figure_file *)in.keys.sheet->subject->data)->is_sweep ? "--columns X,Y"
                                                                              : "the key 'columns'",
                csv_describe(table, header));
    }
    if (table)
        report_unused(&in, table, used, &notes);
    csv_free(table);
    free(used);
    free(notes);
    free(text);
    free(path);
    free(in.keys.entry);
}

/* A line is the panel itself with some keys replaced, and without runs. */
static void read_line(panel *shown, const char *section, overlay_pens *pens) {
    panel line;
    panel_read(&line, keys_of(shown->keys.sheet, section, &shown->keys), false);
    if (!shown->keys.sheet->status)
        panel_trace(&line);
    const int first = shown->curve_count;
    for (curve *made = line.curves; made < line.curves + line.curve_count; made++) {
        if (!isfinite(made->y[made->count / 2]))
            keys_fail(&line.keys, "y",
                      "a line makes no run, so its formula must do without results");
        *panel_add_curve(shown) = *made;
    }
    line.curve_count = 0;
    name_curves(shown, first, &line.keys, false, pens);
    panel_free(&line);
}

static bool has_section(const panel *shown, const char *kind, const char *name) {
    const char *section;
    for (int k = 0; (section = figure_file_section(shown->keys.sheet->subject->data, kind, k)); k++)
        if (words_equal(section + strlen(kind), name))
            return true;
    return false;
}

static void check_overlay(const panel *shown) {
    char *copy = report_format("%s", keys_text(&shown->keys, "overlay", "none")), *list = copy;
    for (const char *entry; (entry = columns_next_entry(&list));) {
        const bool found = has_section(shown, "data.", entry) || has_section(shown, "line.", entry);
        if (strcmp(entry, "none") != 0 && (!found || shown->kind == PANEL_MAP))
            keys_fail(&shown->keys, "overlay",
                      shown->kind == PANEL_MAP ? "a map takes no overlay, such as '%s'"
                                               : "there is no data or line called '%s'",
                      entry);
    }
    free(copy);
}

void overlays_read(panel_list *panels) {
    const figure_sheet *sheet = panels->keys.sheet;
    const char *section;
    overlay_pens pens = {0};
    for (int k = 0; k < panels->count; k++)
        check_overlay(&panels->panel[k]);
    for (int k = 0;
         !sheet->status && (section = figure_file_section(sheet->subject->data, "data.", k)); k++)
        read_data(panels, section, &pens);
    for (panel *shown = panels->panel; shown < panels->panel + panels->count; shown++) {
        for (int k = 0;
             !sheet->status && (section = figure_file_section(sheet->subject->data, "line.", k));
             k++)
            if (is_listed(shown, section))
                read_line(shown, section, &pens);
    }
    terms_free(&pens.symbols);
    terms_free(&pens.dashes);
}
