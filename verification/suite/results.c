/* The results as JSON, for programs, and as JUnit XML, for CI systems. */
#include "suite/output.h"

#include <errno.h>
#include <jansson.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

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

static const char *why_skipped(const suite_entry *entry) {
    return entry->verdict == VERDICT_NOT_RUN ? "An earlier check failed." : entry->remark;
}

/* It holds no time, so two runs give the same bytes. */
void write_results_json(FILE *out, const check_suite *suite) {
    json_t *checks = json_array(), *skipped = json_array();
    for (int k = 0; k < suite->count; k++) {
        const suite_entry *entry = &suite->entries[k];
        json_t *object = entry_ran(entry) ? result_of(entry) : describe(entry);
        if (!entry_ran(entry))
            set_text(object, "reason", why_skipped(entry));
        json_array_append_new(entry_ran(entry) ? checks : skipped, object);
    }
    json_t *root =
        json_pack("{si ss ss sb sb so so}", "format_version", 1, "program_version", ESBGK_VERSION,
                  "tier", tier_name(suite->tier), "partial", suite->partial, "passed",
                  suite_passed(suite), "checks", checks, "skipped", skipped);
    json_dumpf(root, out, JSON_INDENT(1));
    fputc('\n', out);
    json_decref(root);
}

static void write_attribute(FILE *out, const char *name, const char *value) {
    fprintf(out, " %s=\"", name);
    text_write(out, TEXT_HTML, value);
    fputc('"', out);
}

static void write_totals(FILE *out, const char *name, const suite_group *group) {
    write_attribute(out, "name", name);
    fprintf(out, " tests=\"%d\" failures=\"%d\" errors=\"0\" skipped=\"%d\" time=\"%.3f\">\n",
            (int)(group->end - group->first), group->verdicts[VERDICT_FAIL],
            group->verdicts[VERDICT_NOT_RUN] + group->verdicts[VERDICT_NOT_APPLICABLE],
            group->seconds);
}

void write_failure_markup(FILE *out, const check_suite *suite, const suite_entry *entry) {
    char *text = NULL, *rest = NULL;
    size_t size = 0;
    FILE *memory = open_memstream(&text, &size);
    if (!memory)
        return;
    write_failure(memory, suite, entry);
    fclose(memory);
    for (char *line = strtok_r(text, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        text_write(out, TEXT_HTML, line + strspn(line, " "));
        fputc('\n', out);
    }
    free(text);
}

static void write_test_case(FILE *out, const check_suite *suite, const suite_entry *entry) {
    fputs("  <testcase", out);
    write_attribute(out, "classname", entry->family->name);
    write_attribute(out, "name", entry->id);
    fprintf(out, " time=\"%.3f\">", entry->seconds);
    if (entry->verdict == VERDICT_FAIL) {
        fputs("<failure", out);
        write_attribute(out, "message", entry->variant.record->claim);
        fputc('>', out);
        write_failure_markup(out, suite, entry);
        fputs("</failure>", out);
    } else if (!entry_ran(entry)) {
        fputs("<skipped", out);
        write_attribute(out, "message", why_skipped(entry));
        fputs("/>", out);
    }
    fputs("</testcase>\n", out);
}

void write_junit(FILE *out, const check_suite *suite) {
    suite_group all = suite_whole(suite);
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites", out);
    write_totals(out, "esbgk verify", &all);
    SUITE_EACH_FAMILY (suite, family) {
        fputs(" <testsuite", out);
        write_totals(out, family.first->family->name, &family);
        for (const suite_entry *entry = family.first; entry < family.end; entry++)
            write_test_case(out, suite, entry);
        fputs(" </testsuite>\n", out);
    }
    fputs("</testsuites>\n", out);
}

bool prepare_outputs(const char *directory, report_error *error) {
    static const char *const names[] = {"results.json", "junit.xml", "index.html"};
    bool ok = report_make_directory(directory, error);
    for (int k = 0; ok && k < CHECK_COUNT(names); k++) {
        char *path = report_format("%s/%s", directory, names[k]);
        if (unlink(path) != 0 && errno != ENOENT)
            ok = report_fail(error, "cannot replace '%s': %s", path, strerror(errno));
        free(path);
    }
    return ok;
}

static bool save(void (*write)(FILE *, const check_suite *), const check_suite *suite,
                 const char *directory, const char *name, report_error *error) {
    report_file file;
    if (!report_open(&file, directory, name, error))
        return false;
    write(file.stream, suite);
    return report_commit(&file, error);
}

bool write_outputs(const check_suite *suite, const char *directory, report_error *error) {
    report_file page;
    if (!save(write_results_json, suite, directory, "results.json", error) ||
        !save(write_junit, suite, directory, "junit.xml", error) ||
        !report_open(&page, directory, "index.html", error))
        return false;
    char *figures = report_format("%s/figures", directory);
    bool drawn = write_report_page(page.stream, suite, figures, error);
    free(figures);
    return report_commit(&page, error) && drawn;
}
