/* summary.json. The same tables write it and read it back. */
#include "reports/system.h"
#include "run/files.h"
#include "run/state.h"

#include <math.h>
#include <stdlib.h>

enum { SUMMARY_FORMAT_VERSION = 1 };

typedef enum { REAL, INT, LONG, BOOLEAN } value_type;

/* A table ends with a NULL name. */
typedef struct {
    const char *name;
    value_type type;
    size_t offset;
} summary_key;

#define KEY(record, member, type)                                                                  \
    { #member, type, offsetof(record, member) }

static const summary_key run_keys[] = {
    KEY(run_result, converged, BOOLEAN),
    KEY(run_result, steps, LONG),
    KEY(run_result, time, REAL),
    KEY(run_result, mass, REAL),
    KEY(run_result, mass_drift, REAL),
    KEY(run_result, mass_covered, REAL),
    KEY(run_result, mass_uncovered, REAL),
    KEY(run_result, mass_imbalance, REAL),
    {0},
};

/* The first release wrote none of these. */
static const summary_key fall_back_keys[] = {
    KEY(run_result, repaired_cells, LONG),
    KEY(run_result, uncollided_cells, LONG),
    {0},
};

static const summary_key steady_keys[] = {
    KEY(run_result, residual, REAL),
    KEY(run_result, error, REAL),
    {0},
};

static const summary_key cost_keys[] = {
    KEY(run_result, wall_seconds, REAL),
    KEY(run_result, cpu_seconds, REAL),
    {0},
};

/* A solid has the keys from "length" on. */
enum { SIDE_ONLY_KEYS = 5 };

static const summary_key flux_keys[] = {
    KEY(esbgk_flux, heat_flux, REAL),
    KEY(esbgk_flux, shear_stress, REAL),
    KEY(esbgk_flux, mass_flow, REAL),
    KEY(esbgk_flux, reversed_faces, INT),
    KEY(esbgk_flux, supersonic_faces, INT),
    KEY(esbgk_flux, length, REAL),
    {"force_x", REAL, offsetof(esbgk_flux, force[0])},
    {"force_y", REAL, offsetof(esbgk_flux, force[1])},
    KEY(esbgk_flux, heat_rate, REAL),
    {0},
};

static bool is_side(int boundary) {
    return boundary < ESBGK_SIDES;
}

static const char *group_of(int boundary) {
    return is_side(boundary) ? "boundaries" : "solids";
}

static const char *name_of(const flow_case *flow, int boundary) {
    return is_side(boundary) ? side_names[boundary] : flow->solid_names[boundary - ESBGK_SIDES];
}

static const summary_key *keys_of(int boundary) {
    return is_side(boundary) ? flux_keys : flux_keys + SIDE_ONLY_KEYS;
}

/* ---- Writing ---- */

static json_t *to_json(value_type type, const void *value) {
    if (type == REAL)
        return isfinite(*(const double *)value) ? json_real(*(const double *)value) : json_null();
    if (type == BOOLEAN)
        return json_boolean(*(const bool *)value);
    return json_integer(type == INT ? *(const int *)value : *(const long *)value);
}

static json_t *put_keys(json_t *object, const summary_key *key, const void *record) {
    for (; key->name; key++)
        json_object_set_new(object, key->name,
                            to_json(key->type, (const char *)record + key->offset));
    return object;
}

static json_t *make_summary(const run_state *run) {
    const flow_case *flow = run->flow;
    const run_result *result = &run->result;
    json_t *summary =
        json_pack("{s:i, s:s, s:b}", "format_version", SUMMARY_FORMAT_VERSION, "esbgk_version",
                  ESBGK_VERSION, "finished", result->converged || !flow->steady);
    put_keys(put_keys(summary, run_keys, result), fall_back_keys, result);
    json_object_set_new(summary, "time_step", json_real(run->record.time_step));
    if (flow->steady) {
        json_t *steady = json_pack("{s:b}", "accelerated", run->record.report.accelerated);
        json_object_set_new(summary, "steady", put_keys(steady, steady_keys, result));
    }
    json_object_set_new(summary, "boundaries", json_object());
    json_object_set_new(summary, "solids", json_object());
    for (int k = 0; k < ESBGK_SIDES + flow->config.solid_count; k++)
        json_object_set_new(json_object_get(summary, group_of(k)), name_of(flow, k),
                            put_keys(json_object(), keys_of(k), &result->flux[k]));
    json_object_set_new(summary, "dimensionless", case_dimensionless_json(flow));
    json_object_set(summary, "warnings", run->warnings);
    json_t *cost =
        json_pack("{s:i, s:i, s:I, s:I}", "ranks", run->split.count, "threads",
                  esbgk_get_config(run->solver)->threads, "peak_memory_bytes",
                  (json_int_t)run->peak_memory, "halo_bytes", (json_int_t)run->halos.bytes);
    json_object_set_new(summary, "cost", put_keys(cost, cost_keys, result));
    json_object_set_new(summary, "case", case_json(flow));
    return summary;
}

esbgk_status summary_write(const run_state *run, esbgk_error *error) {
    json_t *summary = make_summary(run);
    esbgk_status status =
        json_object_get(summary, "case")
            ? write_file(run->options.directory, SUMMARY_FILE, write_json, summary, error)
            : esbgk_fail(error, ESBGK_NO_MEMORY, NULL, "no memory for the summary");
    json_decref(summary);
    return status;
}

/* ---- Reading ---- */

static bool from_json(const json_t *json, value_type type, void *value) {
    if (type == REAL)
        *(double *)value = json_is_null(json) ? NAN : json_number_value(json);
    else if (type == BOOLEAN)
        *(bool *)value = json_is_true(json);
    else if (type == INT)
        *(int *)value = (int)json_integer_value(json);
    else
        *(long *)value = (long)json_integer_value(json);
    return json_is_number(json) || json_is_boolean(json) || json_is_null(json);
}

static bool get_keys(const json_t *object, const summary_key *key, void *record) {
    for (; key->name; key++)
        if (!from_json(json_object_get(object, key->name), key->type, (char *)record + key->offset))
            return false;
    return true;
}

static bool get_result(const json_t *summary, const flow_case *flow, run_result *result) {
    for (int k = 0; k < ESBGK_SIDES + flow->config.solid_count; k++)
        if (!get_keys(json_object_get(json_object_get(summary, group_of(k)), name_of(flow, k)),
                      keys_of(k), &result->flux[k]))
            return false;
    result->warning_count = (int)json_array_size(json_object_get(summary, "warnings"));
    get_keys(summary, fall_back_keys, result);
    return get_keys(summary, run_keys, result) &&
           get_keys(json_object_get(summary, "cost"), cost_keys, result) &&
           (!flow->steady || get_keys(json_object_get(summary, "steady"), steady_keys, result));
}

/* NULL unless it is there, of this format, and of a run that finished. */
static json_t *read_finished_summary(const char *directory) {
    char *path = report_format("%s/" SUMMARY_FILE, directory);
    json_t *summary = json_load_file(path, 0, NULL);
    free(path);
    if (json_integer_value(json_object_get(summary, "format_version")) == SUMMARY_FORMAT_VERSION &&
        json_is_true(json_object_get(summary, "finished")))
        return summary;
    json_decref(summary);
    return NULL;
}

bool summary_says_finished(const char *directory) {
    json_t *summary = read_finished_summary(directory);
    bool finished = summary != NULL;
    json_decref(summary);
    return finished;
}

static bool covers_the_gas(const flow_case *flow, const flow_fields *fields) {
    esbgk_config config = flow->config;
    esbgk_solid *solids = report_allocate((size_t)config.solid_count, sizeof *solids);
    config.solids = solids;
    bool covers = case_solids_at(flow, fields->time, solids, NULL) == ESBGK_OK;
    for (int j = 0; j < config.cells[1]; j++)
        for (int i = 0; i < config.cells[0]; i++)
            covers &= box_gas_cells(&config, (esbgk_box){{i, j}, {i + 1, j + 1}}) ==
                      (fields_at(fields, i, j) != NULL);
    free(solids);
    return covers;
}

esbgk_status run_load(const flow_case *flow, const char *directory, run_result *result,
                      esbgk_error *error) {
    *result = (run_result){.flux = report_allocate(ESBGK_SIDES + (size_t)flow->config.solid_count,
                                                   sizeof(esbgk_flux))};
    json_t *summary = read_finished_summary(directory);
    bool whole = summary && get_result(summary, flow, result);
    json_decref(summary);
    if (!whole)
        return esbgk_fail(error, ESBGK_BAD_INPUT, NULL,
                          "'%s/" SUMMARY_FILE "' is missing, damaged or of an unfinished run",
                          directory);
    char *path = report_format("%s/" FIELDS_FILE, directory);
    esbgk_status status = fields_read_csv(path, &flow->config, &result->fields, error);
    result->fields.time = result->time;
    if (status == ESBGK_OK && !covers_the_gas(flow, &result->fields))
        status = esbgk_fail(error, ESBGK_BAD_INPUT, NULL,
                            "'%s' does not hold the gas cells of this case", path);
    free(path);
    return status;
}
