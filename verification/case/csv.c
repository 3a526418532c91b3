#include "case/csv.h"

#include "case/csv_layout.h"
#include "case/number.h"
#include "case/text.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

struct csv_table {
    char *name;
    char *texts;     /* all cells, each closed by a zero; the first byte is the empty cell */
    uint32_t *start; /* of each cell in `texts`, row by row, the header first */
    int *line;
    int rows, columns;                               /* rows with the header */
    size_t used;                                     /* of `texts` */
    decimal_mark mark, column_mark[CSV_MAX_COLUMNS]; /* a column's own evidence comes first */
};

void csv_free(csv_table *table) {
    if (!table)
        return;
    free(table->name);
    free(table->texts);
    free(table->start);
    free(table->line);
    free(table);
}

int csv_rows(const csv_table *table) {
    return table->rows - 1;
}

int csv_columns(const csv_table *table) {
    return table->columns;
}

const char *csv_text(const csv_table *table, int row, int column) {
    return column < 0 ? "" : table->texts + table->start[(row + 1) * table->columns + column];
}

const char *csv_header(const csv_table *table, int column) {
    return csv_text(table, -1, column);
}

int csv_line(const csv_table *table, int row) {
    return table->line[row + 1];
}

/* ---- Reading ---- */

static uint32_t store_cell(csv_table *table, int column, csv_cell cell) {
    if (cell.length == 0)
        return 0;
    char *text = table->texts + table->used, *out = text;
    for (size_t i = 0; i < cell.length; i++) {
        *out++ = cell.start[i];
        i += cell.quoted && cell.start[i] == '"';
    }
    *out++ = '\0';
    table->used = (size_t)(out - table->texts);
    text = text_trim(text);
    table->column_mark[column] = number_mark(text, table->column_mark[column]);
    table->mark |= table->column_mark[column];
    return (uint32_t)(text - table->texts);
}

/* Room doubles at each power of two. */
static bool make_room(csv_table *table) {
    if (table->rows & (table->rows - 1))
        return true;
    size_t rows = 2 * (size_t)table->rows + 1;
    uint32_t *start = realloc(table->start, rows * (size_t)table->columns * sizeof *start);
    table->start = start ? start : table->start;
    int *line = realloc(table->line, rows * sizeof *line);
    table->line = line ? line : table->line;
    return start && line;
}

static esbgk_status refuse(const csv_table *table, const csv_row *row, const char *cause,
                           esbgk_error *error) {
    esbgk_fail(error, ESBGK_BAD_INPUT, NULL, "%s:%d: %s", table->name, row->start.line, cause);
    return ESBGK_BAD_INPUT;
}

static esbgk_status store_row(csv_table *table, const csv_row *row, esbgk_error *error) {
    if (row->broken)
        return refuse(table, row, "a quote is never closed", error);
    if (row->cells == CSV_MAX_COLUMNS)
        return refuse(table, row, "the table has more than the limit of 4095 columns", error);
    if ((long)table->rows * table->columns > CSV_MAX_CELLS)
        return refuse(table, row, "the table has more than the limit of 20 million cells", error);
    if (!make_room(table)) {
        text_no_memory(table->name, error);
        return ESBGK_NO_MEMORY;
    }
    for (int j = 0; j < table->columns; j++)
        table->start[table->rows * table->columns + j] =
            j < row->width ? store_cell(table, j, row->cell[j]) : 0;
    table->line[table->rows++] = row->start.line;
    return ESBGK_OK;
}

/* As where files were joined end to end. */
static bool repeats_header(const csv_table *table, const csv_row *row) {
    for (int j = 0; j < row->width && row->width == table->columns; j++) {
        const char *name = csv_header(table, j);
        if (strlen(name) != row->cell[j].length ||
            memcmp(name, row->cell[j].start, row->cell[j].length) != 0)
            return false;
    }
    return row->width == table->columns && row->numbers == 0;
}

/* Empty cells may be left off a row's end, or trail every row alike. Any other count means that
 * values have slipped into the wrong columns. */
static esbgk_status check_width(const csv_table *table, const csv_row *row, int most_cells,
                                esbgk_error *error) {
    bool blanks = row->start.separator == ' ', short_row = blanks && row->width < table->columns;
    if (!short_row && row->width <= table->columns && row->cells <= most_cells)
        return ESBGK_OK;
    return esbgk_fail(error, ESBGK_BAD_INPUT, NULL,
                      "%s:%d: %d cells, but the header on line %d has %d%s", table->name,
                      row->start.line, row->cells, table->line[0], table->columns,
                      short_row                     ? "; between spaces, write NaN for a gap"
                      : row->start.separator == ',' ? "; is a comma inside a value not quoted?"
                                                    : "");
}

static esbgk_status check_header(const csv_table *table, esbgk_error *error) {
    for (int j = 0; j < table->columns; j++)
        for (int k = 0; k < j && *csv_header(table, j); k++)
            if (strcmp(csv_header(table, j), csv_header(table, k)) == 0)
                return esbgk_fail(error, ESBGK_BAD_INPUT, NULL,
                                  "%s:%d: columns %d and %d are both named '%.80s'", table->name,
                                  table->line[0], k + 1, j + 1, csv_header(table, j));
    return ESBGK_OK;
}

/* A column whose first row has such a word too lists kinds of data, and is left alone. */
static esbgk_status check_not_total(const csv_table *table, int row, esbgk_error *error) {
    for (int j = 0; j < table->columns; j++) {
        const char *text = csv_text(table, row, j);
        if (csv_names_total(text) && !csv_names_total(csv_text(table, 0, j)))
            return esbgk_fail(error, ESBGK_BAD_INPUT, NULL,
                              "%s:%d: '%.80s' marks a row that sums up the others; put a '#' "
                              "before the row, or if it is data, give it another label",
                              table->name, csv_line(table, row), text);
    }
    return ESBGK_OK;
}

static esbgk_status read_body(csv_table *table, csv_cursor cursor, csv_row *row,
                              esbgk_error *error) {
    int most_cells = row->cells;
    esbgk_status status = ESBGK_OK;
    while (!status && csv_next_row(&cursor, row)) {
        bool first = table->rows == 1;
        if (row->comment || repeats_header(table, row) || (first && csv_is_unit_row(row)))
            continue;
        most_cells += first && row->cells > most_cells;
        status = row->broken ? ESBGK_OK : check_width(table, row, most_cells, error);
        status = status ? status : store_row(table, row, error);
        status = status ? status : check_not_total(table, csv_rows(table) - 1, error);
    }
    if (!status && table->rows == 1)
        return esbgk_fail(error, ESBGK_BAD_INPUT, NULL, "%s:%d: no rows follow the header",
                          table->name, table->line[0]);
    return status;
}

static esbgk_status read_rows(csv_table *table, const char *text, csv_row *row,
                              esbgk_error *error) {
    csv_cursor cursor;
    if (!csv_find_header(text, row, &cursor) || !csv_next_row(&cursor, row) || row->width == 0)
        return esbgk_fail(error, ESBGK_BAD_INPUT, NULL, "%s:1: %s", table->name,
                          text[strspn(text, " \t\n")]
                              ? "found no header that names every column of the rows below it"
                              : "the file is empty");
    table->columns = row->width;
    esbgk_status status = store_row(table, row, error);
    status = status ? status : check_header(table, error);
    return status ? status : read_body(table, cursor, row, error);
}

/* Takes over `text`. */
static esbgk_status parse_text(const char *name, char *text, csv_table **result,
                               esbgk_error *error) {
    csv_table *table = calloc(1, sizeof *table);
    csv_row *row = malloc(sizeof *row);
    if (table)
        *table = (csv_table){.name = strdup(name), .texts = calloc(strlen(text) + 2, 1), .used = 1};
    esbgk_status status = table && row && table->name && table->texts
                              ? read_rows(table, text, row, error)
                              : text_no_memory(name, error);
    free(row);
    free(text);
    if (status)
        csv_free(table);
    else
        *result = table;
    return status;
}

esbgk_status csv_parse(const char *name, const void *bytes, size_t size, csv_table **table,
                       esbgk_error *error) {
    *table = NULL;
    char *text;
    esbgk_status status = text_decode(name, bytes, size, CSV_MAX_BYTES, &text, error);
    return status ? status : parse_text(name, text, table, error);
}

esbgk_status csv_read(const char *path, csv_table **table, esbgk_error *error) {
    *table = NULL;
    char *text;
    esbgk_status status = text_read(path, CSV_MAX_BYTES, &text, error);
    return status ? status : parse_text(path, text, table, error);
}

/* ---- Looking up ---- */

/* The next letter or digit of a name in lower case, or zero at its end. */
static int next_letter(const char **name) {
    *name += strspn(*name, " \t\n_-()[]/^,.");
    if (strncmp(*name, "\u00B2", 2) == 0 || strncmp(*name, "\u00B3", 2) == 0) {
        *name += 2;
        return (*name)[-1] == '\xB2' ? '2' : '3';
    }
    char c = **name;
    *name += c != '\0';
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

static bool alike(const char *a, const char *b) {
    for (int letter = 1; letter;) {
        letter = next_letter(&a);
        if (letter != next_letter(&b))
            return false;
    }
    return true;
}

int csv_find(const csv_table *table, const char *name) {
    int found = -1, matches = 0;
    for (int j = 0; j < table->columns; j++) {
        if (strcmp(csv_header(table, j), name) == 0)
            return j;
        if (alike(csv_header(table, j), name))
            found = j, matches++;
    }
    return matches == 1 ? found : -1;
}

esbgk_status csv_require(const csv_table *table, const char *name, int *column,
                         esbgk_error *error) {
    *column = csv_find(table, name);
    if (*column >= 0)
        return ESBGK_OK;
    char names[600] = "";
    for (int j = 0; j < table->columns; j++)
        text_list(names, sizeof names, csv_header(table, j));
    return esbgk_fail(error, ESBGK_BAD_INPUT, NULL, "%s:%d: no column '%s'; the header has: %s",
                      table->name, table->line[0], name, names);
}

esbgk_status csv_number(const csv_table *table, int row, int column, double *value,
                        esbgk_error *error) {
    const char *text = csv_text(table, row, column);
    decimal_mark mark =
        *text && table->column_mark[column] ? table->column_mark[column] : table->mark;
    const char *fault = *text ? number_parse(text, mark, value) : "is an empty cell";
    if (!fault)
        return ESBGK_OK;
    return esbgk_fail(error, ESBGK_BAD_INPUT, NULL, "%s:%d: column %.80s: '%.80s' %s", table->name,
                      csv_line(table, row), csv_header(table, column), text, fault);
}

esbgk_status csv_optional_number(const csv_table *table, int row, int column, double *value,
                                 esbgk_error *error) {
    const char *text = csv_text(table, row, column);
    *value = NAN;
    return !*text || csv_marks_gap(text) ? ESBGK_OK : csv_number(table, row, column, value, error);
}
