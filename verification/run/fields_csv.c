/* Fields and probes as CSV. Seventeen digits read back exactly. */
#include "case/csv.h"
#include "run/files.h"

#include <math.h>
#include <string.h>

static void write_header(FILE *out) {
    fputs("x,y", out);
    for (int k = 0; k < FIELD_COUNT; k++)
        fprintf(out, ",%s", field_columns[k].name);
    fputc('\n', out);
}

static void write_row(FILE *out, double x, double y, const esbgk_state *state) {
    fprintf(out, "%.17g,%.17g", x, y);
    for (int k = 0; k < FIELD_COUNT; k++)
        fprintf(out, ",%.17g", field_value(&field_columns[k], state));
    fputc('\n', out);
}

void write_fields_csv(FILE *out, const void *content) {
    const flow_fields *fields = content;
    write_header(out);
    for (int j = 0; j < fields->cells[1]; j++)
        for (int i = 0; i < fields->cells[0]; i++)
            if (fields_at(fields, i, j))
                write_row(out, fields_centre(fields, ESBGK_X, i), fields_centre(fields, ESBGK_Y, j),
                          fields_at(fields, i, j));
}

void write_probe_csv(FILE *out, const void *content) {
    const probe_content *line = content;
    const case_probe *probe = line->probe;
    fputs("distance,", out);
    write_header(out);
    double dx = probe->end[0] - probe->start[0], dy = probe->end[1] - probe->start[1];
    for (int k = 0; k < probe->points; k++) {
        double share = k > 0 ? (double)k / (probe->points - 1) : 0;
        double x = probe->start[0] + share * dx, y = probe->start[1] + share * dy;
        esbgk_state state;
        if (!fields_sample(line->fields, x, y, &state))
            continue;
        fprintf(out, "%.17g,", share * hypot(dx, dy));
        write_row(out, x, y, &state);
    }
}

enum { COLUMNS = 2 + FIELD_COUNT };

static esbgk_status read_row(const csv_table *table, int row, const int column[COLUMNS],
                             flow_fields *fields, const char *path, esbgk_error *error) {
    double value[COLUMNS];
    for (int k = 0; k < COLUMNS; k++)
        if (csv_number(table, row, column[k], &value[k], error) != ESBGK_OK)
            return ESBGK_BAD_INPUT;
    size_t cell = 0;
    for (int axis = 1; axis >= 0; axis--) {
        double at =
            (value[axis] - fields->origin[axis]) / fields->length[axis] * fields->cells[axis];
        if (!(at > 0 && at < fields->cells[axis] && fabs(at - floor(at) - 0.5) < 1e-3))
            return esbgk_fail(error, ESBGK_BAD_INPUT, NULL,
                              "%s:%d: (%g, %g) is not the centre of a cell of this case", path,
                              csv_line(table, row), value[0], value[1]);
        cell = cell * (size_t)fields->cells[axis] + (size_t)at;
    }
    for (int k = 0; k < FIELD_COUNT; k++)
        memcpy((char *)&fields->state[cell] + field_columns[k].offset, &value[2 + k],
               sizeof(double));
    return ESBGK_OK;
}

esbgk_status fields_read_csv(const char *path, const esbgk_config *config, flow_fields *fields,
                             esbgk_error *error) {
    csv_table *table = NULL;
    int column[COLUMNS] = {0};
    esbgk_status status = fields_create(config, fields, error);
    if (status == ESBGK_OK)
        status = csv_read(path, &table, error);
    for (int k = 0; k < COLUMNS && status == ESBGK_OK; k++) {
        const char *name = k == 0 ? "x" : k == 1 ? "y" : field_columns[k - 2].name;
        status = csv_require(table, name, &column[k], error);
    }
    for (int row = 0; status == ESBGK_OK && row < csv_rows(table); row++)
        status = read_row(table, row, column, fields, path, error);
    csv_free(table);
    if (status != ESBGK_OK)
        fields_free(fields);
    return status;
}
