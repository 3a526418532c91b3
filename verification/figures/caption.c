/* The caption and the table of a figure file. */
#include "case/columns.h"
#include "case/text.h"
#include "figures/panel.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The change on the coarser grid beyond which a figure is under-resolved. At second order it is
 * three times the error, which then hides behind the width of a line. */
static const double default_tolerance = 0.02;

static double extreme(const panel *shown, const curve *line, double sign) {
    double most = NAN;
    for (int k = 0; k < line->count; k++)
        most = fmax(most, sign * axis_shown(&shown->y, line->y[k]));
    return sign * most;
}

/* The key's text for the panel's last run, with {largest} and {error} beside the usual names. */
static char *filled(const panel *shown, const char *key, const char *fallback, double error) {
    term own[] = {{"largest", "1", 0}, {"error", "1", error}};
    for (const curve *line = shown->curves; line < shown->curves + shown->curve_count; line++)
        if (line->kind == OF_RUNS)
            own->value = fmax(own->value, fmax(extreme(shown, line, 1), -extreme(shown, line, -1)));
    const point at = {.variant = &shown->variants[shown->variant_count - 1],
                      .given = &(term_list){own, 2}};
    return expression_fill(&shown->keys, key, keys_text(&shown->keys, key, fallback), at, 2);
}

static double tolerance_of(const panel *shown) {
    return strcmp(keys_text(&shown->keys, "tolerance", ""), "none") == 0
               ? NAN
               : keys_number(&shown->keys, "tolerance", "1", default_tolerance);
}

enum { TABLE_VALUES = 1, TABLE_LOWEST, TABLE_HIGHEST, TABLE_RMS, TABLE_NONE };

static int table_kind(const panel *shown) {
    const int said = keys_choice(&shown->keys, "table", "values|lowest|highest|rms|none");
    if (said == TABLE_VALUES && shown->kind == PANEL_MAP)
        keys_fail(&shown->keys, "table", "a map has its values in the figure's CSV file");
    return said ? said : shown->kind == PANEL_PARAMETER ? TABLE_VALUES : TABLE_NONE;
}

/* The texts that place a value in the table: those that begin its row, and its column's heading. */
static const char *const table_keys[][2] = {{"table_row", "{quantity}, {case}"},
                                            {"table_column", "{curve}"},
                                            {"table_bars", "{curve}, uncertainty"}};
enum { PLACE_ROW, PLACE_COLUMN, PLACE_BARS, PLACES };

static const char *place_text(const panel *shown, int place) {
    return keys_text(&shown->keys, table_keys[place][0], table_keys[place][1]);
}

/* Each cell of a row ends in a line end. Free the text. */
static char *place_in_table(const panel *shown, int place, point at) {
    enum { DIGITS = 5 };
    const char *key = table_keys[place][0];
    if (place != PLACE_ROW)
        return expression_fill(&shown->keys, key, place_text(shown, place), at, DIGITS);
    char *copy = report_format("%s", place_text(shown, place)), *list = copy, *row = NULL;
    for (const char *entry; (entry = columns_next_entry(&list));) {
        char *cell = expression_fill(&shown->keys, key, entry, at, DIGITS);
        report_append(&row, "%s\n", cell);
        free(cell);
    }
    free(copy);
    return row;
}

static int count_entries(const char *text) {
    char *copy = report_format("%s", text), *list = copy;
    int count = 0;
    while (columns_next_entry(&list))
        count++;
    free(copy);
    return count;
}

static void check_table(const panel_list *panels, const panel *shown) {
    static const char *const words[] = {"quantity", "", "case", "", "curve", "", NULL};
    const panel *first = panels->panel;
    if (table_kind(shown) == TABLE_NONE)
        return;
    while (table_kind(first) == TABLE_NONE)
        first++;
    const term_list x = {&(term){"x", "1", NAN}, table_kind(shown) == TABLE_VALUES};
    for (int place = 0; place < PLACES; place++)
        free(place_in_table(shown, place, (point){.variant = shown->variants, .given = &x, words}));
    const int cells = count_entries(place_text(shown, PLACE_ROW));
    const char *headings = keys_text(&panels->keys, "table_headings", NULL);
    if (cells != count_entries(place_text(first, PLACE_ROW)))
        keys_fail(&shown->keys, "table_row",
                  "every row of the table must begin with equally many cells");
    if (headings ? count_entries(headings) < cells : keys_find(&shown->keys, "table_row") != NULL)
        keys_fail(&shown->keys, headings ? "table_headings" : "table_row",
                  "table_headings must give a heading for each of the %d cells that begin a row",
                  cells);
}

void panel_check_words(const panel_list *panels, const panel *shown) {
    static const char *const texts[] = {"title", "legend", "description", "caption", "error_text"};
    for (size_t k = 0; k < sizeof texts / sizeof *texts; k++)
        free(filled(shown, texts[k], "", NAN));
    expression error =
        expression_read(&shown->keys, "error", keys_text(&shown->keys, "error", "0"),
                        (point){.variant = shown->variants, .place = (double[3]){0}});
    expression_free(&error);
    keys_number(&shown->keys, "error_x", "m", 0);
    keys_choice(&shown->keys, "judged", "all|last");
    tolerance_of(shown);
    check_table(panels, shown);
}

/* ---- The caption ---- */

static void say_letters(figure_sheet *sheet, const panel_list *panels, const panel *first,
                        const panel *end) {
    int before = 0, own = 0, all = 0;
    for (const panel *shown = panels->panel; shown < panels->panel + panels->count; shown++) {
        before += shown < first ? panel_letters(shown) : 0;
        own += shown >= first && shown < end ? panel_letters(shown) : 0;
        all += panel_letters(shown);
    }
    if (own < all)
        figure_say(sheet, own > 1 ? "(%c–%c) " : "(%c) ", 'a' + before % 26,
                   'a' + (before + own - 1) % 26);
}

static void describe_panel(figure_sheet *sheet, const panel *shown) {
    const char *along = keys_text(&shown->keys, "along", ""), *dot = strchr(along, '.');
    const int arrows = keys_choice(&shown->keys, "arrows", "direction|velocity");
    if (keys_find(&shown->keys, "difference")) {
        char *quantity = expression_label(&shown->y.formula);
        figure_say(sheet, "%s: ", quantity);
        free(quantity);
    }
    figure_say(sheet, shown->kind == PANEL_MAP ? "%s" : "%s against %s", shown->y.name,
               shown->x.name);
    if (shown->kind == PANEL_PROFILE && dot)
        figure_say(sheet, ", along the %.*s %s", (int)(dot - along), along, dot + 1);
    else if (shown->kind == PANEL_PROFILE && strlen(along) > 1)
        figure_say(sheet, ", along the %s side", along);
    if (shown->kind == PANEL_MAP && arrows)
        figure_say(sheet, ", with arrows for the %s",
                   arrows == 1 ? "flow's direction" : "velocity");
    figure_say(sheet, ". ");
}

static void say_panel(figure_sheet *sheet, const panel_list *panels, const panel *shown) {
    char *text = filled(shown, "caption", "", NAN);
    if (*text || !keys_find(&panels->keys, "description"))
        say_letters(sheet, panels, shown, shown + 1);
    if (*text)
        figure_say(sheet, "%s ", text);
    else if (!keys_find(&panels->keys, "description"))
        describe_panel(sheet, shown);
    free(text);
    int beyond = 0, interpolated = 0;
    for (const curve *line = shown->curves; line < shown->curves + shown->curve_count; line++)
        for (int k = 0;
             keys_find(&shown->keys, "difference") && shown->kind != PANEL_MAP && k < line->count;
             k++) {
            beyond += isnan(line->y[k]);
            interpolated |= line->kind == OF_DATA && shown->kind == PANEL_PARAMETER;
        }
    figure_say(sheet, "%s", shown->remarks ? shown->remarks : "");
    if (interpolated)
        figure_say(sheet, "The runs are interpolated to the points of the data. ");
    if (beyond)
        figure_say(sheet, "Points that lie beyond the other curve have no difference. ");
}

static const esbgk_config *last_config(const panel *shown) {
    return &shown->variants[shown->variant_count - 1].run->flow->config;
}

/* One statement for the panels from `first` on that share their cells. Returns the next panel. */
static const panel *say_resolution(figure_sheet *sheet, const panel_list *panels,
                                   const panel *first) {
    const esbgk_config *config = last_config(first);
    const panel *end = first;
    double error = 0;
    bool varies = false, reversed = false, supersonic = false;
    for (; end < panels->panel + panels->count && end->drawn &&
           last_config(end)->cells[0] == config->cells[0] &&
           (end == first || tolerance_of(end) == tolerance_of(first) || isnan(tolerance_of(end)));
         end++) {
        error = isnan(tolerance_of(end)) ? error : figure_worse(error, end->error);
        for (const variant *of = end->variants; of < end->variants + end->variant_count; of++) {
            const esbgk_config *own = &of->run->flow->config;
            varies |= memcmp(own->cells, config->cells, sizeof own->cells) != 0 ||
                      own->order != config->order ||
                      memcmp(own->velocity.points, config->velocity.points,
                             sizeof own->velocity.points) != 0;
            for (int side = 0; side < ESBGK_SIDES; side++) {
                reversed |= of->run->result.flux[side].reversed_faces > 0;
                supersonic |= of->run->result.flux[side].supersonic_faces > 0;
            }
        }
    }
    say_letters(sheet, panels, first, end);
    figure_say(sheet, "%s", varies ? "The resolution varies; that of the last run follows. " : "");
    figure_say_resolution(sheet, first->variants[first->variant_count - 1].run);
    if (!isnan(tolerance_of(first))) {
        char *text = filled(first, "error_text",
                            keys_find(&first->keys, "error")
                                ? "the error is at most {error}."
                                : "a coarser grid changes the values by up to {100 * error}%.",
                            error);
        figure_judge(sheet, error, tolerance_of(first));
        figure_say(
            sheet, "%s ",
            isnan(error)
                ? "the error is unknown, as what it is measured against failed or was refused."
                : text);
        free(text);
    }
    figure_say(sheet, "%s%s", reversed ? "Gas flows back in at an outlet. " : "",
               supersonic ? "An outlet is partly supersonic, where its pressure does not hold. "
                          : "");
    return end;
}

void panels_caption(figure_sheet *sheet, const panel_list *panels) {
    const panel *end = panels->panel + panels->count;
    char *description = filled(panels->panel, "description", "", NAN);
    figure_say(sheet, "%s%s", description, *description ? " " : "");
    free(description);
    for (const panel *shown = panels->panel; shown < end && shown->drawn; shown++)
        say_panel(sheet, panels, shown);
    if (panels->panel->kind == PANEL_PARAMETER)
        figure_say_error_bars(sheet);
    for (const panel *shown = panels->panel; shown < end && shown->drawn;)
        shown = say_resolution(sheet, panels, shown);
}

/* ---- The table ---- */

typedef struct {
    term_list rows, columns; /* a row's name is the cells that begin it */
    term_list cells;         /* named by their row and then their column */
} table_draft;

/* The rows of one quantity stay in the order of `x`. */
static void put(table_draft *draft, const char *row, double x, const char *column, double value) {
    term_list *rows = &draft->rows;
    if (!terms_find(rows, row)) {
        terms_add(rows, row, "", x);
        const term added = rows->item[rows->count - 1];
        term *at = &rows->item[rows->count - 1];
        for (; at > rows->item && at[-1].value > x &&
               strncmp(at[-1].name, row, strcspn(row, "\n") + 1) == 0;
             at--)
            *at = at[-1];
        *at = added;
    }
    if (!terms_find(&draft->columns, column))
        terms_add(&draft->columns, column, "", draft->columns.count);
    char *name = report_format("%s%s", row, column);
    terms_add(&draft->cells, name, "", value);
    free(name);
}

static double root_mean_square(const double *values, int count) {
    double sum = 0;
    for (int k = 0; k < count; k++)
        sum += values[k] * values[k];
    return sqrt(sum / count);
}

static void tabulate_curve(table_draft *draft, const panel *shown, const curve *line, int kind) {
    static const char *const prefixes[] = {"", "", "Lowest ", "Highest ", "R.m.s. "};
    const char *split = keys_text(&shown->keys, "split", NULL),
               *title = keys_text(&shown->keys, "title", "{");
    const bool titled = !strchr(title, '{'), map = shown->kind == PANEL_MAP;
    const bool values = kind == TABLE_VALUES;
    const bool is_zero = line->kind == OF_DATA && keys_find(&shown->keys, "difference") &&
                         root_mean_square(line->y, line->count) == 0;
    const double scale = shown->y.shown.scale, noise = root_mean_square(line->error, line->count);
    const bool has_bars = noise > 0 && (values || kind == TABLE_RMS) &&
                          strcmp(place_text(shown, PLACE_BARS), "none") != 0;
    const bool by_x = values && !split && !strstr(place_text(shown, PLACE_ROW), "{curve}");
    char *label = axis_label(&shown->y), *family = curve_family(shown, line, split, map);
    char *quantity =
        report_format("%s%s%s%s", prefixes[kind], label, titled ? ", " : "", titled ? title : "");
    for (int k = 0; k < (values ? line->count : 1); k++) {
        char *where = report_format("%s", !values || split ? family : ""), *place[PLACES];
        if (values)
            report_append(&where, "%s%.5g", split ? ", " : "", axis_shown(&shown->x, line->x[k]));
        term_list given = {0};
        terms_add(&given, "x", "1", line->x[k]);
        for (const term *own = line->setting.item; own < line->setting.item + line->setting.count;
             own++)
            terms_add(&given, own->name, own->unit, own->value);
        const char *const words[] = {
            "quantity", quantity, "case",
            where,      "curve",  map ? line->last->run->flow->config.model->label : line->label,
            NULL};
        for (int p = 0; p < PLACES; p++)
            place[p] = place_in_table(shown, p,
                                      (point){.variant = line->last ? line->last : shown->variants,
                                              .given = &given,
                                              words});
        if (!is_zero)
            put(draft, place[PLACE_ROW], by_x ? line->x[k] : 0, place[PLACE_COLUMN],
                values              ? axis_shown(&shown->y, line->y[k])
                : kind == TABLE_RMS ? root_mean_square(line->y, line->count) / scale
                                    : extreme(shown, line, kind == TABLE_LOWEST ? -1 : 1));
        if (has_bars)
            put(draft, place[PLACE_ROW], by_x ? line->x[k] : 0, place[PLACE_BARS],
                (values ? line->error[k] : noise) / scale);
        for (int p = 0; p < PLACES; p++)
            free(place[p]);
        terms_free(&given);
        free(where);
    }
    free(quantity);
    free(label);
    free(family);
}

/* Adds the headings that the file gives. Each has the index of its column in the draft as its
 * value, or -1 if it is one of the `leading` cells. */
static void read_headings(const key_list *keys, const table_draft *draft, int leading,
                          term_list *headings) {
    const char *key = "table_headings";
    char *copy = expression_fill(keys, key, keys_text(keys, key, ""), (point){0}, 4), *list = copy;
    for (char *entry; (entry = columns_next_entry(&list));) {
        char *equals = headings->count < leading ? NULL : strchr(entry, '=');
        if (equals)
            *equals = '\0';
        const char *name = equals ? text_trim(equals + 1) : entry;
        const term *column = terms_find(&draft->columns, name);
        if (headings->count < leading || column)
            terms_add(headings, text_trim(entry), "",
                      headings->count < leading ? -1 : column->value);
        else if (keys->sheet->log && !models_were_chosen())
            fprintf(keys->sheet->log, "warning: %s: table_headings: the table has no column '%s'\n",
                    keys->sheet->subject->name, name);
    }
    free(copy);
}

/* `first` is the first panel that is tabulated. */
static term_list headings_of(const panel_list *panels, const panel *first,
                             const table_draft *draft) {
    term_list headings = {0};
    if (keys_find(&panels->keys, "table_headings")) {
        read_headings(&panels->keys, draft, count_entries(place_text(first, PLACE_ROW)), &headings);
    } else {
        char *x = axis_label(&first->x);
        terms_add(&headings, "Quantity", "", -1);
        terms_add(&headings, table_kind(first) == TABLE_VALUES ? x : "Case", "", -1);
        free(x);
    }
    for (int column = 0; column < draft->columns.count; column++) {
        bool named = false;
        for (int k = 0; k < headings.count; k++)
            named |= headings.item[k].value == column;
        if (!named)
            terms_add(&headings, draft->columns.item[column].name, "", column);
    }
    return headings;
}

static report_table *write_table(const table_draft *draft, const term_list *headings) {
    char *alignment =
        memset(report_allocate((size_t)headings->count + 1, 1), 'r', (size_t)headings->count);
    const char *text = draft->rows.item->name;
    for (int k = 0; *text; k++, text = strchr(text, '\n') + 1)
        alignment[k] = isdigit((unsigned char)*text) || *text == '-' ? 'r' : 'l';
    report_table *table = table_create(alignment, NULL);
    free(alignment);
    for (int k = 0; k < headings->count; k++)
        table_add(table, "%s", headings->item[k].name);
    for (const term *row = draft->rows.item; row < draft->rows.item + draft->rows.count; row++) {
        const term *heading = headings->item;
        for (text = row->name; *text; heading++, text = strchr(text, '\n') + 1)
            table_add(table, "%.*s", (int)strcspn(text, "\n"), text);
        for (; heading < headings->item + headings->count; heading++) {
            char *name =
                report_format("%s%s", row->name, draft->columns.item[(int)heading->value].name);
            const term *cell = terms_find(&draft->cells, name);
            free(name);
            if (!cell || !isfinite(cell->value))
                table_add(table, "%s", "");
            else /* a count of steps stays whole */
                table_add(table,
                          fabs(cell->value) >= 1e4 && fabs(cell->value) < 1e9 ? "%.0f" : "%.5g",
                          cell->value);
        }
    }
    return table;
}

void panels_tabulate(figure_sheet *sheet, const panel_list *panels) {
    table_draft draft = {0};
    const panel *first = NULL;
    for (const panel *shown = panels->panel; shown < panels->panel + panels->count; shown++) {
        const int kind = table_kind(shown);
        for (const curve *line = shown->curves; line < shown->curves + shown->curve_count; line++)
            if (kind != TABLE_NONE && line->kind != OF_LINE && line->count > 0) {
                tabulate_curve(&draft, shown, line, kind);
                first = first ? first : shown;
            }
    }
    if (draft.rows.count > 0) {
        term_list headings = headings_of(panels, first, &draft);
        sheet->table = write_table(&draft, &headings);
        terms_free(&headings);
    }
    sheet->table_caption = keys_text(&panels->keys, "table_caption", "The values of the figure.");
    terms_free(&draft.rows);
    terms_free(&draft.columns);
    terms_free(&draft.cells);
}
