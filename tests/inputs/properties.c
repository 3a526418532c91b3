#include "properties.h"

#include "case/case.h"
#include "case/csv.h"
#include "case/settings.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int abort_if_broken(const char *property) {
    if (!property)
        return 0;
    fprintf(stderr, "broken property: %s\n", property);
    abort();
}

static const char *refusal_broken(esbgk_status status, const esbgk_error *error) {
    if (status != ESBGK_BAD_INPUT)
        return "a refusal is for bad input";
    return strncmp(error->message, "input:", 6) == 0 ? NULL : "a refusal names the file";
}

/* Keeps the reader to the bytes given, and off grids that take long to survey. */
static void screen(const void *bytes, size_t size, bool *opens_path, bool *large) {
    settings list;
    *opens_path = *large = false;
    settings_parse("input", bytes, size, &list, NULL);
    for (int i = 0; i < list.count; i++) {
        const setting *item = &list.items[i];
        *opens_path |= strcmp(item->key, "viscosity_table") == 0 && strchr(item->value, '/');
        *large |= strncmp(item->key, "cells_", 6) == 0 && strlen(item->value) > 1;
    }
    settings_free(&list);
}

static const char *round_trip_broken(const flow_case *flow) {
    char *text = case_text(flow, CASE_WHOLE), *again = NULL;
    flow_case *copy = NULL;
    esbgk_error error = {0};
    if (text && case_parse("resolved", text, strlen(text), NULL, &copy, &error) == ESBGK_OK)
        again = case_text(copy, CASE_WHOLE);
    bool same = again && strcmp(text, again) == 0;
    if (!same)
        fprintf(stderr, "%s\n%s\n%s\n", text ? text : "", again ? again : "", error.message);
    case_free(copy);
    free(again);
    free(text);
    return same ? NULL : "the resolved case reads back to itself";
}

const char *case_property_broken(const void *bytes, size_t size, bool *accepted) {
    static const char *const small[] = {"domain.cells_x=7", "domain.cells_y=5"};
    bool opens_path, large;
    screen(bytes, size, &opens_path, &large);
    *accepted = false;
    if (opens_path)
        return NULL;
    flow_case *flow;
    esbgk_error error;
    case_options options = {.overrides = small, .override_count = large ? 2 : 0};
    esbgk_status status = case_parse("input", bytes, size, &options, &flow, &error);
    if (status)
        return refusal_broken(status, &error);
    *accepted = true;
    double step = flow->config.time_step;
    const char *broken =
        step > 0 && isfinite(step) ? round_trip_broken(flow) : "the time step is usable";
    case_free(flow);
    return broken;
}

static const char *cell_broken(const csv_table *table, int row, int column) {
    double value;
    esbgk_error error;
    esbgk_status status = csv_number(table, row, column, &value, &error);
    if (status)
        return refusal_broken(status, &error);
    return isfinite(value) ? NULL : "a number is finite";
}

static const char *table_broken(const csv_table *table) {
    const char *broken = csv_rows(table) > 0 ? NULL : "a table has a row";
    for (int column = 0; column < csv_columns(table) && !broken; column++) {
        const char *name = csv_header(table, column);
        if (*name && column < 16 && csv_find(table, name) != column)
            broken = "a column is found by its name";
        for (int row = 0; row < csv_rows(table) && !broken; row++)
            broken = csv_line(table, row) > csv_line(table, row - 1)
                         ? cell_broken(table, row, column)
                         : "lines rise";
    }
    return broken;
}

const char *csv_property_broken(const void *bytes, size_t size, bool *accepted) {
    csv_table *table;
    esbgk_error error;
    esbgk_status status = csv_parse("input", bytes, size, &table, &error);
    *accepted = status == ESBGK_OK;
    const char *broken = status ? refusal_broken(status, &error) : table_broken(table);
    csv_free(table);
    return broken;
}
