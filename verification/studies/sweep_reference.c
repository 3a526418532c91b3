#include "studies/sweep_reference.h"

#include "reports/system.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { X, Y, ERROR, ROLES };

/* What follows `name` at the start of a header, or NULL. Any punctuation stands for any other. */
static const char *after_name(const char *header, const char *name) {
    for (; *name; header++, name++) {
        unsigned char a = (unsigned char)*header, b = (unsigned char)*name;
        if (!a || ((isalnum(a) || isalnum(b)) && tolower(a) != tolower(b)))
            return NULL;
    }
    return isalnum((unsigned char)*header) ? NULL : header;
}

static bool names_uncertainty(const char *rest) {
    static const char *const words[] = {"se", "error", "err", "uncertainty", "sigma", "std"};
    while (*rest && !isalnum((unsigned char)*rest))
        rest++;
    for (size_t k = 0; k < sizeof words / sizeof *words; k++)
        if (after_name(rest, words[k]))
            return true;
    return false;
}

/* Sets -1 if no column fits. */
static esbgk_status match(const csv_table *table, const char *name, bool uncertainty, int *column,
                          esbgk_error *error) {
    *column = -1;
    for (int k = 0; k < csv_columns(table); k++) {
        const char *rest = after_name(csv_header(table, k), name);
        if (!rest || names_uncertainty(rest) != uncertainty)
            continue;
        if (!*rest && !uncertainty) {
            *column = k;
            return ESBGK_OK;
        }
        if (*column >= 0 && csv_find(table, name) < 0)
            return esbgk_fail(
                error, ESBGK_BAD_INPUT, NULL,
                "the reference's columns '%s' and '%s' both fit %s; choose with --columns",
                csv_header(table, *column), csv_header(table, k), name);
        *column = k;
    }
    return ESBGK_OK;
}

static esbgk_status guess(const csv_table *table, const char *name, bool uncertainty, int *column,
                          esbgk_error *error) {
    const char *dot = strrchr(name, '.');
    esbgk_status status = match(table, name, uncertainty, column, error);
    if (status != ESBGK_OK || *column >= 0 || !dot)
        return status;
    return match(table, dot + 1, uncertainty, column, error);
}

static esbgk_status guess_columns(const csv_table *table, const char *key, const char *quantity,
                                  int column[ROLES], esbgk_error *error) {
    esbgk_status status = guess(table, key, false, &column[X], error);
    if (status == ESBGK_OK && column[X] < 0)
        return esbgk_fail(error, ESBGK_BAD_INPUT, NULL,
                          "the reference has no column for %s; name its columns with --columns X,Y",
                          key);
    if (status == ESBGK_OK)
        status = guess(table, quantity, false, &column[Y], error);
    if (status == ESBGK_OK)
        status = guess(table, quantity, true, &column[ERROR], error);
    for (int k = 0; k < csv_columns(table) && column[ERROR] < 0; k++)
        if (names_uncertainty(csv_header(table, k)) && csv_columns(table) == ROLES)
            column[ERROR] = k;
    return status;
}

static esbgk_status given_columns(const csv_table *table, const char *columns, int column[ROLES],
                                  esbgk_error *error) {
    char *names = report_format("%s", columns), *rest = NULL, *name = strtok_r(names, ",", &rest);
    esbgk_status status = ESBGK_OK;
    for (int role = 0; role < ROLES && name && status == ESBGK_OK; role++) {
        status = csv_require(table, name + strspn(name, " "), &column[role], error);
        name = strtok_r(NULL, ",", &rest);
    }
    if (status == ESBGK_OK && (name || column[Y] < 0))
        status = esbgk_fail(error, ESBGK_BAD_INPUT, NULL, "--columns '%s': write X,Y or X,Y,ERROR",
                            columns);
    free(names);
    return status;
}

static esbgk_status take_row(const csv_table *table, int row, const int column[ROLES],
                             reference_points *points, esbgk_error *error) {
    int k = points->count;
    esbgk_status status = csv_optional_number(table, row, column[Y], &points->y[k], error);
    if (status != ESBGK_OK || isnan(points->y[k]))
        return status;
    points->count++;
    status = csv_number(table, row, column[X], &points->x[k], error);
    if (status == ESBGK_OK && points->error)
        status = csv_optional_number(table, row, column[ERROR], &points->error[k], error);
    return status;
}

esbgk_status reference_take(const csv_table *table, const char *key, const char *quantity,
                            const char *columns, reference_points *points, esbgk_error *error) {
    int column[ROLES] = {-1, -1, -1};
    esbgk_status status = columns ? given_columns(table, columns, column, error)
                                  : guess_columns(table, key, quantity, column, error);
    size_t rows = (size_t)csv_rows(table);
    *points = (reference_points){.x = report_allocate(rows, sizeof(double)),
                                 .y = report_allocate(rows, sizeof(double)),
                                 .error = column[ERROR] >= 0 ? report_allocate(rows, sizeof(double))
                                                             : NULL};
    for (int row = 0; row < csv_rows(table) && status == ESBGK_OK; row++)
        status = take_row(table, row, column, points, error);
    return status;
}

void reference_free(reference_points *points) {
    free(points->x);
    free(points->y);
    free(points->error);
}
