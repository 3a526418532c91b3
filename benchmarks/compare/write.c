/* A comparison as text. */
#include "benchmarks/compare/write.h"

#include "benchmarks/machine.h"
#include "reports/table.h"

#include <math.h>
#include <stdlib.h>

static void write_table(FILE *out, text_language language, report_table *table) {
    fputc('\n', out);
    table_write(out, language, table);
    table_destroy(table);
}

static void add_number(report_table *table, const char *format, double value) {
    if (isnan(value))
        table_add(table, "–");
    else
        table_add(table, format, value);
}

/* One figure if the two are equal. */
static void add_pair(report_table *table, const double values[SIDES], double factor,
                     const char *unit) {
    if (isnan(values[OLD]) && isnan(values[NEW]))
        table_add(table, "–");
    else if (values[OLD] == values[NEW] || isnan(values[OLD] + values[NEW]))
        table_add(table, "%.3g%s", factor * fmax(values[OLD], values[NEW]), unit);
    else
        table_add(table, "%.3g%s → %.3g%s", factor * values[OLD], unit, factor * values[NEW], unit);
}

static report_table *physics_table(const check_change *changes, int count) {
    static const char *const headings[] = {
        "Check", "Change", "Before", "After", "Move / tolerance", "Error / tolerance", "Tolerance"};
    report_table *table = table_create("llrrrrr", headings);
    for (const check_change *change = changes; change < changes + count; change++) {
        table_add(table, "%s", change->id);
        table_add(table, "%s", change_name(change->kind));
        add_number(table, "%.7g", change->measured[OLD]);
        add_number(table, "%.7g", change->measured[NEW]);
        add_number(table, "%.3g%%", 100 * change->move);
        add_pair(table, change->share, 100, "%");
        add_pair(table, change->tolerance, 1, "");
    }
    return table;
}

static void write_physics(FILE *out, text_language language, const physics_comparison *physics) {
    const int first = physics->count < FIRST_ROWS ? physics->count : FIRST_ROWS;
    const int rest = physics->count - first;
    if (first > 0)
        write_table(out, language, physics_table(physics->changes, first));
    if (rest > 0 && language == TEXT_PLAIN)
        fprintf(out, "and %d more in compare.md\n", rest);
    if (rest > 0 && language == TEXT_MARKDOWN) {
        fprintf(out, "\n<details><summary>%d more</summary>\n", rest);
        write_table(out, language, physics_table(physics->changes + first, rest));
        fputs("\n</details>\n", out);
    }
}

static void add_timing(report_table *table, const speed_benchmark *benchmark) {
    const ratio_interval *interval = &benchmark->test.interval;
    table_add(table, "%s", benchmark->name);
    table_add(table, "%s", speed_verdict_name(benchmark->verdict));
    table_add(table, "%.3f", interval->ratio);
    if (isinf(interval->high))
        table_add(table, "too few rounds");
    else
        table_add(table, "%.3f to %.3f", interval->low, interval->high);
    table_add(table, "%.3g", 1e3 * benchmark->old_seconds);
    table_add(table, "%d", benchmark->test.rounds);
}

static void write_speed(FILE *out, text_language language, const comparison *result) {
    static const char *const headings[] = {"Benchmark", "Verdict",     "After / before",
                                           "Interval",  "Before (ms)", "Rounds"};
    const speed_comparison *speed = &result->speed;
    report_table *table = table_create("llrrrr", headings);
    for (int k = 0; k < speed->shared_count; k++)
        add_timing(table, &speed->benchmarks[k]);
    write_table(out, language, table);
    for (int k = speed->shared_count; k < speed->count; k++) {
        fprintf(out, "%s- Not timed, as it was %s: ", k == speed->shared_count ? "\n" : "",
                speed->benchmarks[k].present[NEW] ? "added" : "removed");
        text_write(out, language, speed->benchmarks[k].name);
        fputc('\n', out);
    }
    fprintf(
        out,
        "\nThreshold %g%%. All intervals hold together with %g%% confidence. Timed for %.0f s on ",
        100 * result->options->speed.threshold, 100 * (1 - SPEED_ERROR_RATE), speed->seconds);
    char *origin = report_format("%s; %s.", result->machine, machine_compiler());
    text_write(out, language, origin);
    free(origin);
    fputc('\n', out);
}

/* Continues a list such as "1 slower, 16 same". */
static void write_count(FILE *out, int count, const char *what, const char **separator) {
    if (count == 0)
        return;
    fprintf(out, "%s%d %s", *separator, count, what);
    *separator = ", ";
}

static const char *verdict_of(const comparison *result) {
    if (result->timing_error.message[0] && !physics_regressed(&result->physics))
        return "Timing failed";
    if (comparison_regressed(result))
        return "Regression";
    return speed_count(&result->speed, SPEED_NOISY) ? "No regression found" : "No regression";
}

static void write_verdict(FILE *out, text_language language, const comparison *result) {
    fprintf(out, "%s%s: ", language == TEXT_MARKDOWN ? "## " : "\n", verdict_of(result));
    text_write(out, language, result->commits[NEW]);
    fputs(" against ", out);
    text_write(out, language, result->commits[OLD]);
    fprintf(out, "\n\n- Physics: %s", result->options->skip_physics ? "skipped" : "");
    const char *separator = "";
    for (change_kind kind = 0; kind < CHANGE_NONE; kind++)
        write_count(out, physics_count(&result->physics, kind), change_name(kind), &separator);
    write_count(out, result->physics.unchanged, change_name(CHANGE_NONE), &separator);
    fprintf(out, "\n- Speed: %s", result->options->skip_speed ? "skipped" : "");
    text_write(out, language, result->timing_error.message);
    separator = "";
    for (int verdict = SPEED_SLOWER; verdict >= SPEED_NOISY; verdict--)
        write_count(out, speed_count(&result->speed, (speed_verdict)verdict),
                    speed_verdict_name((speed_verdict)verdict), &separator);
    fputs(speed_count(&result->speed, SPEED_NOISY) ? " to tell (raise --seconds)\n" : "\n", out);
}

void comparison_write(FILE *out, text_language language, const comparison *result) {
    const bool markdown = language == TEXT_MARKDOWN;
    if (markdown)
        write_verdict(out, language, result);
    if (markdown && result->physics.count > 0)
        fputs("\n### Physics\n", out);
    write_physics(out, language, &result->physics);
    if (markdown && result->timed)
        fputs("\n### Speed\n", out);
    if (result->timed)
        write_speed(out, language, result);
    if (!markdown)
        write_verdict(out, language, result);
}
