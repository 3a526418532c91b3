/* A sweep is a figure file that the command line writes, with a table of all its runs. */
#include "figures/sweep.h"

#include "case/text.h"
#include "case/words.h"
#include "figures/panel.h"
#include "run/files.h"
#include "run/ranks.h"
#include "studies/sweep_quantities.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* ---- The figure file ---- */

/* Leaves out a NULL value. */
static void add_key(settings *list, const char *section, const char *key, const char *value) {
    if (!value)
        return;
    list->items = report_resize(list->items, (size_t)list->count + 1, sizeof *list->items);
    list->items[list->count++] = (setting){.section = report_format("%s", section),
                                           report_format("%s", key),
                                           report_format("%s", value)};
}

static esbgk_status add_assignments(settings *list, const char *prefix, const char *const *given,
                                    esbgk_error *error) {
    for (; *given; given++) {
        const char *equals = strchr(*given, '=');
        if (!equals || !equals[1] || !memchr(*given, '.', (size_t)(equals - *given)))
            return esbgk_fail(error, ESBGK_BAD_INPUT, NULL, "--%s '%s': write SECTION.KEY=%s",
                              *prefix ? "vary" : "set", *given,
                              *prefix ? "A,B,C or SECTION.KEY=FIRST:LAST:COUNT[:log]" : "VALUE");
        char *key = report_format("%s%.*s", prefix, (int)(equals - *given), *given);
        add_key(list, "figure", text_lower(key), equals + 1);
        free(key);
    }
    return ESBGK_OK;
}

/* The name of a solid may have a hyphen, which a formula would take for a minus. */
static void add_panel(settings *list, const char *section, const char *quantity) {
    char *formula = report_format("%s", quantity ? quantity : "");
    if (after_prefix(formula, "solid.") && !strpbrk(formula, " +*/("))
        for (char *dash = formula; (dash = strchr(dash, '-'));)
            *dash = '_';
    add_key(list, section, "y", formula);
    free(formula);
}

static esbgk_status write_keys(const sweep_request *request, settings *list, esbgk_error *error) {
    if (!request->varied[0])
        return esbgk_fail(error, ESBGK_BAD_INPUT, NULL, "a sweep needs --vary SECTION.KEY=A,B,C");
    if (request->columns && !request->reference)
        return esbgk_fail(error, ESBGK_BAD_INPUT, NULL, "--columns needs --reference");
    add_key(list, "figure", "case", request->path);
    add_key(list, "figure", "tolerance", "none");
    add_key(list, "figure", "table", "none");
    add_key(list, "figure", "x_label", request->x_label);
    add_key(list, "data.reference", "file", request->reference);
    add_key(list, "data.reference", "label", request->reference ? request->label : NULL);
    add_key(list, "data.reference", "columns", request->columns);
    for (int k = 0; k == 0 || (request->quantities[0] && request->quantities[k]); k++) {
        char section[32];
        snprintf(section, sizeof section, "panel.%d", k);
        add_panel(list, section, request->quantities[k]);
        if (k > 0 && request->columns && !strchr(request->columns, '='))
            add_key(list, section, "overlay", "none");
    }
    esbgk_status status = add_assignments(list, "vary_", request->varied, error);
    return status ? status : add_assignments(list, "", request->overrides, error);
}

/* Models often lie on one line, so a lone panel of several gets their differences beside it. */
static void add_difference(const sweep_request *request, const panel_list *panels, settings *list) {
    const sweep_axis *models = panel_varied(panels->panel, "model.type");
    if (panels->count > 1 || !models || models == panels->panel->varied || models->count < 2)
        return;
    add_panel(list, "panel.difference", request->quantities[0]);
    add_key(list, "panel.difference", "difference", models->values[0]);
}

/* ---- The tables ---- */

char *sweep_series(const panel *shown, const curve *line) {
    const settings *keys = &((const figure_file *)shown->keys.sheet->subject->data)->own;
    const char *base = keys_text(&shown->keys, "difference", NULL);
    char *name = report_allocate(1, 1);
    if (line->kind == OF_RUNS) {
        const int first = (int)(line->last - shown->variants) + 1 - shown->varied->count;
        if (shown->varied_count == 1 ||
            (shown->varied_count == 2 && panel_varied(shown, "model.type") == &shown->varied[1]))
            report_append(&name, "%s", shown->variants[first].run->flow->config.model->label);
        else
            for (int v = 1; v < shown->varied_count; v++)
                report_append(&name, "%s%s = %s", v > 1 ? ", " : "", shown->varied[v].keys[0],
                              shown->varied[v].values[panel_choice(shown, first, v)]);
    } else {
        const char *path = settings_find(keys, "data.reference", "file")->value,
                   *slash = strrchr(path, '/');
        report_append(&name, "%s",
                      settings_find(keys, "data.reference", "label") ? line->label
                      : slash                                        ? slash + 1
                                                                     : path);
    }
    if (base)
        report_append(&name, ", against %s", base);
    return name;
}

/* A quantity is spelt as in runs.csv, whatever the command line or the formula made of it. */
static void add_heading(report_table *table, const panel *shown) {
    const quantity_list all = quantities_of(shown->variants->run->flow);
    const char *name = shown->y.formula.text;
    for (int k = 0; k < all.count; k++)
        name = words_equal(all.item[k].name, name) ? all.item[k].name : name;
    table_add(table, *shown->y.unit ? "%s (%s)" : "%s%s", name, shown->y.unit);
    quantities_free(all);
}

/* Begins the headings with the varied keys; `more` are to follow. */
static report_table *create_table(const panel *first, int more) {
    const size_t columns = (size_t)first->varied_count + (size_t)more;
    char *alignment = memset(report_allocate(columns + 1, 1), 'r', columns);
    report_table *table = table_create(alignment, NULL);
    free(alignment);
    for (int k = 0; k < first->varied_count; k++)
        table_add(table, "%s", first->varied[k].keys[0]);
    return table;
}

static void begin_row(report_table *table, const panel *first, int run) {
    for (int k = 0; k < first->varied_count; k++) {
        const sweep_axis *axis = &first->varied[k];
        const int index = panel_choice(first, run, k);
        char si[NUMBER_TEXT_SIZE];
        table_add(table, "%s",
                  axis->unit && axis->numbers ? number_format(axis->numbers[index], si)
                                              : axis->values[index]);
    }
}

static esbgk_status draw(figure_sheet *sheet, esbgk_error *error) {
    const panel_list *panels = sheet->state;
    const panel *first = panels->panel, *end = first + panels->count;
    end -= keys_find(&end[-1].keys, "difference") != NULL;
    const esbgk_status status = panels_draw(sheet, error);
    figure_say(sheet, "The case is %s", first->case_path);
    for (int k = 0; k < panels->keys.count; k++) {
        const setting *item = panels->keys.entry[k].item;
        if (strchr(item->key, '.') && !after_prefix(item->key, "vary_"))
            figure_say(sheet, ", %s=%s", item->key, item->value);
    }
    figure_say(sheet, ".");
    sheet->table = create_table(first, (int)(end - first));
    sheet->table_caption = "The runs of the sweep.";
    for (const panel *shown = first; shown < end; shown++)
        add_heading(sheet->table, shown);
    for (int run = 0; run < first->variant_count; run++) {
        begin_row(sheet->table, first, run);
        for (const panel *shown = first; shown < end; shown++)
            table_add(
                sheet->table, "%.6g",
                axis_shown(&shown->y, expression_value(&shown->y.formula,
                                                       (point){.variant = &shown->variants[run]})));
    }
    return status;
}

/* runs.csv: every quantity of every run, in full precision. A failed run has its cause. */
static void write_runs(FILE *out, const void *content) {
    const panel *first = content;
    const flow_case *flow = first->variants->run->flow;
    field_column columns[FIELD_MOST];
    for (int k = 0; k < first->variant_count; k++) /* the model with the most modes has them all */
        if (field_columns_of(first->variants[k].run->flow->config.model, columns) >
            field_columns_of(flow->config.model, columns))
            flow = first->variants[k].run->flow;
    const quantity_list all = quantities_of(flow);
    report_table *table = create_table(first, all.count + 2);
    for (int k = 0; k < all.count + 2; k++)
        table_add(table, "%s",
                  k < all.count    ? all.item[k].name
                  : k == all.count ? "directory"
                                   : "failure");
    for (int index = 0; index < first->variant_count; index++) {
        const study_run *run = first->variants[index].run;
        char text[NUMBER_TEXT_SIZE];
        begin_row(table, first, index);
        for (int k = 0; k < all.count; k++) {
            const double value = quantity_value(&all.item[k], run);
            table_add(table, "%s", isnan(value) ? "" : number_format(value, text));
        }
        table_add(table, "%s", run->directory);
        table_add(table, "%s",
                  !run->status          ? ""
                  : *run->error.message ? run->error.message
                                        : "not run");
    }
    table_write(out, TEXT_CSV, table);
    table_destroy(table);
    quantities_free(all);
}

/* ---- The whole ---- */

static bool same_fields(const study_run *a, const study_run *b) {
    const flow_fields *one = &a->result.fields, *other = &b->result.fields;
    if (a->status != ESBGK_OK || b->status != ESBGK_OK || one->cells[0] != other->cells[0] ||
        one->cells[1] != other->cells[1])
        return false;
    size_t cells = (size_t)one->cells[0] * (size_t)one->cells[1];
    return memcmp(one->state, other->state, cells * sizeof *one->state) == 0;
}

/* As when a preset is varied in a case that sets all its keys. */
static void warn_of_idle_keys(const panel *first, FILE *log) {
    for (int v = 0, stride = 1; v < first->varied_count; stride *= first->varied[v++].count) {
        bool idle = first->varied[v].count > 1;
        for (int k = 0; k < first->variant_count && idle; k++)
            idle = panel_choice(first, k, v) == 0 ||
                   same_fields(first->variants[k].run, first->variants[k - stride].run);
        if (idle)
            fprintf(log,
                    "warning: varying %s changes nothing: another key overrides it, or the case "
                    "does not use it\n",
                    first->varied[v].keys[0]);
    }
}

static esbgk_status publish_sweep(const figure *subject, const panel *first, study *runs,
                                  publish_options options, esbgk_error *error) {
    options.title = "Sweep";
    options.known = &subject;
    options.known_count = 1;
    const bool writes = ranks_index() == 0 && !options.estimate_only;
    /* Before the runs too, so that an older sweep's table does not outlast a crash. */
    esbgk_status status = ranks_agree(
        writes ? write_file(options.directory, "runs.csv", write_runs, first, error) : ESBGK_OK,
        error);
    if (status != ESBGK_OK)
        return status;
    status = publish_figures(runs, &options, error);
    if (writes && options.log)
        warn_of_idle_keys(first, options.log);
    if (writes && write_file(options.directory, "runs.csv", write_runs, first, error) != ESBGK_OK)
        status = ESBGK_FAILED;
    else if (writes && options.log)
        fprintf(options.log, "Table: %s/runs.csv\n", options.directory);
    return ranks_agree(status, error);
}

esbgk_status sweep_publish(study *runs, const sweep_request *request, publish_options options,
                           esbgk_error *error) {
    figure_file file = {
        {report_format("sweep"), request->path, panels_plan, draw, panels_free, &file},
        .own.name = report_format("sweep"),
        .is_sweep = true};
    figure_sheet trial = {&file.subject, .directory = options.directory, .runs = runs};
    trial.status = write_keys(request, &file.own, &trial.error);
    panels_plan(&trial);
    const panel_list *panels = trial.state;
    if (!trial.status && request->reference && !panels->panel->varied->numbers)
        keys_fail(&panels->keys, "", "--reference needs a key varied over numbers");
    *error = trial.error;
    esbgk_status status = ranks_agree(trial.status, error);
    if (status == ESBGK_OK) {
        add_difference(request, panels, &file.own); /* after which the trial's keys are stale */
        status = publish_sweep(&file.subject, panels->panel, runs, options, error);
    }
    panels_free(&trial);
    free(trial.used);
    figure_file_free(&file);
    return status;
}
