/* What `esbgk validate` shows and writes. docs/formats.md lists the files. */
#ifndef VALIDATION_OUTPUT_H
#define VALIDATION_OUTPUT_H

#include "reports/plot.h"
#include "reports/table.h"
#include "validation/survey.h"

/* ---- tables.c ---- */

const char *entry_status_name(entry_status status); /* "measured", ... */

/* The table of model against problem with its key and notes: plain, as Markdown or as HTML. */
void survey_write_table(FILE *out, text_language language, const survey *result);

/* One line an entry, with its distance as a fraction. */
void survey_write_csv(FILE *out, const survey *result);

/* ---- drawing.c. `rows` are all those of one problem. ---- */

plot *problem_figure(const survey_row *rows); /* NULL if no model was measured */
char *problem_caption(const survey_row *rows);

/* ---- results.c ---- */

/* The content of validation.json, a new reference. */
json_t *survey_json(const survey *result, const char *const *overrides);

/* Reads an earlier validation.json. */
esbgk_status baseline_read(const char *path, json_t **baseline, esbgk_error *error);

/* Lists the entries that differ from the baseline's, plain or as Markdown. */
void survey_write_changes(FILE *out, text_language language, const survey *result,
                          const json_t *baseline);

/* ---- output.c ---- */

/* Removes an earlier call's tables and page, and finds out whether gnuplot is there and the
 * directory can be written. */
esbgk_status output_prepare(const char *directory, esbgk_error *error);

/* `baseline` may be NULL. */
esbgk_status output_write(const char *directory, const survey *result, const char *const *overrides,
                          const json_t *baseline, esbgk_error *error);

#endif
