/* results.json, for programs. */
#include "suite/output.h"

#include <jansson.h>
#include <math.h>

static json_t *number(double value) {
    return isfinite(value) ? json_real(value) : json_null();
}

static void set_text(json_t *object, const char *key, const char *text) {
    json_t *value = text && *text ? json_string(text) : NULL;
    json_object_set_new(object, key, value ? value : json_null());
}

static json_t *describe(const suite_entry *entry) {
    const check *record = entry->variant.record;
    json_t *object = json_object();
    set_text(object, "id", entry->id);
    set_text(object, "family", entry->family->name);
    set_text(object, "tier", tier_name(record->tier));
    set_text(object, "verdict", verdict_name(entry->verdict));
    set_text(object, "claim", record->claim);
    return object;
}

static json_t *result_of(const suite_entry *entry) {
    const check *record = entry->variant.record;
    json_t *object = describe(entry);
    json_object_set_new(object, "measured", number(entry->outcome.measured));
    json_object_set_new(object, "reference", number(entry->outcome.reference));
    json_object_set_new(object, "error", number(entry->error));
    json_object_set_new(object, "tolerance", number(entry->tolerance));
    json_object_set_new(object, "share", number(entry->share));
    json_object_set_new(object, "scale", number(entry->scale));
    set_text(object, "metric", metric_name(record->metric));
    set_text(object, "unit", record->unit);
    set_text(object, "reference_source", record->reference);
    set_text(object, "tolerance_reason", record->tolerance_reason);
    set_text(object, "note", entry->outcome.note);
    set_text(object, "failure", entry->remark);
    return object;
}

static json_t *skip_of(const suite_entry *entry) {
    json_t *object = describe(entry);
    set_text(object, "reason", why_skipped(entry));
    return object;
}

/* It holds no time, so two runs give the same bytes. */
void write_results_json(FILE *out, const check_suite *suite) {
    json_t *checks = json_array(), *skipped = json_array();
    for (int k = 0; k < suite->count; k++) {
        const suite_entry *entry = &suite->entries[k];
        if (entry_ran(entry))
            json_array_append_new(checks, result_of(entry));
        else
            json_array_append_new(skipped, skip_of(entry));
    }
    json_t *root =
        json_pack("{si ss ss sb sb so so}", "format_version", 1, "program_version", ESBGK_VERSION,
                  "tier", tier_name(suite->tier), "partial", suite->partial, "passed",
                  suite_passed(suite), "checks", checks, "skipped", skipped);
    json_dumpf(root, out, JSON_INDENT(1));
    fputc('\n', out);
    json_decref(root);
}
