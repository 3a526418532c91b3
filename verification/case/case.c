/* From settings to a resolved configuration. */
#include "case/keys.h"
#include "case/models.h"
#include "reports/system.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

void case_free(flow_case *flow) {
    case_record *record = (case_record *)flow;
    if (!record)
        return;
    for (int i = 0; i < record->section_count; i++)
        for (int k = 0; k < CASE_MAX_KEYS; k++)
            formula_destroy(record->sections[i].formulas[k]);
    settings_free(&record->given);
    settings_free(&record->implied);
    json_decref(record->flow.warnings);
    free(record->sections);
    free(record->listed_snapshots.values);
    free(record->solids);
    free(record->solid_names);
    free(record->probes);
    free(record->snapshot_times);
    free(record);
}

static unsigned long add_to_checksum(unsigned long checksum, const char *text) {
    return crc32_z(checksum, (const Bytef *)text, strlen(text) + 1);
}

unsigned long case_checksum(const flow_case *flow) {
    const settings *list = &((const case_record *)flow)->given;
    const model_origin *origin = models_origin(flow->config.model);
    unsigned long checksum = origin ? add_to_checksum(0, origin->digest) : 0;
    for (const setting *item = list->items; item < list->items + list->count; item++) {
        checksum = add_to_checksum(checksum, item->section);
        checksum = add_to_checksum(checksum, item->key);
        checksum = add_to_checksum(checksum, item->value);
    }
    return checksum;
}

/* ---- What no single key can settle ---- */

static esbgk_status finish_domain(case_record *record, esbgk_error *error) {
    esbgk_config *config = &record->flow.config;
    for (int axis = 0; axis < 2; axis++)
        if (config->length[axis] == 0)
            config->length[axis] = config->length[1 - axis];
    if ((double)config->cells[ESBGK_X] * config->cells[ESBGK_Y] > CASE_MAX_CELLS)
        return case_refuse(record, "domain.cells_y",
                           "with cells_x this makes more than the limit of 50 million cells",
                           error);
    return ESBGK_OK;
}

static esbgk_status finish_probe(const case_record *record, case_probe *probe, esbgk_error *error) {
    const esbgk_config *config = &record->flow.config;
    double crossed = 0;
    for (int end = 0; end < 4; end++) {
        int axis = end % 2;
        double length = config->length[axis];
        double share =
            ((end < 2 ? probe->start : probe->end)[axis] - config->origin[axis]) / length;
        char key[2 * SETTINGS_MAX_NAME], section[SETTINGS_MAX_NAME + 1];
        snprintf(section, sizeof section, "probe.%s", probe->name);
        snprintf(key, sizeof key, "%c_%s", "xy"[axis], end < 2 ? "start" : "end");
        if (!(fabs(share - 0.5) <= 0.5 + 1e-9))
            return settings_fail(&record->given, settings_find(&record->given, section, key), error,
                                 "lies outside the domain, which spans %g to %g",
                                 config->origin[axis], config->origin[axis] + length);
        crossed = fmax(crossed,
                       fabs(probe->end[axis] - probe->start[axis]) / length * config->cells[axis]);
    }
    if (probe->points == 0)
        probe->points = (int)ceil(crossed - 1e-9) + 1;
    return ESBGK_OK;
}

static esbgk_status finish_probes(case_record *record, esbgk_error *error) {
    esbgk_status status = ESBGK_OK;
    record->flow.probes = record->probes;
    for (int i = 0; i < record->flow.probe_count && !status; i++)
        status = finish_probe(record, &record->probes[i], error);
    return status;
}

static int compare_times(const void *a, const void *b) {
    double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}

/* Sorts the times, and drops those that repeat or pass the end. */
static int tidy_times(const case_record *record, double *times, int count) {
    double end = record->flow.config.end_time, round_off = 1e-12 * end;
    qsort(times, (size_t)count, sizeof *times, compare_times);
    if (count > 0 && times[count - 1] > end + round_off)
        case_warn(record, settings_find(&record->given, "output", "snapshots"),
                  "times after the end, %g s, are left out; one without a unit is in seconds", end);
    int kept = 0;
    for (int i = 0; i < count && times[i] <= end + round_off; i++)
        if (kept == 0 || times[i] > times[kept - 1] + round_off)
            times[kept++] = fmin(times[i], end);
    return kept;
}

static esbgk_status finish_snapshots(case_record *record, esbgk_error *error) {
    const number_list *listed = &record->listed_snapshots;
    double interval = record->snapshot_interval, end = record->flow.config.end_time;
    double regular = interval > 0 ? floor(end / interval * (1 + 1e-13)) + 1 : 0;
    if (regular + listed->count > CASE_MAX_SNAPSHOTS)
        return case_refuse(record, "output.snapshot_interval",
                           "this makes more than the limit of 100000 snapshots", error);
    int count = (int)regular + listed->count;
    double *times = record->snapshot_times = report_allocate((size_t)count, sizeof *times);
    for (int i = 0; i < count; i++)
        times[i] = i < listed->count ? listed->values[i] : (i - listed->count) * interval;
    record->flow.snapshot_times = times;
    record->flow.snapshot_count = tidy_times(record, times, count);
    return ESBGK_OK;
}

static esbgk_status resolve(case_record *record, esbgk_error *error) {
    esbgk_config *config = &record->flow.config;
    esbgk_status status = esbgk_resolve(config, case_warn_of_key, record, error);
    double steps = status ? 0 : config->end_time / config->time_step, most = 1e12;
    if (steps > most)
        status = esbgk_fail(error, ESBGK_BAD_INPUT, "time.end",
                            "%g s would take %.2g steps, and the limit is %g", config->end_time,
                            steps, most);
    if (status)
        case_locate(&record->flow, error);
    for (int side = 0; side < ESBGK_SIDES; side++) /* the kernel chooses that of an outlet */
        record->sides[side].boundary.temperature = config->boundary[side].temperature;
    return status;
}

static esbgk_status apply_overrides(case_record *record, esbgk_error *error) {
    esbgk_status status = ESBGK_OK;
    for (int i = 0; i < record->options.override_count && !status; i++)
        status = settings_override(&record->given, record->options.overrides[i], error);
    return status;
}

/* Turns the settings of `record`, which were read with the outcome `status`, into a case. */
static esbgk_status build(case_record *record, esbgk_status status, const case_options *options,
                          flow_case **result, esbgk_error *error) {
    static esbgk_status (*const stages[])(case_record *, esbgk_error *) = {apply_overrides,
                                                                           case_check_names,
                                                                           case_imply_settings,
                                                                           case_add_model_keys,
                                                                           case_read_sections,
                                                                           case_warn_of_implausible,
                                                                           finish_domain,
                                                                           case_finish_gas,
                                                                           case_finish_initial,
                                                                           case_finish_boundaries,
                                                                           resolve,
                                                                           finish_probes,
                                                                           finish_snapshots};
    if (options)
        record->options = *options;
    record->flow.warnings = json_array();
    for (size_t i = 0; i < sizeof stages / sizeof *stages && !status; i++)
        status = stages[i](record, error);
    record->options = (case_options){0};
    *result = status ? NULL : &record->flow;
    if (status)
        case_free(&record->flow);
    return status;
}

esbgk_status case_read(const char *path, const case_options *options, flow_case **result,
                       esbgk_error *error) {
    case_record *record = report_allocate(1, sizeof *record);
    return build(record, settings_read(path, &record->given, error), options, result, error);
}

esbgk_status case_parse(const char *name, const void *bytes, size_t size,
                        const case_options *options, flow_case **result, esbgk_error *error) {
    case_record *record = report_allocate(1, sizeof *record);
    esbgk_status status = settings_parse(name, bytes, size, &record->given, error);
    return build(record, status, options, result, error);
}

esbgk_status case_vary(const flow_case *flow, const case_options *options, flow_case **result,
                       esbgk_error *error) {
    case_record *record = report_allocate(1, sizeof *record);
    settings_copy(&((const case_record *)flow)->given, &record->given);
    case_options same_model = *options;
    same_model.default_model = flow->config.model;
    return build(record, ESBGK_OK, &same_model, result, error);
}

bool case_gives(const flow_case *flow, const char *section, const char *key) {
    return settings_find(&((const case_record *)flow)->given, section, key) != NULL;
}
