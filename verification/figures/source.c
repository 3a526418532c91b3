#include "figures/source.h"

#include "case/csv.h"
#include "case/text.h"
#include "case/units.h"
#include "case/words.h"
#include "figures/panel.h"
#include "reports/embedded.h"

#include <stdlib.h>
#include <string.h>

enum { FIGURE_FORMAT_VERSION = 1, MOST_ANCESTORS = 16 };

const char *after_prefix(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

/* ---- Reading ---- */

static const char *const panel_keys[] = {
    "like",         "case",      "one_model", "needs",        "vary_time",
    "along",        "split",     "overlay",   "difference",   "relative",
    "arrows",       "title",     "legend",    "names",        "mark",
    "caption",      "table",     "judged",    "error",        "error_x",
    "error_text",   "tolerance", "x",         "x_label",      "x_unit",
    "x_axis",       "x_range",   "y",         "y_label",      "y_unit",
    "y_axis",       "y_range",   "colour",    "colour_label", "colour_unit",
    "colour_range", "label",     "table_row", "table_column", "table_bars",
    NULL,
};
static const char *const figure_keys[] = {
    "format_version", "include",        "heading", "description",
    "table_caption",  "columns",        "width",   "panel_height",
    "animate",        "table_headings", NULL};
static const char *const data_keys[] = {"like", "file",    "label",       "mark",
                                        "rows", "columns", "uncertainty", NULL};

static esbgk_status check_key(const settings *list, const setting *item, esbgk_error *error) {
    const bool whole = strcmp(item->section, "figure") == 0;
    const bool data = after_prefix(item->section, "data.");
    const char *known[64];
    int count = 0;
    for (const char *const *key = data ? data_keys : panel_keys; *key; key++)
        known[count++] = *key;
    for (const char *const *key = figure_keys; whole && *key; key++)
        known[count++] = *key;
    bool found = !data && strchr(item->key, '.'); /* the case's reader checks those */
    for (int k = 0; k < count; k++)
        found |= strcmp(known[k], item->key) == 0;
    const char *nearest = words_nearest(item->key, known, count);
    return found ? ESBGK_OK
                 : settings_fail(list, item, error, "unknown key%s%s%s",
                                 nearest ? "; did you mean '" : "", nearest ? nearest : "",
                                 nearest ? "'?" : "");
}

static bool is_section(const char *section) {
    static const char *const kinds[] = {"case.", "panel.", "table.", "data.", "line."};
    const char *preset = after_prefix(section, "figure");
    for (size_t k = 0; k < sizeof kinds / sizeof *kinds && !preset; k++)
        if (after_prefix(section, kinds[k]))
            preset = section + strlen(kinds[k]) + strcspn(section + strlen(kinds[k]), ".");
    for (int k = 0; preset && *preset == '.' && k < PRESETS; k++)
        if (strcmp(preset + 1, preset_names[k]) == 0)
            return true;
    return preset && !*preset;
}

/* The paths of the repository's examples and data are built in. Free the text. */
static esbgk_status read_text(const char *path, char **text, esbgk_error *error) {
    const embedded_file *file = embedded_find(path);
    return file ? text_decode(path, file->text, file->size, CSV_MAX_BYTES, text, error)
                : text_read(path, CSV_MAX_BYTES, text, error);
}

static char *path_of(const settings *list, const setting *item) {
    return embedded_find(item->value) ? report_format("%s", item->value)
                                      : settings_path(list, item);
}

static esbgk_status read_settings(const char *path, settings *list, esbgk_error *error) {
    char *text = NULL;
    esbgk_status status = read_text(path, &text, error);
    if (!status)
        status = settings_parse(path, text, strlen(text), list, error);
    free(text);
    const setting *version = settings_find(list, "figure", "format_version");
    if (!status && (!version || strtod(version->value, NULL) != FIGURE_FORMAT_VERSION))
        return settings_fail(list, version, error,
                             "this program reads figure files that have format_version = %d under "
                             "[figure]; esbgk init --figure writes one",
                             FIGURE_FORMAT_VERSION);
    for (int k = 0; k < list->count && !status; k++)
        status = is_section(list->items[k].section)
                     ? check_key(list, &list->items[k], error)
                     : settings_fail(list, &list->items[k], error,
                                     "the sections are [figure], [case.NAME], [panel.NAME], "
                                     "[table.NAME], [data.NAME] and [line.NAME], and each may end "
                                     "in a preset, as [figure.standard]");
    return status;
}

esbgk_status figure_file_read(const char *path, figure_file *file, esbgk_error *error) {
    const char *base = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    char *name = report_format("%.*s", (int)strcspn(base, "."), base);
    *file = (figure_file){.subject = {name, name, panels_plan, panels_draw, panels_free, file}};
    esbgk_status status = read_settings(path, &file->own, error);
    if (!status && (!words_is_name(name, "-_") || strcmp(name, "figures") == 0))
        return settings_fail(&file->own, NULL, error,
                             "a figure is named after its file: use at most 32 letters, digits, "
                             "'-' and '_', and not the word 'figures'");
    const setting *heading = settings_find(&file->own, "figure", "heading");
    const setting *include = settings_find(&file->own, "figure", "include");
    file->subject.title = heading ? heading->value : name;
    char *other = include ? path_of(&file->own, include) : NULL;
    if (!status && other)
        status = read_settings(other, &file->included, error);
    free(other);
    return status;
}

void figure_file_free(figure_file *file) {
    free((char *)file->subject.name);
    settings_free(&file->own);
    settings_free(&file->included);
}

const char *figure_file_section(const figure_file *file, const char *kind, int index) {
    for (const setting *item = file->own.items; item < file->own.items + file->own.count; item++) {
        const setting *first = file->own.items;
        while (strcmp(first->section, item->section) != 0)
            first++;
        const char *name = after_prefix(item->section, kind);
        if (first == item && name && !strchr(name + 1, '.') && index-- == 0)
            return item->section;
    }
    return NULL;
}

/* ---- Inheriting ---- */

/* "vary KEY" and "KEY" replace each other. */
static const char *identity(const setting *item) {
    return after_prefix(item->key, "vary_") ? after_prefix(item->key, "vary_") : item->key;
}

static void inherit(key_list *keys, int nearer, key_entry entry) {
    for (int k = 0; k < nearer; k++)
        if (strcmp(identity(keys->entry[k].item), identity(entry.item)) == 0)
            return;
    keys->entry = report_resize(keys->entry, (size_t)keys->count + 1, sizeof entry);
    keys->entry[keys->count++] = entry;
}

/* Returns whether there is such a section. */
static bool add_section(key_list *keys, const char *kind, const char *name) {
    const figure_file *source = keys->sheet->subject->data;
    bool found = false;
    for (int pass = 0; pass < 4; pass++) {
        const settings *file = pass < 2 ? &source->own : &source->included;
        char *section =
            report_format("%.*s%s%s%s", (int)strcspn(kind, ".") + 1, kind, name,
                          pass % 2 ? "" : ".", pass % 2 ? "" : preset_names[keys->sheet->preset]);
        for (int k = 0, nearer = keys->count; k < file->count; k++)
            if (words_equal(file->items[k].section, section)) {
                inherit(keys, nearer, (key_entry){file, &file->items[k]});
                found = true;
            }
        free(section);
    }
    return found;
}

/* While the key names a section of this kind, puts that section's keys in its place. */
static void follow(key_list *keys, const char *key, const char *kind) {
    static const setting followed = {.key = "", .value = ""};
    for (int depth = 0; keys_find(keys, key); depth++) {
        const ptrdiff_t index = keys_find(keys, key) - keys->entry;
        const setting *link = keys->entry[index].item;
        keys->entry[index].item = &followed;
        if (depth < MOST_ANCESTORS && add_section(keys, kind, link->value))
            continue;
        keys->entry[index].item = link;
        if (depth == MOST_ANCESTORS)
            keys_fail(keys, key, "the sections inherit from each other in a circle");
        else if (strcmp(key, "like") == 0)
            keys_fail(keys, key, "there is no section [%s%s]", kind, link->value);
        return;
    }
}

key_list keys_of(figure_sheet *sheet, const char *section, const key_list *parent) {
    key_list keys = {.sheet = sheet, .section = section};
    add_section(&keys, "", section);
    follow(&keys, "like",
           after_prefix(section, "data.")   ? "data."
           : after_prefix(section, "line.") ? "line."
                                            : "panel.");
    if (after_prefix(section, "data."))
        return keys;
    for (int k = 0, nearer = keys.count; parent && k < parent->count; k++)
        inherit(&keys, nearer, parent->entry[k]);
    add_section(&keys, "", "figure");
    follow(&keys, "case", "case.");
    return keys;
}

/* ---- Values ---- */

const key_entry *keys_find(const key_list *keys, const char *key) {
    for (const key_entry *entry = keys->entry; entry < keys->entry + keys->count; entry++)
        if (strcmp(entry->item->key, key) == 0)
            return *entry->item->value ? entry : NULL;
    return NULL;
}

const char *keys_text(const key_list *keys, const char *key, const char *fallback) {
    const key_entry *entry = keys_find(keys, key);
    return entry ? entry->item->value : fallback;
}

bool keys_fail(const key_list *keys, const char *key, const char *format, ...) {
    figure_sheet *sheet = keys->sheet;
    const figure_file *source = sheet->subject->data;
    const key_entry *entry = keys_find(keys, key);
    if (sheet->status)
        return false;
    va_list arguments;
    va_start(arguments, format);
    char *cause = report_vformat(format, arguments);
    va_end(arguments);
    sheet->status = source->is_sweep ? esbgk_fail(&sheet->error, ESBGK_BAD_INPUT, NULL, "%s", cause)
                    : entry ? settings_fail(entry->file, entry->item, &sheet->error, "%s", cause)
                            : settings_fail(&source->own, NULL, &sheet->error, "[%s]: %s",
                                            keys->section, cause);
    free(cause);
    return false;
}

double keys_number(const key_list *keys, const char *key, const char *si, double fallback) {
    const key_entry *entry = keys_find(keys, key);
    double value = fallback;
    esbgk_error cause;
    if (entry && units_read(entry->item->value, si, MARK_POINT, &value, &cause))
        keys_fail(keys, key, "%s", cause.message);
    else if (entry && value < 0)
        keys_fail(keys, key, "must not be negative");
    return keys->sheet->status ? fallback : value;
}

int keys_choice(const key_list *keys, const char *key, const char *words) {
    const char *value = keys_text(keys, key, NULL), *word = words;
    for (int index = 1; value && word; index++, word = strchr(word + 1, '|')) {
        const char *rest = after_prefix(word + (*word == '|'), value);
        if (rest && (!*rest || *rest == '|'))
            return index;
    }
    return value ? keys_fail(keys, key, "'%s' is not one of %s", value, words) : 0;
}

char *keys_read_file(const key_list *keys, const char *key, char **path) {
    const key_entry *entry = keys_find(keys, key);
    char *text = NULL;
    esbgk_error cause;
    *path = entry ? path_of(entry->file, entry->item) : NULL;
    if (!entry)
        keys_fail(keys, key, "the key '%s' is needed", key);
    else if (read_text(*path, &text, &cause))
        keys_fail(keys, key, "%s", cause.message);
    return text;
}
