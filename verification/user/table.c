#include "user/table.h"

#include "reports/system.h"

#include <stdlib.h>

int user_find_column(const csv_table *table, const char *const *names, const char *suffix) {
    int column = -1;
    for (; column < 0 && *names; names++) {
        char *name = report_format("%s%s", *names, suffix);
        column = csv_find(table, name);
        free(name);
    }
    return column;
}

esbgk_status user_refuse_row(const char *path, const csv_table *table, int row, esbgk_error *error,
                             const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *cause = report_vformat(format, arguments);
    va_end(arguments);
    esbgk_fail(error, ESBGK_BAD_INPUT, NULL, "%s:%d: %s", path, csv_line(table, row), cause);
    free(cause);
    return ESBGK_BAD_INPUT;
}
