#include "benchmarks/compare/write.h"

#include "benchmarks/history.h"
#include "benchmarks/machine.h"
#include "reports/plot.h"

#include <stdlib.h>
#include <string.h>

bool comparison_regressed(const comparison *result) {
    return physics_regressed(&result->physics) || speed_count(&result->speed, SPEED_SLOWER) > 0 ||
           result->timing_error.message[0];
}

static char *side_path(const compare_options *options, int side, const char *name) {
    return report_format("%s/%s", options->directories[side], name);
}

static bool read_commit(comparison *result, int side, report_error *error) {
    char *path = side_path(result->options, side, "commit");
    char *commit = result->commits[side] = report_read(path, NULL, error);
    free(path);
    if (commit)
        commit[strcspn(commit, "\r\n")] = '\0';
    return commit != NULL;
}

static bool read_physics(comparison *result, report_error *error) {
    char *old = side_path(result->options, OLD, "results.json");
    char *now = side_path(result->options, NEW, "results.json");
    const bool good = compare_physics((const char *[]){old, now}, result->options->max_move,
                                      &result->physics, error);
    free(old);
    free(now);
    return good;
}

static bool measure_speed(comparison *result, report_error *error) {
    speed_options options = result->options->speed;
    char *old = side_path(result->options, OLD, "timer");
    char *now = side_path(result->options, NEW, "timer");
    options.timers[OLD] = old;
    options.timers[NEW] = now;
    fprintf(stderr, "compare: timing both sides for about %g s\n", options.seconds);
    const bool good = compare_speed(&options, &result->speed, error);
    free(old);
    free(now);
    return good;
}

static bool store_side(const comparison *result, int side, report_error *error) {
    json_t *seconds = json_object();
    for (int k = 0; k < result->speed.shared_count; k++) {
        const speed_benchmark *benchmark = &result->speed.benchmarks[k];
        /* The paired ratio is far more precise than that of the two medians. */
        const double ratio = side == NEW ? benchmark->test.interval.ratio : 1;
        json_object_set_new(seconds, benchmark->name, json_real(ratio * benchmark->old_seconds));
    }
    const bool stored = history_store(result->options->store, result->commits[side],
                                      result->machine, seconds, error);
    json_decref(seconds);
    return stored;
}

static bool write_results(const comparison *result, report_error *error) {
    const compare_options *options = result->options;
    comparison_write(stdout, TEXT_PLAIN, result);
    report_file file;
    if (!report_open(&file, options->out, "compare.md", error))
        return false;
    comparison_write(file.stream, TEXT_MARKDOWN, result);
    if (!report_commit(&file, error))
        return false;
    printf("\nThe report is %s/compare.md\n", options->out);
    if (options->store && result->timed &&
        !(store_side(result, OLD, error) && store_side(result, NEW, error)))
        return false;
    return comparison_draw(result, error);
}

/* A comparison that fails must not leave the last one's verdict in its place. */
static bool prepare_output(const compare_options *options, report_error *error) {
    report_remove(options->out, "compare", ".md");
    plot_remove(options->out, "compare");
    return report_make_directory(options->out, error) &&
           (!options->store || report_make_directory(options->store, error));
}

static esbgk_status run(comparison *result, report_error *error) {
    const compare_options *options = result->options;
    if (!prepare_output(options, error) || !read_commit(result, OLD, error) ||
        !read_commit(result, NEW, error) ||
        (!options->skip_physics && !read_physics(result, error)))
        return ESBGK_BAD_INPUT;
    /* A kernel that blows up cannot be timed, but its physics is still worth reporting. */
    result->timed = !options->skip_speed && measure_speed(result, &result->timing_error);
    if (!result->timed)
        result->speed.shared_count = result->speed.count = 0;
    if (result->timed && result->speed.shared_count == 0) {
        report_fail(error,
                    "no benchmark of both sides matches '%s'. Their names are like "
                    "step/bgk/order2/small/fast/threads1, and docs/time-a-change.md lists them",
                    options->speed.only);
        return ESBGK_BAD_INPUT;
    }
    return write_results(result, error) && !comparison_regressed(result) ? ESBGK_OK : ESBGK_FAILED;
}

esbgk_status compare_run(const compare_options *options, esbgk_error *error) {
    comparison result = {.options = options, .machine = machine_describe(options->machine)};
    report_error cause = {""};
    const esbgk_status status = run(&result, &cause);
    physics_free(&result.physics);
    free(result.speed.benchmarks);
    free(result.commits[OLD]);
    free(result.commits[NEW]);
    free(result.machine);
    return status == ESBGK_OK ? status : esbgk_fail(error, status, NULL, "%s", cause.message);
}
