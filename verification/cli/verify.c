#include "case/models.h"
#include "cli/run_suite.h"
#include "user/user_checks.h"

static esbgk_status verify(const cli_arguments *arguments, esbgk_error *error) {
    int plain = 0;
    if (cli_choice(arguments, "backend", &plain, error) != ESBGK_OK)
        return ESBGK_BAD_INPUT;
    check_choose_backend(plain ? ESBGK_PLAIN : ESBGK_FASTEST);
    models_prefer_loaded();
    check_suite suite = {0};
    user_checks own = {0};
    esbgk_status status = check_models_are_few() ? ESBGK_OK : user_checks_add_built_in(&own, error);
    for (const char **path = cli_values(arguments, "checks").words; *path && !status; path++)
        status = user_checks_add(&own, *path, error);
    if (status == ESBGK_OK)
        status = suite_add_built_in(&suite, error);
    if (status == ESBGK_OK)
        status = suite_add(&suite, &own.family, error);
    if (status == ESBGK_OK)
        status = cli_run_suite(arguments, &suite, error);
    suite_free(&suite);
    user_checks_free(&own);
    return status;
}

const cli_command verify_command = {
    .name = "verify",
    .summary = "Check the physics against theory and data, and write a report",
    .description = "Writes index.html, results.json and junit.xml. Exits 1 if a check fails.",
    .example = "esbgk verify\n"
               "esbgk verify --model-file mine.c\n"
               "esbgk verify --tier full --only '*/polyatomic-esbgk' --out results/polyatomic",
    .options = {{"tier", "gate|full|study", "Default: gate, or the first tier that --only matches"},
                {"only", "GLOB",
                 "Only checks whose id, or a start of it, matches; may be repeated"},
                {"checks", "PATH",
                 "Add your own checks: a .check file or a folder; may be repeated"},
                CLI_MODEL_FILE_OPTION,
                CLI_MODELS_OPTION,
                {"backend", "fastest|plain",
                 "The back end to judge; plain is the scheme itself (default: fastest)"},
                {"list", NULL, "List the checks, and run none"},
                {"describe", NULL, "Print each claim, reference and tolerance as Markdown"},
                {"rows", NULL, "Print a row for each check, as --only does"},
                {"fail-fast", NULL, "Run from cause to symptom, and stop at the first failure"},
                {"changed", "FILE",
                 "With --fail-fast, start with this source file's checks; may be repeated"},
                {"patience", "SECONDS",
                 "Processor time for one check, or all failed ones (default: 60; 0: no limit)"},
                {"no-page", NULL, "Write no index.html, and draw no figure"},
                {"threads", "N", "Checks to run side by side (default: one per core)"},
                {"out", "DIR", "Where the report goes (default: results/verify)"}},
    .run = verify,
};
