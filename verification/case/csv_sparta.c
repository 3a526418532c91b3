/* SPARTA's text dumps of a grid or of surfaces. The table is the last snapshot. Cells that are
 * given only by their bounds, xlo and xhi, gain a column for their centre. */
#include "case/csv_store.h"

#include "reports/system.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LABEL_WORDS = 2 }; /* "ITEM: CELLS" stands before the names of the columns */

typedef struct {
    csv_table *table;
    csv_row row;
    csv_cursor header; /* of the last snapshot */
    int snapshots;
    double declared;             /* its number of rows */
    int columns;                 /* in the file */
    int bounds[2][2], centre[2]; /* columns along x and y; the centre is -1 unless it is added */
} reading;

static bool begins(const char *text, const char *start) {
    return strncmp(text + strspn(text, " \t\n"), start, strlen(start)) == 0;
}

static void find_last_snapshot(reading *in, const char *text) {
    csv_cursor cursor = {text, 1, ' '};
    while (csv_next_row(&cursor, &in->row)) {
        const char *line = in->row.start.at;
        if (begins(line, "ITEM: TIMESTEP")) {
            in->snapshots++;
            in->header.at = NULL;
        } else if (begins(line, "ITEM: NUMBER OF") && csv_next_row(&cursor, &in->row)) {
            in->declared = csv_cell_value(in->row.cell[0]);
        } else if (begins(line, "ITEM: CELLS") || begins(line, "ITEM: SURFS")) {
            in->header = in->row.start;
        }
    }
    if (!in->header.at)
        csv_refuse(in->table, cursor.line - 1,
                   "the last snapshot of this dump has no 'ITEM: CELLS' or 'ITEM: SURFS'");
}

static int column_named(const reading *in, char axis, const char *ending) {
    for (int j = 0; j < in->columns; j++) {
        csv_cell name = in->row.cell[LABEL_WORDS + j];
        if (name.length == 1 + strlen(ending) && *name.start == axis &&
            strncmp(name.start + 1, ending, name.length - 1) == 0)
            return j;
    }
    return -1;
}

static void store_header(reading *in) {
    csv_table *table = in->table;
    table->columns = in->columns = in->row.width - LABEL_WORDS;
    for (int axis = 0; axis < 2; axis++) {
        int low = in->bounds[axis][0] = column_named(in, "xy"[axis], "lo");
        int high = in->bounds[axis][1] = column_named(in, "xy"[axis], "hi");
        bool added = low >= 0 && high >= 0 && column_named(in, "xy"[axis], "c") < 0;
        in->centre[axis] = added ? table->columns++ : -1;
    }
    csv_add_row(table, in->row.start.line);
    for (int j = 0; j < in->columns; j++)
        csv_set(table, j, in->row.cell[LABEL_WORDS + j]);
    for (int axis = 0; axis < 2; axis++)
        if (in->centre[axis] >= 0)
            csv_set_text(table, in->centre[axis], axis ? "yc" : "xc");
}

static void store_row(reading *in) {
    const csv_cell *cell = in->row.cell;
    if (in->row.width != in->columns)
        csv_refuse(in->table, in->row.start.line, "%d values, but line %d names %d columns",
                   in->row.width, in->header.line, in->columns);
    csv_add_row(in->table, in->row.start.line);
    for (int j = 0; j < in->columns; j++)
        csv_set(in->table, j, cell[j]);
    for (int axis = 0; axis < 2 && !in->table->status; axis++)
        if (in->centre[axis] >= 0)
            csv_set_number(in->table, in->centre[axis],
                           csv_cell_value(cell[in->bounds[axis][0]]) / 2 +
                               csv_cell_value(cell[in->bounds[axis][1]]) / 2);
}

static void read_last_snapshot(reading *in) {
    csv_cursor cursor = in->header;
    csv_next_row(&cursor, &in->row);
    store_header(in);
    while (!in->table->status && csv_next_row(&cursor, &in->row))
        if (!in->row.comment)
            store_row(in);
    if (isnan(in->declared))
        csv_refuse(in->table, in->header.line,
                   "the last snapshot does not give its number of rows below 'ITEM: NUMBER OF'");
    if (csv_rows(in->table) != in->declared)
        csv_refuse(in->table, in->header.line,
                   "the last snapshot declares %g rows and has %d; is the dump cut short?",
                   in->declared, csv_rows(in->table));
    if (in->snapshots > 1)
        csv_note(in->table, in->header.line, "only this last of %d snapshots is used",
                 in->snapshots);
}

bool csv_read_sparta(csv_table *table, const char *text) {
    const char *first = text + strspn(text, " \t\n");
    while (*first == '#')
        first += strcspn(first, "\n"), first += strspn(first, " \t\n");
    if (!begins(first, "ITEM: "))
        return false;
    reading *in = report_allocate(1, sizeof *in);
    in->table = table;
    in->declared = NAN;
    find_last_snapshot(in, text);
    if (!table->status)
        read_last_snapshot(in);
    free(in);
    return true;
}
