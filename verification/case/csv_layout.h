/* How the text of a table falls into rows and cells, and where its header is. For csv.c alone. */
#ifndef CASE_CSV_LAYOUT_H
#define CASE_CSV_LAYOUT_H

#include <stdbool.h>
#include <stddef.h>

enum { CSV_MAX_COLUMNS = 4096 };

typedef struct {
    const char *at;
    int line;
    char separator; /* ' ' for any run of blanks */
} csv_cursor;

typedef struct {
    const char *start; /* without blanks and enclosing quotes */
    size_t length;
    bool quoted;
} csv_cell;

typedef struct {
    csv_cursor start;
    int cells, width; /* all of them, and up to the last that is not empty */
    int numbers;      /* cells that hold a number or mark a gap */
    bool comment;     /* its cells are those after the '#' */
    bool broken;      /* a quote is never closed */
    csv_cell cell[CSV_MAX_COLUMNS];
} csv_row;

/* Reads the next row that is not blank; false at the end of the text. */
bool csv_next_row(csv_cursor *cursor, csv_row *row);

/* NaN, NA and the like. */
bool csv_marks_gap(const char *text);

/* A row of SI units, as some programs write below the header. */
bool csv_is_unit_row(const csv_row *row);

/* "Total", "Mean:" and the like. */
bool csv_names_total(const char *text);

/* Finds the separator and the header. `row` is room to work in. */
bool csv_find_header(const char *text, csv_row *row, csv_cursor *header);

#endif
