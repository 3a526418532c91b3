/* The readers of tables, on the specimens of specimens/table/. Each reader below says what the
 * argument after "--- gives" may be. */
#include "case/columns.h"
#include "case/row.h"
#include "case/text.h"
#include "checks/support/specimens.h"
#include "reports/system.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* What follows `word` and a blank, if `command` begins with that word; or else NULL. */
static const char *after(const char *command, const char *word) {
    const size_t length = strlen(word);
    if (strncmp(command, word, length) != 0 || (command[length] && command[length] != ' '))
        return NULL;
    return command + length + (command[length] == ' ');
}

/* Prints the message of a refusal, and marks one that would not end the program with status 2. */
static bool refused(esbgk_status status, const esbgk_error *error, FILE *out) {
    if (status != ESBGK_OK)
        fprintf(out, "%s%s", status == ESBGK_BAD_INPUT ? "" : "(not as bad input) ",
                error->message);
    return status != ESBGK_OK;
}

/* ---- Text ---- */

/* The decoded input, between bars. "limit N" allows N bytes, "file N" does so for the further input
 * `in`, "trim" and "lower" apply those functions. */
static void read_text(const specimen *sample, FILE *out) {
    const char *file = after(sample->argument, "file");
    const char *limit = file ? file : after(sample->argument, "limit");
    const size_t most = limit ? strtoul(limit, NULL, 10) : CSV_MAX_BYTES;
    char *text = NULL, *path = report_format("%s/in", file ? sample->folder : "");
    esbgk_error error = {0};
    if (!refused(file ? text_read(path, most, &text, &error)
                      : text_decode("in", sample->input, sample->size, most, &text, &error),
                 &error, out))
        fprintf(out, "|%s|",
                after(sample->argument, "trim")    ? text_trim(text)
                : after(sample->argument, "lower") ? text_lower(text)
                                                   : text);
    free(text);
    free(path);
}

/* ---- Tables ---- */

static void print_rows(const csv_table *table, FILE *out) {
    for (int row = -1; row < csv_rows(table); row++) {
        fprintf(out, "%s%d: ", row < 0 ? "" : " / ", csv_line(table, row));
        for (int j = 0; j < csv_columns(table); j++)
            fprintf(out, "%s%s", j ? "|" : "",
                    row < 0 ? csv_header(table, j) : csv_text(table, row, j));
    }
    fprintf(out, "\n%s", csv_notes(table));
}

static void print_numbers(const csv_table *table, bool gaps, FILE *out) {
    for (int row = 0; row < csv_rows(table); row++)
        for (int j = 0; j < csv_columns(table); j++) {
            double value = 0;
            esbgk_error error = {0};
            fputs(j ? "|" : row ? "\n" : "", out);
            if (!refused((gaps ? csv_optional_number : csv_number)(table, row, j, &value, &error),
                         &error, out))
                fprintf(out, isnan(value) ? "gap" : "%.9g", value);
        }
}

/* The rows as "LINE: cell|cell / ...", the header first, and then the notes. "as NAME" names the
 * file, and "file NAME" reads that further input. "size", "numbers", "gaps" (numbers that may be
 * missing) and "column NAME" print those instead. */
static void read_table(const specimen *sample, FILE *out) {
    const char *command = sample->argument, *name = after(command, "as");
    char *path = after(command, "file")
                     ? report_format("%s/%s", sample->folder, after(command, "file"))
                     : NULL;
    esbgk_error error = {0};
    csv_table *table = (void *)&error; /* a refusal must leave NULL here */
    const esbgk_status status =
        path ? csv_read(path, &table, &error)
             : csv_parse(name ? name : "in", sample->input, sample->size, &table, &error);
    free(path);
    int column = -1;
    if (refused(status, &error, out)) {
        fputs(table ? " (but the table is not NULL)" : "", out);
        return;
    }
    if (after(command, "size"))
        fprintf(out, "%d x %d\n%s", csv_rows(table), csv_columns(table), csv_notes(table));
    else if (after(command, "numbers") || after(command, "gaps"))
        print_numbers(table, after(command, "gaps") != NULL, out);
    else if (!after(command, "column"))
        print_rows(table, out);
    else if (!refused(csv_require(table, after(command, "column"), &column, &error), &error, out))
        fprintf(out, "%d", column + 1);
    csv_free(table);
}

/* ---- Columns ---- */

typedef struct {
    table_reading in;
    const char *si;
    bool strict;
    table_column value; /* the last that was looked for */
    esbgk_error error;
    FILE *out;
} column_search;

/* "#2 200 300": the column's number and its cells in SI. "#2*" has no unit of its own. */
static esbgk_status print_column(column_search *s, const table_column *column) {
    const bool uncertainty = column != &s->value;
    if (column->index < 0)
        fputs("none", s->out);
    else
        fprintf(s->out, "#%d%s", column->index + 1, column->has_unit ? "" : "*");
    esbgk_status status = ESBGK_OK;
    for (int row = 0; s->si && row < csv_rows(s->in.table) && !status; row++) {
        double value = 0;
        status = (s->strict ? columns_number : columns_optional_number)(&s->in, row, &s->value,
                                                                        &value, &s->error);
        if (!status && uncertainty)
            status = columns_uncertainty(&s->in, row, column, value, &value, &s->error);
        if (status || column->index >= 0 || (uncertainty ? value != 0 : !isnan(value)))
            fprintf(s->out, status ? " " : isnan(value) ? " gap" : " %.9g", value);
    }
    if (column->divisor)
        fprintf(s->out, " times '%s'", column->divisor);
    return status;
}

static void skip_rows(table_reading *in, const char *rows) {
    row_tally tally = {0};
    for (char *end; *rows; rows = end)
        columns_tally(&tally, (int)strtol(rows, &end, 10));
    columns_note_rows(in, &tally, "it is skipped");
}

/* False if `command` is none of these. */
static bool set_up_search(column_search *s, const char *command) {
    if (after(command, "in"))
        s->si = *after(command, "in") ? after(command, "in") : NULL;
    else if (after(command, "ratios"))
        s->in.takes_ratios = true;
    else if (after(command, "qualifiers"))
        s->in.takes_qualifiers = true;
    else if (after(command, "depth"))
        s->in.depth = strtod(after(command, "depth"), NULL);
    else if (after(command, "strict"))
        s->strict = true;
    else if (after(command, "skip"))
        skip_rows(&s->in, after(command, "skip"));
    else
        return after(command, "names") != NULL;
    return true;
}

static esbgk_status search(column_search *s, const char *command) {
    table_column error_column, *found = &s->value;
    esbgk_status status;
    const char *what;
    if ((what = after(command, "find")))
        status = columns_find(&s->in, what, s->si, found, &s->error);
    else if ((what = after(command, "choose")))
        status = columns_choose(&s->in, what, s->si, NULL, found, &s->error);
    else if ((what = after(command, "error")))
        status = columns_find_uncertainty(&s->in, what, s->si, &s->value, found = &error_column,
                                          &s->error);
    else if ((what = after(command, "choose-error")))
        status = columns_choose(&s->in, what, s->si, &s->value, found = &error_column, &s->error);
    else if ((what = after(command, "require")))
        status = columns_require(&s->in, found, what, &s->error);
    else
        return esbgk_fail(&s->error, ESBGK_FAILED, NULL, "'%s' is no command", command);
    return status ? status : print_column(s, found);
}

/* The commands stand between "; ". The first may be "names MAPPING". "in UNIT" gives the SI unit of
 * the searches after it, and "in" alone asks for words. `notes` may be NULL. */
static void search_columns(const char *text, const char *script, char **notes, FILE *out) {
    column_search s = {.out = out};
    csv_table *table = NULL;
    if (refused(csv_parse("in", text, strlen(text), &table, &s.error), &s.error, out))
        return;
    char *commands = report_format("%s", script), *rest;
    const char *command = strtok_r(commands, ";", &rest), *gap = "";
    esbgk_status status =
        columns_open(&s.in, table, command ? after(command, "names") : NULL, &s.error);
    for (; command && !status; command = strtok_r(NULL, ";", &rest)) {
        command += *command == ' ';
        if (set_up_search(&s, command))
            continue;
        fputs(gap, out);
        gap = "; ";
        status = search(&s, command);
    }
    refused(status, &s.error, out);
    columns_close(&s.in, notes);
    csv_free(table);
    free(commands);
}

static void read_columns(const specimen *sample, FILE *out) {
    char *notes = NULL;
    search_columns(sample->input, sample->argument, &notes, out);
    fprintf(out, "\n%s", notes ? notes : "");
    free(notes);
}

/* Each line of the input is "HEADER => RESULT", and is printed with the result found, so that the
 * input is also the expected text. HEADER stands on line 2 of a table, above cells that hold 2. */
static void read_headers(const specimen *sample, FILE *out) {
    for (const char *line = sample->input, *arrow; (arrow = strstr(line, " => "));) {
        const int length = (int)(arrow - line);
        char *text = report_format("sep=\t\n%.*s\n2%s\n", length, line,
                                   memchr(line, '\t', (size_t)length) ? "\t2" : "");
        fprintf(out, "%.*s => ", length, line);
        search_columns(text, sample->argument, NULL, out);
        fputc('\n', out);
        free(text);
        line = arrow + strcspn(arrow, "\n");
        line += *line == '\n';
    }
}

/* ---- Values that vary from row to row ---- */

static void print_row_value(table_row row, const char *command, const setting *item, FILE *out) {
    esbgk_error error = {0};
    char *text = NULL;
    double value = -1;
    bool selected = false;
    if (after(command, "text")) {
        if (!refused(row_text(row, item, &text, &error), &error, out))
            fputs(text, out);
    } else if (after(command, "filter")) {
        if (!refused(row_selected(row, item, &selected, &error), &error, out))
            fputs(selected ? "yes" : "no", out);
    } else if (!refused(row_number(row, item, &value, &error), &error, out)) {
        fprintf(out, "%.9g", value);
    }
    free(text);
}

/* "text VALUE", "number VALUE" or "filter VALUE", for each row. VALUE is that of run.key on line 7
 * of in.ini, which has decimal commas. Without it the key is missing; without input, the table. */
static void read_rows(const specimen *sample, FILE *out) {
    csv_table *table = NULL;
    esbgk_error error = {0};
    if (sample->size &&
        refused(csv_parse("in", sample->input, sample->size, &table, &error), &error, out))
        return;
    char *blank = strchr(sample->argument, ' '), name[] = "in.ini", section[] = "run",
         key[] = "key";
    const setting item = {section, key, blank ? blank + 1 : NULL, .line = 7, .mark = MARK_COMMA};
    const settings file = {.name = name};
    for (int row = 0; row < (table ? csv_rows(table) : 1); row++) {
        fputs(row ? " / " : "", out);
        print_row_value((table_row){&file, table, row}, sample->argument, blank ? &item : NULL,
                        out);
    }
    csv_free(table);
}

/* ---- The records ---- */

static esbgk_status measure(const check_variant *variant, check_outcome *outcome,
                            esbgk_error *error) {
    specimen_reader *const *reader = variant->record->data;
    return specimens_measure(variant, outcome, *reader, error);
}

#define READ_BY(reader)                                                                            \
    SPECIMEN_COUNTS, .measure = measure, .data = (specimen_reader *const[]) {                      \
        reader                                                                                     \
    }
#define WORDING ". The wording of messages is pinned, as a guard against change"

static const check checks[] = {
    {.id = "table/text",
     .claim = "A file gives the same text in every encoding, or is refused as no text.",
     .reference = "The code charts of Unicode and Windows-1252" WORDING,
     .parameter = CHECK_NAMES("encodings"),
     READ_BY(read_text)},
    {.id = "table/format",
     .claim = "A file gives the table that it describes, with a note of what is left out, or is "
              "refused with its line and the cause.",
     .reference = "Small files whose tables follow from the documented forms; where a layout is "
                  "ambiguous, the reader's present choice" WORDING,
     .parameter =
         CHECK_NAMES("cells", "layouts", "delimited", "lookup", "tecplot", "sparta", "openfoam"),
     READ_BY(read_table)},
    {.id = "table/header",
     .claim = "A header gives its column's name and unit, however it is written.",
     .reference = "The definitions of the units" WORDING,
     .parameter = CHECK_NAMES("units"),
     READ_BY(read_headers)},
    {.id = "table/choice",
     .claim = "The right column is taken, with its uncertainty, and all that is not used is named.",
     .reference = "The documented rules, and arithmetic" WORDING,
     .parameter = CHECK_NAMES("columns"),
     READ_BY(read_columns)},
    {.id = "table/row",
     .claim = "A value or a filter that names columns is evaluated with each row's own cells.",
     .reference = "Arithmetic" WORDING,
     .parameter = CHECK_NAMES("values"),
     READ_BY(read_rows)},
};

const check_family table_family = {
    "table", "From a file to its table",
    "Small files in every form that the readers accept or refuse. All that is read from each, or "
    "the whole message, is compared with the expected text.",
    CHECK_LIST(checks)};
