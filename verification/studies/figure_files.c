#include "studies/figure_files.h"

#include "reports/gallery.h"
#include "reports/latex.h"
#include "studies/cache.h"
#include "studies/cost.h"

#include <stdlib.h>
#include <string.h>

enum { RECORD_FORMAT_VERSION = 1 };

void figure_remove_files(const char *directory, const char *name) {
    static const char *const endings[] = {".json",      ".pdf",       ".svg",       ".png",
                                          ".gif",       ".csv",       ".gp",        ".tex",
                                          "-table.tex", "-table.csv", "-table.html"};
    for (size_t k = 0; k < sizeof endings / sizeof *endings; k++) {
        char *path = report_format("%s/%s%s", directory, name, endings[k]);
        remove(path);
        free(path);
    }
}

typedef void sheet_writer(FILE *out, const figure_sheet *sheet);

static bool open_named(report_file *file, const char *directory, const figure_sheet *sheet,
                       const char *ending, report_error *error) {
    char *name = report_format("%s%s", sheet->subject->name, ending);
    bool opened = report_open(file, directory, name, error);
    free(name);
    return opened;
}

static bool write_file(const figure_sheet *sheet, const char *directory, const char *ending,
                       sheet_writer *write, report_error *error) {
    report_file file;
    if (!open_named(&file, directory, sheet, ending, error))
        return false;
    write(file.stream, sheet);
    return report_commit(&file, error);
}

static void write_snippet(FILE *out, const figure_sheet *sheet) {
    latex_figure(out, sheet->subject->name, sheet->width, sheet->caption);
}

static void write_latex_table(FILE *out, const figure_sheet *sheet) {
    latex_table(out, sheet->subject->name, sheet->table, sheet->table_caption);
}

static void write_csv_table(FILE *out, const figure_sheet *sheet) {
    table_write(out, TEXT_CSV, sheet->table);
}

static void write_html_table(FILE *out, const figure_sheet *sheet) {
    fputs("<details><summary>", out);
    text_write_label(out, TEXT_HTML, sheet->table_caption);
    fputs("</summary>\n", out);
    table_write(out, TEXT_HTML, sheet->table);
    fputs("</details>\n", out);
}

bool figure_write_files(const figure_sheet *sheet, const char *directory, report_error *error) {
    const char *name = sheet->subject->name;
    if (sheet->movie)
        return animation_write(sheet->movie, directory, name, error);
    if (!plot_write(sheet->picture, directory, name, PLOT_ALL, error) ||
        !write_file(sheet, directory, ".tex", write_snippet, error))
        return false;
    return !sheet->table || (write_file(sheet, directory, "-table.tex", write_latex_table, error) &&
                             write_file(sheet, directory, "-table.csv", write_csv_table, error) &&
                             write_file(sheet, directory, "-table.html", write_html_table, error));
}

/* ---- The record ---- */

static const char *entry_name(const study_run *run) {
    return run && run->directory ? strrchr(run->directory, '/') + 1 : NULL;
}

static json_t *run_record(const study_run *run) {
    const run_result *result = &run->result;
    return json_pack("{s:o?, s:s?, s:s?, s:b, s:I, s:f, s:f, s:i, s:o?}", "label",
                     json_string(run->label), "entry", entry_name(run), "start",
                     entry_name(run->start), "finished", run->status == ESBGK_OK, "steps",
                     (json_int_t)result->steps, "wall_seconds", result->wall_seconds, "cpu_seconds",
                     result->cpu_seconds, "warnings", result->warning_count, "case",
                     run->flow ? case_json(run->flow) : NULL);
}

/* Text from a file name or a message cut short may not be UTF-8, which JSON must be. */
static json_t *safe_string(const char *text) {
    json_t *string = json_string(text);
    if (string || !text)
        return string;
    char *ascii = report_format("%s", text);
    for (char *c = ascii; *c; c++)
        if ((unsigned char)*c > 127)
            *c = '?';
    string = json_string(ascii);
    free(ascii);
    return string;
}

static json_t *sheet_record(const figure_sheet *sheet, const char *preset) {
    json_t *runs = json_array();
    double cpu_seconds = 0;
    for (int k = 0; k < sheet->used_count; k++) {
        json_array_append_new(runs, run_record(sheet->used[k]));
        cpu_seconds += sheet->used[k]->result.cpu_seconds;
    }
    bool made = sheet->status == ESBGK_OK;
    return json_pack("{s:i, s:s, s:s?, s:s, s:s, s:s, s:o?, s:o?, s:b, s:b, s:b, s:f, s:o}",
                     "format_version", RECORD_FORMAT_VERSION, "name", sheet->subject->name,
                     "preset", preset, "version", ESBGK_VERSION, "commit", solver_commit, "solver",
                     solver_identity, "failure", made ? NULL : safe_string(sheet->error.message),
                     "caption", made ? safe_string(sheet->caption) : NULL, "under_resolved",
                     sheet->under_resolved, "has_latex", made && !sheet->movie, "has_table",
                     made && sheet->table, "cpu_seconds", cpu_seconds, "runs", runs);
}

bool figure_write_record(const figure_sheet *sheet, const publish_options *options,
                         report_error *error) {
    report_file file;
    if (!open_named(&file, options->directory, sheet, ".json", error))
        return false;
    json_t *record = sheet_record(sheet, options->preset_name);
    bool dumped = json_dumpf(record, file.stream, JSON_INDENT(1)) == 0;
    json_decref(record);
    if (dumped)
        return report_commit(&file, error);
    report_discard(&file);
    return report_fail(error, "cannot write the record of %s", sheet->subject->name);
}

/* ---- The index ---- */

static const char *text_of(const json_t *record, const char *key) {
    return json_string_value(json_object_get(record, key));
}

/* NULL unless the directory holds a record that this version can read. */
static json_t *read_record(const char *directory, const char *name) {
    char *path = report_format("%s/%s.json", directory, name);
    json_t *record = json_load_file(path, 0, NULL);
    free(path);
    if (json_integer_value(json_object_get(record, "format_version")) == RECORD_FORMAT_VERSION &&
        text_of(record, "commit") && text_of(record, "solver") &&
        (text_of(record, "caption") || text_of(record, "failure")))
        return record;
    json_decref(record);
    return NULL;
}

/* The entry's texts live in the record. */
static gallery_entry entry_of(const figure *subject, json_t *record) {
    char time[DURATION_TEXT_SIZE];
    const char *preset = text_of(record, "preset");
    size_t count = json_array_size(json_object_get(record, "runs"));
    bool current = strcmp(text_of(record, "solver"), solver_identity) == 0;
    json_object_set_new(
        record, "origin",
        json_sprintf("%s%s%s%zu run%s, %s of CPU time. Commit %s, solver %s%s.",
                     preset ? "Preset " : "", preset ? preset : "", preset ? ": " : "", count,
                     count == 1 ? "" : "s",
                     cost_duration(json_number_value(json_object_get(record, "cpu_seconds")), time),
                     text_of(record, "commit"), text_of(record, "solver"),
                     current ? "" : ", which is not the solver that wrote this page"));
    return (gallery_entry){subject->name, subject->title, text_of(record, "caption"),
                           text_of(record, "origin"), text_of(record, "failure")};
}

static bool write_document(const char *directory, const json_t *records, report_error *error) {
    report_file file;
    if (!report_open(&file, directory, "figures.tex", error))
        return false;
    latex_begin(file.stream);
    const char *name;
    const json_t *record;
    json_object_foreach((json_t *)records, name, record) {
        if (json_is_true(json_object_get(record, "has_latex")))
            fprintf(file.stream, "\\input{%s.tex}\n", name);
        if (json_is_true(json_object_get(record, "has_table")))
            fprintf(file.stream, "\\input{%s-table.tex}\n", name);
    }
    latex_end(file.stream);
    return report_commit(&file, error);
}

bool figure_write_index(const publish_options *options, report_error *error) {
    gallery_entry *entries = report_allocate((size_t)options->known_count, sizeof *entries);
    json_t *records = json_object();
    int count = 0;
    for (int k = 0; k < options->known_count; k++) {
        const figure *subject = options->known[k];
        json_t *record = read_record(options->directory, subject->name);
        if (record && json_object_set_new(records, subject->name, record) == 0)
            entries[count++] = entry_of(subject, record);
    }
    bool written = gallery_write(options->directory, options->title, entries, count, error) &&
                   write_document(options->directory, records, error);
    json_decref(records);
    free(entries);
    return written;
}
