/* The reader of tables, as people and programs save them: any encoding that text.h decodes; commas,
 * semicolons, tabs or spaces; decimal commas; titles and comments; with a header or without; and
 * the files of Tecplot, SPARTA and OpenFOAM. docs/formats.md lists the forms. It knows nothing
 * of units: a table from a user goes through columns.h.
 *
 * Messages are complete: "FILE:LINE: cause". A table is never changed once read, so threads may
 * share it. */
#ifndef CASE_CSV_H
#define CASE_CSV_H

#include "esbgk.h"

enum { CSV_MAX_BYTES = 256 << 20, CSV_MAX_CELLS = 20000000 };

typedef struct csv_table csv_table;

/* A table has at least one row. Without a header, the name of each column is "". */
esbgk_status csv_read(const char *path, csv_table **table, esbgk_error *error);

/* The same from memory. `name` stands for the path in messages. */
esbgk_status csv_parse(const char *name, const void *bytes, size_t size, csv_table **table,
                       esbgk_error *error);

void csv_free(csv_table *table); /* takes NULL */

const char *csv_name(const csv_table *table); /* of the file */

/* What the reader left out of the table, a line for each: "FILE:LINE: note\n". May be "". */
const char *csv_notes(const csv_table *table);

enum { CSV_DESCRIPTION_SIZE = 600 };

/* The header as it was understood, to end a refusal with. */
const char *csv_describe(const csv_table *table, char text[CSV_DESCRIPTION_SIZE]);

int csv_rows(const csv_table *table); /* below the header */
int csv_columns(const csv_table *table);
const char *csv_header(const csv_table *table, int column);
int csv_line(const csv_table *table, int row); /* in the file, from 1 */

/* The column of this name, or -1. Letter case and punctuation count only where they tell two
 * columns apart, so "Heat flux (W/m^2)" is heat_flux_W_m2. */
int csv_find(const csv_table *table, const char *name);

/* As csv_find, but a missing column is an error that lists those there are. */
esbgk_status csv_require(const csv_table *table, const char *name, int *column, esbgk_error *error);

/* A cell as trimmed UTF-8; "" if it is empty. Compare words with strcasecmp. */
const char *csv_text(const csv_table *table, int row, int column);

/* A cell as a finite number. An empty cell is an error. */
esbgk_status csv_number(const csv_table *table, int row, int column, double *value,
                        esbgk_error *error);

/* The same, but a cell that is empty or marks a gap (NaN, NA, N/A, -) gives NAN, as does
 * column -1. */
esbgk_status csv_optional_number(const csv_table *table, int row, int column, double *value,
                                 esbgk_error *error);

#endif
