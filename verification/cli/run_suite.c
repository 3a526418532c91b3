#include "cli/run_suite.h"

#include "suite/output.h"

#include <stdlib.h>
#include <string.h>

/* Released ids that have gone, by their beginnings, and the checks that took their place. */
static const char *const successors[][2] = {
    {"published/couette/delta-", "published/couette/bgk/delta-"},
    {"published/heat-flux/delta-", "published/heat-flux/bgk/delta-"},
    {"relaxation/declared-theory", "model/declared-*"},
    {"couette/dsmc-flux/shakhov", "couette/exact/shakhov"},
    {"couette/dsmc-profiles/shakhov", "couette/quarter-*/shakhov"},
    {"fourier/dsmc-profiles/bgk", "fourier/quarter-*/bgk"},
    {"fourier/dsmc-profiles/shakhov", "fourier/quarter-*/shakhov"},
    {"fourier/monatomic-miss/shakhov", "fourier/exact/shakhov"}};

/* From the heap. */
static char *present_glob(const char *glob) {
    for (int k = 0; k < CHECK_COUNT(successors); k++) {
        const size_t length = strlen(successors[k][0]);
        if (strncmp(glob, successors[k][0], length) != 0)
            continue;
        char *present = report_format("%s%s", successors[k][1], glob + length);
        fprintf(stderr, "esbgk: warning: %s has been replaced by %s, which is run\n", glob,
                present);
        return present;
    }
    return report_format("%s", glob);
}

static esbgk_status select_checks(const cli_arguments *arguments, check_suite *suite,
                                  esbgk_error *error) {
    int tier = SUITE_FIRST_TIER;
    const cli_words given = cli_values(arguments, "only");
    char **globs = report_allocate((size_t)given.count + 1, sizeof *globs);
    for (int k = 0; k < given.count; k++)
        globs[k] = present_glob(given.words[k]);
    esbgk_status status = cli_choice(arguments, "tier", &tier, error);
    if (status == ESBGK_OK)
        status = suite_select(suite, tier, (const char *const *)globs, given.count, error);
    for (int k = 0; k < given.count; k++)
        free(globs[k]);
    free(globs);
    return status;
}

/* Thirty times what the slowest check of the gate takes, so that a slow machine fails none. */
static double usual_patience(void) {
#ifdef __OPTIMIZE__
    const double seconds = 60;
#else
    const double seconds = 1800;
#endif
    return seconds * (check_backend() == ESBGK_PLAIN ? PLAIN_COST : 1);
}

/* A whole tier has too many checks to read. */
static bool wants_rows(const cli_arguments *arguments, const check_suite *suite) {
    return cli_flag(arguments, "rows") || cli_flag(arguments, "only") || !suite->entries[0].part;
}

static esbgk_status read_options(const cli_arguments *arguments, const check_suite *suite,
                                 suite_options *options, esbgk_error *error) {
    *options =
        (suite_options){.fail_fast = cli_flag(arguments, "fail-fast"),
                        .changed = cli_values(arguments, "changed").words,
                        .patience = usual_patience(),
                        .progress = wants_rows(arguments, suite) ? print_entry : print_progress};
    if (*options->changed && !options->fail_fast)
        return esbgk_fail(error, ESBGK_BAD_INPUT, NULL,
                          "--changed only chooses which checks run first, so it needs --fail-fast");
    if (cli_integer(arguments, "threads", 1, CLI_MAX_THREADS, &options->threads, error) != ESBGK_OK)
        return ESBGK_BAD_INPUT;
    return cli_number(arguments, "patience", 0, 1e6, &options->patience, error);
}

static esbgk_status run_checks(const cli_arguments *arguments, check_suite *suite,
                               esbgk_error *error) {
    char fallback[64];
    snprintf(fallback, sizeof fallback, "results/%s", arguments->command->name);
    const char *directory = cli_text(arguments, "out", fallback);
    const bool with_page = !cli_flag(arguments, "no-page");
    suite_options options;
    report_error problem;
    if (read_options(arguments, suite, &options, error) != ESBGK_OK)
        return ESBGK_BAD_INPUT;
    if (cli_lock_output(directory, error) != ESBGK_OK)
        return ESBGK_BAD_INPUT;
    if (!prepare_outputs(directory, &problem))
        return esbgk_fail(error, ESBGK_BAD_INPUT, NULL, "%s", problem.message);
    if (wants_rows(arguments, suite))
        print_heading(suite);
    suite_run(suite, &options);
    suite_probe_first_failure(suite, &options);
    print_summary(suite);
    if (!write_outputs(suite, directory, with_page, &problem))
        return esbgk_fail(error, ESBGK_FAILED, NULL, "the report is incomplete: %s",
                          problem.message);
    printf("Report: %s/%s\n", directory, with_page ? "index.html" : "results.json");
    return suite_passed(suite) ? ESBGK_OK : ESBGK_FAILED;
}

static esbgk_status act_on(const cli_arguments *arguments, check_suite *suite, esbgk_error *error) {
    bool describe = cli_flag(arguments, "describe");
    bool everything = describe && !cli_flag(arguments, "tier") && !cli_flag(arguments, "only");
    if (!everything && select_checks(arguments, suite, error) != ESBGK_OK)
        return ESBGK_BAD_INPUT;
    if (describe)
        write_catalogue(stdout, suite);
    else if (cli_flag(arguments, "list"))
        print_list(suite);
    else
        return run_checks(arguments, suite, error);
    return ESBGK_OK;
}

/* Whether an option says what the checks are, and not which of them to run, or how. */
static bool defines_checks(const cli_option *option) {
    static const char *const others[] = {"tier", "only", "threads", "out", "changed"};
    for (size_t k = 0; k < sizeof others / sizeof *others; k++)
        if (strcmp(option->name, others[k]) == 0)
            return false;
    return option->value != NULL;
}

/* The command as given, with the options that define its checks. */
static char *rerun_command(const cli_arguments *arguments) {
    const char *launcher = getenv("ESBGK_LAUNCHER"); /* ./run: its user has no esbgk on the PATH */
    char *text = NULL;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    if (!out)
        return NULL;
    fprintf(out, "%s %s", launcher ? launcher : "esbgk", arguments->command->name);
    for (int k = 0; k < arguments->operands.count; k++) {
        fputc(' ', out);
        text_write(out, TEXT_SHELL, arguments->operands.words[k]);
    }
    for (int k = 0; k < CLI_MAX_OPTIONS; k++) {
        const cli_option *option = &arguments->command->options[k];
        for (int i = 0; i < arguments->values[k].count && defines_checks(option); i++) {
            fprintf(out, " --%s ", option->name);
            text_write(out, TEXT_SHELL, arguments->values[k].words[i]);
        }
    }
    fclose(out);
    return text;
}

esbgk_status cli_run_suite(const cli_arguments *arguments, check_suite *suite, esbgk_error *error) {
    char *rerun = rerun_command(arguments);
    suite->rerun = rerun;
    esbgk_status status = act_on(arguments, suite, error);
    suite->rerun = NULL;
    free(rerun);
    return status;
}
