#include "benchmarks/bench.h"

#include "benchmarks/figures.h"
#include "benchmarks/history.h"
#include "benchmarks/machine.h"
#include "benchmarks/measure.h"
#include "benchmarks/suite.h"
#include "benchmarks/summary.h"

#include <stdlib.h>
#include <string.h>

/* What follows `prefix` in the last flag that has it, or NULL. */
static const char *flag_value(const bench_options *options, const char *prefix) {
    const char *value = NULL;
    for (const char *const *flag = options->flags; *flag; flag++)
        if (strncmp(*flag, prefix, strlen(prefix)) == 0)
            value = *flag + strlen(prefix);
    return value;
}

/* Our defaults come first, so that the user's flags replace them. The headline's repetitions are
 * shuffled, so that a change in the machine's speed falls on both sides of a ratio. */
static bool initialise(const bench_options *options, const char *json_path) {
    size_t count = 0;
    while (options->flags[count])
        count++;
    char **argv = report_allocate(count + 8, sizeof *argv);
    char *out = report_format("--benchmark_out=%s", json_path);
    char *filter = report_format("--benchmark_filter=%s", headline_filter);
    int argc = 0;
    argv[argc++] = "esbgk bench";
    argv[argc++] = out;
    argv[argc++] = options->headline ? "--benchmark_min_time=0.5" SECONDS_SUFFIX
                                     : "--benchmark_min_time=0.1" SECONDS_SUFFIX;
    if (options->headline) {
        argv[argc++] = filter;
        argv[argc++] = "--benchmark_repetitions=7";
        argv[argc++] = "--benchmark_enable_random_interleaving=true";
        argv[argc++] = "--benchmark_display_aggregates_only=true";
    }
    memcpy(argv + argc, options->flags, count * sizeof *argv);
    const bool known = shim_initialise(argc + (int)count, argv);
    free(filter);
    free(out);
    free(argv);
    return known;
}

static bool write_summary(const bench_options *options, const report_table *table,
                          const char *machine, report_error *error) {
    /* JSON or CSV on the standard output must stay whole. */
    const char *format = flag_value(options, "--benchmark_format=");
    FILE *terminal = format && strcmp(format, "console") != 0 ? stderr : stdout;
    fputc('\n', terminal);
    if (table)
        table_write(terminal, TEXT_PLAIN, table);
    fprintf(terminal, "Results are in %s\n", options->out);

    report_file file;
    if (!report_open(&file, options->out, "summary.md", error))
        return false;
    char *origin = report_format("%s; %s; commit %s", machine, machine_compiler(), options->commit);
    text_write(file.stream, TEXT_MARKDOWN, origin);
    free(origin);
    fputs("\n\n", file.stream);
    if (table)
        table_write(file.stream, TEXT_MARKDOWN, table);
    return report_commit(&file, error);
}

static bool store(const bench_options *options, json_t *results, const char *machine,
                  report_error *error) {
    json_t *seconds = json_object(), *quantities;
    const char *name;
    json_object_foreach(results, name, quantities) {
        if (json_object_get(quantities, "seconds"))
            json_object_set_new(seconds, name, json_real(results_get(results, name, "seconds")));
    }
    const bool stored = history_store(options->store, options->commit, machine, seconds, error);
    json_decref(seconds);
    return stored;
}

static bool check_none_failed(json_t *results, report_error *error) {
    const char *name;
    json_t *quantities;
    json_object_foreach(results, name, quantities) {
        if (json_object_get(quantities, "failed"))
            return report_fail(error, "the benchmark %s failed", name);
    }
    return true;
}

static bool report(const bench_options *options, json_t *results, const char *machine,
                   report_error *error) {
    report_table *table = summary_table(results);
    const bool written = write_summary(options, table, machine, error);
    table_destroy(table);
    return written && (!options->store || store(options, results, machine, error)) &&
           draw_roofline(results, options->out, error) &&
           draw_cost_against_size(results, options->out, error) &&
           check_none_failed(results, error);
}

/* Google Benchmark empties its file before it reads the filter, so it writes to a draft. */
static bool keep_json(const bench_options *options, const char *draft, report_error *error) {
    char *path = report_format("%s/benchmarks.json", options->out);
    const bool kept = flag_value(options, "--benchmark_out=") || rename(draft, path) == 0 ||
                      report_fail(error, "cannot write %s", path);
    free(path);
    return kept;
}

static esbgk_status run(const bench_options *options, const char *draft, esbgk_error *error) {
    char *machine = machine_describe(options->machine);
    shim_add_context("machine", machine);
    shim_add_context("compiler", machine_compiler());
    shim_add_context("commit", options->commit);
    bench_limit_memory(options->memory);
    bench_register(shim_filter());
    json_t *results = json_object();
    const unsigned matched = shim_run(results_add, results);
    bench_release();

    esbgk_status status = ESBGK_OK;
    report_error cause;
    if (matched == 0)
        status = esbgk_fail(error, ESBGK_BAD_INPUT, NULL,
                            "no benchmark matches '%s'; see --benchmark_list_tests", shim_filter());
    else if (json_object_size(results) > 0 &&
             !(keep_json(options, draft, &cause) && report(options, results, machine, &cause)))
        status = esbgk_fail(error, ESBGK_FAILED, NULL, "%s", cause.message);
    json_decref(results);
    free(machine);
    return status;
}

esbgk_status bench_run(const bench_options *options, esbgk_error *error) {
    char *draft = report_format("%s/benchmarks.json.part", options->out);
    report_error cause;
    esbgk_status status;
    if (!initialise(options, draft))
        status = esbgk_fail(error, ESBGK_BAD_INPUT, NULL, "see esbgk bench --help");
    else if (!report_make_directory(options->out, &cause) ||
             (options->store && !report_make_directory(options->store, &cause)))
        status = esbgk_fail(error, ESBGK_BAD_INPUT, NULL, "%s", cause.message);
    else
        status = run(options, draft, error);
    remove(draft);
    free(draft);
    return status;
}
