/* From the keys of a panel to its runs and axes. */
#include "figures/panel.h"

#include "case/text.h"
#include "case/words.h"
#include "studies/sweep_quantities.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char model_key[] = "model.type";

bool panel_is_of_sweep(const panel *shown) {
    return ((const figure_file *)shown->keys.sheet->subject->data)->is_sweep;
}

/* ---- What varies ---- */

const sweep_axis *panel_varied(const panel *shown, const char *key) {
    for (const sweep_axis *axis = shown->varied; axis < shown->varied + shown->varied_count; axis++)
        for (int k = 0; k < axis->key_count; k++)
            if (words_equal(axis->keys[k], key))
                return axis;
    return NULL;
}

double varied_value(const sweep_axis *varied, int choice) {
    return varied->numbers ? varied->numbers[choice] : choice;
}

int panel_choice(const panel *shown, int variant_index, int varied_index) {
    for (int k = 0; k < varied_index; k++)
        variant_index /= shown->varied[k].count;
    return variant_index % shown->varied[varied_index].count;
}

static void add_varied(panel *shown, const char *key, const char *names, const char *values) {
    char *text = report_format("%s=%s", names, values);
    sweep_axis axis;
    esbgk_error cause;
    if (sweep_axis_parse(text, &axis, &cause))
        keys_fail(&shown->keys, key, "%s",
                  cause.message + (panel_is_of_sweep(shown) ? 0 : strlen("--")));
    else if (axis.count > SWEEP_MAX_RUNS / shown->variant_count)
        keys_fail(&shown->keys, key, "a study has at most %d runs, not %ld or more", SWEEP_MAX_RUNS,
                  (long)axis.count * shown->variant_count);
    else
        shown->variant_count *= axis.count;
    FILE *log = shown->keys.sheet->log;
    if (log && axis.unit && axis.has_bare_values) /* "1,2,5 kPa" is 1 Pa, 2 Pa and 5 kPa */
        fprintf(log, "warning: some values of %s have a unit; those without one are SI (%s)\n",
                names, axis.unit);
    for (int k = 0; k < axis.key_count; k++)
        if (panel_varied(shown, axis.keys[k]))
            keys_fail(&shown->keys, key, "%s is varied twice", axis.keys[k]);
    shown->varied = report_resize(shown->varied, (size_t)shown->varied_count + 1, sizeof axis);
    shown->varied[shown->varied_count++] = axis;
    free(text);
}

/* The named model if --models leaves it in, else the first that will do. */
static const char *one_model(const key_list *keys, const char *name) {
    const bool polyatomic = keys_choice(keys, "needs", "internal-energy");
    for (int m = 0; models_named(name) && !models_is_chosen(models_named(name)) && models_at(m);
         m++)
        if (!polyatomic || models_at(m)->polyatomic)
            return models_at(m)->name;
    return name;
}

/* --models replaces the file's list, and --model-file adds to it, as does a last word "all". */
static void vary_models(panel *shown) {
    const char *one = keys_text(&shown->keys, "one_model", NULL);
    char *names = report_format("%s", one ? one_model(&shown->keys, one)
                                      : models_were_chosen()
                                          ? "all"
                                          : keys_text(&shown->keys, "vary_model.type", ""));
    char *comma = strrchr(names, ','), *last = comma ? comma + 1 : names;
    const bool all = strcmp(last + strspn(last, " "), "all") == 0;
    if (all)
        *(comma ? comma : names) = '\0';
    char *padded = report_format(",%s,", names);
    for (char *blank = padded; (blank = strchr(blank, ' '));)
        *blank = ',';
    for (int m = 0; !one && models_at(m); m++) {
        char *word = report_format(",%s,", models_at(m)->name);
        if ((all || models_origin(models_at(m))) && !strstr(padded, word))
            report_append(&names, "%s%s", *names ? "," : "", models_at(m)->name);
        free(word);
    }
    if (*names)
        add_varied(shown, "vary_model.type", model_key, names);
    free(padded);
    free(names);
}

static void read_varied(panel *shown) {
    shown->variant_count = 1;
    for (int k = 0; k < shown->keys.count; k++) {
        const setting *item = shown->keys.entry[k].item;
        const char *names = after_prefix(item->key, "vary_");
        if (names && *item->value && (panel_is_of_sweep(shown) || strcmp(names, model_key) != 0))
            add_varied(shown, item->key, names, item->value);
    }
    if (shown->has_runs && !panel_is_of_sweep(shown))
        vary_models(shown);
    if (shown->kind == PANEL_PARAMETER && shown->varied_count == 0)
        keys_fail(&shown->keys, "",
                  "a panel needs a line 'vary SECTION.KEY = A, B, C', or 'along' "
                  "for a profile, or 'colour' for a map");
    for (int k = 0; shown->kind == PANEL_PARAMETER && k < shown->varied_count; k++)
        if (shown->varied[k].numbers && shown->varied[k].count > 1) {
            const sweep_axis chosen = shown->varied[k]; /* the first one of numbers goes along x */
            memmove(shown->varied + 1, shown->varied, (size_t)k * sizeof chosen);
            shown->varied[0] = chosen;
            break;
        }
}

/* ---- The cases ---- */

/* The keys of the case whose names follow `prefix`, as lines. */
static void append_keys(const panel *shown, const char *prefix, const term_list *varied,
                        const esbgk_model *model, char **lines) {
    for (int k = 0; k < shown->keys.count; k++) {
        const setting *item = shown->keys.entry[k].item;
        const char *key = after_prefix(item->key, prefix);
        if (!key || !strchr(key, '.') || after_prefix(key, "vary_") ||
            after_prefix(key, "coarse_") || (!panel_is_of_sweep(shown) && !*item->value))
            continue;
        if (model && !models_has_vibration(model) &&
            strcmp(key, "gas.vibrational_temperature") == 0)
            continue;
        char *value = expression_fill(&shown->keys, item->key, item->value,
                                      (point){.given = varied}, KEY_DIGITS);
        report_append(lines, "%s=%s\n", key, value);
        free(value);
    }
}

static variant pose(const panel *shown, int index, const term_list *given,
                    const esbgk_model *model) {
    variant posed = {
        .request = {.text = shown->case_text,
                    .file = shown->case_path,
                    .default_model = panel_is_of_sweep(shown) ? models_first_loaded() : NULL}};
    char *lines = report_allocate(1, 1), *varied = report_allocate(1, 1);
    for (int k = 0; given && k < given->count; k++)
        terms_add(&posed.known, given->item[k].name, given->item[k].unit, given->item[k].value);
    for (int v = 0; v < shown->varied_count; v++) {
        const sweep_axis *axis = &shown->varied[v];
        const int choice = panel_choice(shown, index, v);
        for (char **key = axis->keys; key < axis->keys + axis->key_count; key++) {
            const char *unit = varied_unit(*key);
            terms_add(&posed.known, *key, unit ? unit : "1", varied_value(axis, choice));
            if (strcmp(*key, "time") != 0 && !words_equal(*key, model_key))
                report_append(&varied, "%s=%s\n", *key, axis->values[choice]);
        }
    }
    append_keys(shown, "", &posed.known, model, &lines);
    report_append(&lines, "%s", varied);
    for (int k = 0; given && k < given->count; k++)
        if (case_key_unit(given->item[k].name))
            report_append(&lines, "%s=%.17g\n", given->item[k].name, given->item[k].value);
    free(varied);
    posed.request.overrides = lines;
    return posed;
}

variant panel_pose(const panel *shown, const term_list *given) {
    return pose(shown, 0, given, NULL);
}

/* Half the cells, and a quarter fewer velocities, along each axis. */
static char *default_coarsening(const esbgk_config *config) {
    char *lines = NULL;
    for (int axis = 0; axis < 2; axis++)
        report_append(&lines, "domain.cells_%c=%d\nvelocity.points_%c=%d\n", "xy"[axis],
                      (config->cells[axis] + 1) / 2, "xy"[axis],
                      (int)fmax(4, 2 * floor(0.375 * config->velocity.points[axis])));
    return lines;
}

/* A coarser twin, by which the run is judged. The default one is left out if it is refused. */
static void add_coarse(const panel *shown, variant *fine, const study_case *request) {
    char *coarser = NULL;
    flow_case *flow = NULL, *coarse = NULL;
    append_keys(shown, "coarse_", &fine->known, NULL, &coarser);
    const bool given = coarser;
    if (!given && shown->drawn && !keys_find(&shown->keys, "error") &&
        strcmp(keys_text(&shown->keys, "tolerance", ""), "none") != 0 &&
        !study_read_case(request, NULL, NULL, &flow, NULL))
        coarser = default_coarsening(&flow->config);
    char *label = report_format("%s, coarser", request->label);
    char *lines = report_format("%s%s", request->overrides, coarser ? coarser : "");
    const study_case twin = {label, request->text, lines, .file = request->file, .quiet = true};
    if (given || (coarser && !study_read_case(&twin, NULL, NULL, &coarse, NULL))) {
        fine->coarse = report_allocate(1, sizeof *fine);
        *fine->coarse =
            (variant){.request = fine->request, .run = study_add(shown->keys.sheet->runs, &twin)};
        fine->coarse->request.overrides = report_format("%s", fine->request.overrides);
        const term *time = terms_find(&fine->known, "time");
        if (time)
            terms_add(&fine->coarse->known, time->name, time->unit, time->value);
    }
    case_free(flow);
    case_free(coarse);
    free(coarser);
    free(label);
    free(lines);
}

static char *run_label(const panel *shown, int index) {
    const char *slash = strrchr(shown->case_path, '/');
    char *label = report_format("%s", panel_is_of_sweep(shown) ? ""
                                      : slash                  ? slash + 1
                                                               : shown->case_path);
    for (int v = 0; v < shown->varied_count; v++)
        if (strcmp(shown->varied[v].keys[0], "time") != 0)
            report_append(&label, "%s%s = %s", *label ? ", " : "", shown->varied[v].keys[0],
                          shown->varied[v].values[panel_choice(shown, index, v)]);
    return label;
}

static void add_variant(panel *shown, int index) {
    figure_sheet *sheet = shown->keys.sheet;
    const sweep_axis *models = panel_varied(shown, model_key);
    const char *model =
        models ? models->values[panel_choice(shown, index, (int)(models - shown->varied))] : NULL;
    variant *made = &shown->variants[index];
    *made =
        pose(shown, index, NULL, model && !panel_is_of_sweep(shown) ? models_named(model) : NULL);
    if (shown->has_runs && !sheet->status) {
        study_case request = made->request;
        request.label = run_label(shown, index);
        request.overrides = report_format("%s%s%s\n", request.overrides, model ? "model.type=" : "",
                                          model ? model : "");
        add_coarse(shown, made, &request);
        made->run = figure_use(sheet, study_add(sheet->runs, &request));
        if (shown->kind == PANEL_PARAMETER && shown->drawn)
            figure_refine(sheet, made->run);
        free((char *)request.label);
        free((char *)request.overrides);
    }
    esbgk_error cause;
    if (!sheet->status && !variant_case(made, &cause))
        keys_fail(&shown->keys, "", "%s", cause.message);
    else if (!sheet->status && made->run && panel_varied(shown, "time") &&
             variant_snapshot(made) < 0)
        keys_fail(&shown->keys, "vary_time",
                  "the case has no snapshot at %g s; set output.snapshots",
                  terms_find(&made->known, "time")->value);
}

/* ---- The axes ---- */

/* Metres suit few domains, but a sweep is in SI throughout. */
static const char *default_unit(const panel *shown, const char *si) {
    const double *length = variant_case(shown->variants, NULL)->config.length;
    const double size =
        strcmp(si, "m") == 0 && !panel_is_of_sweep(shown) ? fmax(length[0], length[1]) : 1;
    return size < 1e-3 ? "um" : size < 1 ? "mm" : strcmp(si, "1") == 0 ? "" : si;
}

static panel_axis read_axis(const panel *shown, const char *key, const char *fallback) {
    const key_list *keys = &shown->keys;
    char label_key[16], unit_key[16], scale_key[16];
    snprintf(label_key, sizeof label_key, "%s_label", key);
    snprintf(unit_key, sizeof unit_key, "%s_unit", key);
    snprintf(scale_key, sizeof scale_key, "%s_axis", key);
    panel_axis axis = {expression_read(keys, key, keys_text(keys, key, fallback),
                                       panel_sample(shown, shown->variants)),
                       .shown = {1, 0}};
    axis.si = expression_unit(&axis.formula);
    axis.scale = (unsigned)keys_choice(keys, scale_key, "linear|log");
    const char *label = keys_text(keys, label_key, NULL);
    const char *unit = keys_text(keys, unit_key, NULL);
    esbgk_error cause;
    if (unit && !axis.si)
        keys_fail(keys, unit_key,
                  "this formula mixes units, and is drawn in SI; put its unit in %s", label_key);
    unit = unit                          ? unit
           : !axis.si                    ? (label ? "" : "SI units")
           : label && strchr(label, '(') ? ""
                                         : default_unit(shown, axis.si);
    if (axis.si && units_conversion(unit, axis.si, &axis.shown, &cause))
        keys_fail(keys, unit_key, "%s", cause.message);
    axis.name = label ? report_format("%s", label) : expression_label(&axis.formula);
    axis.unit = unit_label(unit);
    return axis;
}

char *axis_label(const panel_axis *axis) {
    return report_format(*axis->unit ? "%s (%s)" : "%s%s", axis->name, axis->unit);
}

double axis_shown(const panel_axis *axis, double value) {
    return (value - axis->shown.offset) / axis->shown.scale;
}

static void read_axes(panel *shown) {
    const flow_case *flow = variant_case(shown->variants, NULL);
    const char *x = shown->kind == PANEL_PARAMETER ? shown->varied->keys[0] : "x";
    if (shown->kind == PANEL_PROFILE &&
        !(x = profile_line(shown, flow, &(case_probe){0}, &(int){0}))) {
        keys_fail(&shown->keys, "along",
                  "give x, y, a side, solid.NAME or probe.NAME of the case; "
                  "a wall has values only at the end of the run");
        return;
    }
    if (shown->kind == PANEL_PROFILE && !keys_find(&shown->keys, "y"))
        keys_fail(&shown->keys, "", "a profile needs the key 'y', as in y = temperature");
    char *likeliest = quantity_likeliest(&flow->config), *plain = report_format("%s", x);
    for (char *dash = plain; (dash = strchr(dash, '-'));)
        *dash = '_';
    shown->x = read_axis(shown, "x", plain);
    shown->y = read_axis(shown, shown->kind == PANEL_MAP ? "colour" : "y", likeliest);
    free(likeliest);
    free(plain);
}

/* ---- The whole ---- */

void panel_read(panel *shown, key_list keys, bool has_runs) {
    *shown = (panel){keys,
                     keys_find(&keys, "colour")  ? PANEL_MAP
                     : keys_find(&keys, "along") ? PANEL_PROFILE
                                                 : PANEL_PARAMETER,
                     has_runs, .drawn = !after_prefix(keys.section, "table.")};
    shown->case_text = keys_read_file(&keys, "case", &shown->case_path);
    read_varied(shown);
    shown->variants = report_allocate((size_t)shown->variant_count, sizeof *shown->variants);
    for (int k = 0; k < shown->variant_count && !keys.sheet->status; k++)
        add_variant(shown, k);
    if (!keys.sheet->status)
        read_axes(shown);
}

void panel_free(panel *shown) {
    for (int k = 0; k < shown->varied_count; k++)
        sweep_axis_free(&shown->varied[k]);
    for (int k = 0; k < shown->variant_count; k++)
        variant_free(&shown->variants[k]);
    for (int k = 0; k < shown->curve_count; k++)
        curve_free(&shown->curves[k]);
    expression_free(&shown->x.formula);
    expression_free(&shown->y.formula);
    void *const arrays[] = {shown->keys.entry, shown->case_path, shown->case_text, shown->varied,
                            shown->variants,   shown->curves,    shown->x.name,    shown->x.unit,
                            shown->y.name,     shown->y.unit,    shown->remarks};
    for (size_t k = 0; k < sizeof arrays / sizeof *arrays; k++)
        free(arrays[k]);
}

void panels_plan(figure_sheet *sheet) {
    panel_list *panels = sheet->state = report_allocate(1, sizeof *panels);
    panels->keys = keys_of(sheet, "figure", NULL);
    if (!figure_file_section(sheet->subject->data, "panel.", 0))
        keys_fail(&panels->keys, "", "the file has no [panel.NAME] section with a key in it");
    const char *const kinds[] = {"panel.", "table."}, *section;
    for (int kind = 0; kind < 2; kind++)
        for (int k = 0; !sheet->status &&
                        (section = figure_file_section(sheet->subject->data, kinds[kind], k));
             k++) {
            panels->panel = report_resize(panels->panel, (size_t)panels->count + 1, sizeof(panel));
            panel_read(&panels->panel[panels->count++], keys_of(sheet, section, NULL), true);
        }
    if (!sheet->status)
        overlays_read(panels);
    if (!sheet->status)
        panels_check_drawing(panels);
}

void panels_free(figure_sheet *sheet) {
    panel_list *panels = sheet->state;
    for (int k = 0; k < panels->count; k++)
        panel_free(&panels->panel[k]);
    free(panels->panel);
    free(panels->keys.entry);
    free(panels);
}
