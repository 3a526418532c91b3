/* The reference table of a user's check. A row gives a value, where it lies, and in columns named
 * like "initial.pressure" how its case differs from the file. */
#include "user/comparison.h"

#include "reports/embedded.h"
#include "user/table.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MAX_RUNS = 1000 };

typedef struct {
    const user_section *section;
    user_comparison *comparison;
    char *case_path, *table_path;
    csv_table *table;
    int value, uncertainty, position[2], first_varied; /* columns, or -1 */
} reading;

bool user_is_case_key(const char *name) {
    const char *const sections[] = {"gas.",      "model.", "domain.", "initial.",  "force.",
                                    "boundary.", "solid.", "time.",   "velocity.", "steady."};
    for (int k = 0; k < CHECK_COUNT(sections); k++)
        if (strncasecmp(name, sections[k], strlen(sections[k])) == 0)
            return true;
    return false;
}

/* Embedded paths are compared as text, so each "folder/.." is cut out. */
static const embedded_file *find_built_in(char *path, esbgk_error *error) {
    for (char *up; (up = strstr(path, "/../")) != NULL;) {
        char *folder = up;
        while (folder > path && folder[-1] != '/')
            folder--;
        memmove(folder, up + 4, strlen(up + 4) + 1);
    }
    const embedded_file *file = embedded_find(path);
    if (!file)
        esbgk_fail(error, ESBGK_BAD_INPUT, NULL,
                   "%s is not built in; put it in verification/user/checks/ and rebuild", path);
    return file;
}

static esbgk_status load_table(reading *in, esbgk_error *error) {
    if (!in->section->built_in)
        return csv_read(in->table_path, &in->table, error);
    const embedded_file *file = find_built_in(in->table_path, error);
    return file ? csv_parse(file->path, file->text, file->size, &in->table, error)
                : ESBGK_BAD_INPUT;
}

static esbgk_status load_case(const reading *in, const case_options *options, flow_case **flow,
                              esbgk_error *error) {
    if (!in->section->built_in)
        return case_read(in->case_path, options, flow, error);
    const embedded_file *file = find_built_in(in->case_path, error);
    return file ? case_parse(file->path, file->text, file->size, options, flow, error)
                : ESBGK_BAD_INPUT;
}

static esbgk_status find_columns(reading *in, esbgk_error *error) {
    const setting *named = user_setting(in->section, "column");
    const char *name = named ? named->value : in->comparison->quantity_name;
    const char *dot = strrchr(name, '.');
    if (!named && dot && csv_find(in->table, name) < 0)
        name = dot + 1; /* "heat_flux" serves for "left.heat_flux" */
    in->position[ESBGK_X] = user_find_column(in->table, (const char *[]){"x", "x_m", NULL}, "");
    in->position[ESBGK_Y] = user_find_column(in->table, (const char *[]){"y", "y_m", NULL}, "");
    in->first_varied = -1;
    for (int column = csv_columns(in->table) - 1; column >= 0; column--)
        if (user_is_case_key(csv_header(in->table, column)))
            in->first_varied = column;
    if (csv_require(in->table, name, &in->value, error) != ESBGK_OK)
        return ESBGK_BAD_INPUT;
    if ((named = user_setting(in->section, "uncertainty")) != NULL)
        return csv_require(in->table, named->value, &in->uncertainty, error);
    in->uncertainty = user_find_column(in->table, (const char *[]){name, NULL}, "_se");
    if (in->uncertainty < 0)
        in->uncertainty = csv_find(in->table, "uncertainty");
    return ESBGK_OK;
}

/* "key=value", with a number respelt: the table knows its own decimal mark. */
static char *cell_override(const csv_table *table, int row, int column) {
    double number;
    char digits[NUMBER_TEXT_SIZE];
    bool numeric = csv_number(table, row, column, &number, NULL) == ESBGK_OK;
    return report_format("%s=%s", csv_header(table, column),
                         numeric ? number_format(number, digits) : csv_text(table, row, column));
}

/* The section's overrides, then the row's. An empty cell changes nothing. */
static esbgk_status load_run(const reading *in, int row, flow_case **flow, esbgk_error *error) {
    const settings *list = in->section->list;
    char **overrides =
        report_allocate((size_t)list->count + (size_t)csv_columns(in->table), sizeof(char *));
    int count = 0;
    for (const setting *item = list->items; item < list->items + list->count; item++)
        if (strcmp(item->section, in->section->name) == 0 && user_is_case_key(item->key))
            overrides[count++] = report_format("%s=%s", item->key, item->value);
    for (int column = 0; column < csv_columns(in->table); column++)
        if (user_is_case_key(csv_header(in->table, column)) && *csv_text(in->table, row, column))
            overrides[count++] = cell_override(in->table, row, column);
    case_options options = {.overrides = (const char *const *)overrides, .override_count = count};
    esbgk_error cause;
    esbgk_status status = load_case(in, &options, flow, &cause);
    while (count > 0)
        free(overrides[--count]);
    free(overrides);
    if (status != ESBGK_OK && in->first_varied >= 0)
        return user_refuse_row(in->table_path, in->table, row, error, "%s", cause.message);
    return status == ESBGK_OK
               ? status
               : settings_fail(list, user_setting(in->section, "case"), error, "%s", cause.message);
}

static bool same_case(const csv_table *table, int row, int other) {
    for (int column = 0; column < csv_columns(table); column++)
        if (user_is_case_key(csv_header(table, column)) &&
            strcmp(csv_text(table, row, column), csv_text(table, other, column)) != 0)
            return false;
    return true;
}

static esbgk_status find_run(const reading *in, int row, int *run, esbgk_error *error) {
    user_comparison *c = in->comparison;
    for (*run = 0; *run < c->run_count; ++*run)
        if (same_case(in->table, row, c->runs[*run].first_row))
            return ESBGK_OK;
    if (*run == MAX_RUNS)
        return user_refuse_row(in->table_path, in->table, row, error,
                               "a check may vary its case in at most %d ways", MAX_RUNS);
    c->runs = report_resize(c->runs, (size_t)++c->run_count, sizeof(user_run));
    user_run *added = &c->runs[*run];
    *added = (user_run){.first_row = row};
    esbgk_status status = load_run(in, row, &added->flow, error);
    return status ? status
                  : user_read_quantity(in->section, added->flow, &c->quantity, &added->boundary,
                                       error);
}

/* Along an axis with one cell the position may be left out. */
static esbgk_status read_position(const reading *in, int row, user_point *point,
                                  esbgk_error *error) {
    const esbgk_config *config = &in->comparison->runs[point->run].flow->config;
    for (int axis = 0; axis < 2; axis++) {
        double *position = &point->position[axis], origin = config->origin[axis];
        *position = origin + config->length[axis] / 2;
        int column = in->position[axis];
        if (column < 0 && config->cells[axis] > 1)
            return csv_require(in->table, axis == ESBGK_X ? "x" : "y", &column, error);
        if (column >= 0 && csv_number(in->table, row, column, position, error) != ESBGK_OK)
            return ESBGK_BAD_INPUT;
        double share = (*position - origin) / config->length[axis];
        if (fabs(share - 0.5) > 0.5 + 1e-9)
            return user_refuse_row(in->table_path, in->table, row, error,
                                   "%c = %g m is outside the domain, %g to %g m", "xy"[axis],
                                   *position, origin, origin + config->length[axis]);
        *position = origin + fmin(fmax(share, 1e-12), 1 - 1e-12) * config->length[axis];
    }
    return ESBGK_OK;
}

/* A row without a value is passed over. */
static esbgk_status read_row(const reading *in, int row, esbgk_error *error) {
    user_comparison *c = in->comparison;
    user_point point = {.line = csv_line(in->table, row)};
    if (csv_optional_number(in->table, row, in->value, &point.value, error) ||
        csv_optional_number(in->table, row, in->uncertainty, &point.uncertainty, error))
        return ESBGK_BAD_INPUT;
    if (isnan(point.value))
        return ESBGK_OK;
    if (point.uncertainty < 0)
        return user_refuse_row(in->table_path, in->table, row, error,
                               "the uncertainty is negative");
    if (point.value == 0 && c->relative)
        return user_refuse_row(in->table_path, in->table, row, error,
                               "a zero has no relative error; use metric = absolute");
    point.uncertainty = fmax(point.uncertainty, 0);
    esbgk_status status = find_run(in, row, &point.run, error);
    if (status == ESBGK_OK && c->quantity.field)
        status = read_position(in, row, &point, error);
    c->points[c->point_count++] = point;
    return status;
}

static bool position_varies(const user_comparison *c, int axis) {
    for (int k = 1; c->quantity.field && k < c->point_count; k++)
        if (c->points[k].position[axis] != c->points[0].position[axis])
            return true;
    return false;
}

/* The figure runs along the position, else along the first varied key, else down the table. */
static void choose_abscissa(const reading *in) {
    user_comparison *c = in->comparison;
    int axis = position_varies(c, ESBGK_X) ? ESBGK_X : position_varies(c, ESBGK_Y) ? ESBGK_Y : -1;
    bool keyed = axis < 0 && in->first_varied >= 0;
    for (int k = 0; keyed && k < c->point_count; k++)
        keyed = csv_number(in->table, c->runs[c->points[k].run].first_row, in->first_varied,
                           &c->points[k].abscissa, NULL) == ESBGK_OK;
    for (int k = 0; !keyed && k < c->point_count; k++)
        c->points[k].abscissa = axis < 0 ? c->points[k].line : c->points[k].position[axis];
    c->abscissa_name = axis >= 0 ? report_format("%c (m)", "xy"[axis])
                       : keyed   ? report_format("%s", csv_header(in->table, in->first_varied))
                                 : report_format("Line of the table");
}

static esbgk_status read_table(reading *in, esbgk_error *error) {
    user_comparison *c = in->comparison;
    esbgk_error cause;
    if (load_table(in, &cause) != ESBGK_OK || find_columns(in, &cause) != ESBGK_OK)
        return settings_fail(in->section->list, user_setting(in->section, "reference"), error, "%s",
                             cause.message);
    c->points = report_allocate((size_t)csv_rows(in->table), sizeof(user_point));
    esbgk_status status = ESBGK_OK;
    for (int row = 0; status == ESBGK_OK && row < csv_rows(in->table); row++)
        status = read_row(in, row, error);
    if (status != ESBGK_OK)
        return status;
    if (c->point_count == 0)
        return esbgk_fail(error, ESBGK_BAD_INPUT, NULL, "%s: the column '%s' holds no number",
                          in->table_path, csv_header(in->table, in->value));
    choose_abscissa(in);
    return ESBGK_OK;
}

esbgk_status user_read_points(const user_section *section, user_comparison *comparison,
                              esbgk_error *error) {
    reading in = {.section = section,
                  .comparison = comparison,
                  .case_path = settings_path(section->list, user_setting(section, "case")),
                  .table_path = settings_path(section->list, user_setting(section, "reference"))};
    esbgk_status status = read_table(&in, error);
    csv_free(in.table);
    free(in.case_path);
    free(in.table_path);
    return status;
}
