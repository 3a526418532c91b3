/* A user's data, to lay over a sweep. */
#ifndef STUDIES_SWEEP_REFERENCE_H
#define STUDIES_SWEEP_REFERENCE_H

#include "case/csv.h"

typedef struct {
    int count;
    double *x, *y;
    double *error; /* NULL if the table has no uncertainties */
} reference_points;

/* Takes the rows that have a value of `quantity`. `columns` is "X,Y" or "X,Y,ERROR". If it is NULL,
 * a column is found by its name: all of `key` or `quantity`, or the part after the last dot, with
 * or without a unit after it; an uncertainty's name ends in se, error or uncertainty. Without a
 * column for the quantity there are no points. Free the points whatever the status. */
esbgk_status reference_take(const csv_table *table, const char *key, const char *quantity,
                            const char *columns, reference_points *points, esbgk_error *error);
void reference_free(reference_points *points);

#endif
