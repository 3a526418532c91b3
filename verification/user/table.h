/* A table that a user brings. */
#ifndef USER_TABLE_H
#define USER_TABLE_H

#include "case/csv.h"

/* The column of the first of `names` that the table has, with `suffix` appended; or -1. The list
 * ends with NULL. */
int user_find_column(const csv_table *table, const char *const *names, const char *suffix);

/* Returns ESBGK_BAD_INPUT, with "PATH:LINE: " before the cause. */
esbgk_status user_refuse_row(const char *path, const csv_table *table, int row, esbgk_error *error,
                             const char *format, ...) __attribute__((format(printf, 5, 6)));

#endif
