/* junit.xml, for CI systems. */
#include "suite/output.h"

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
