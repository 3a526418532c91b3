/* A table of text, written for a terminal or as HTML, Markdown, LaTeX (booktabs) or CSV. */
#ifndef REPORTS_TABLE_H
#define REPORTS_TABLE_H

#include "reports/text.h"

typedef struct report_table report_table;

/* `alignment` has one letter per column, l or r; one heading per column follows. Without
 * `headings`, the first row that is added holds them. */
report_table *table_create(const char *alignment, const char *const *headings);
void table_destroy(report_table *table);

/* Adds the next cell, row by row. */
void table_add(report_table *table, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Decorate the last cell in HTML. The style sheet knows the classes "pass", "fail" and "muted".
 * A bar is full at a share of 1. */
void table_set_class(report_table *table, const char *name);
void table_set_bar(report_table *table, double share);

void table_write(FILE *out, text_language language, const report_table *table);

#endif
