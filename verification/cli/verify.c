#include "cli/run_suite.h"
#include "user/user_checks.h"

static esbgk_status verify(const cli_arguments *arguments, esbgk_error *error) {
    check_suite suite = {0};
    user_checks own = {0};
    esbgk_status status = user_checks_add_built_in(&own, error);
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
               "esbgk verify --tier full --only '*/polyatomic-esbgk' --out results/polyatomic",
    .options = {{"tier", "gate|full|study", "Default: gate, or the first tier that --only matches"},
                {"only", "GLOB",
                 "Only checks whose id, or a start of it, matches; may be repeated"},
                {"checks", "PATH",
                 "Add your own checks: a .check file or a folder; may be repeated"},
                {"list", NULL, "List the checks, and run none"},
                {"describe", NULL, "Print each claim, reference and tolerance as Markdown"},
                {"fail-fast", NULL, "Stop at the first failure"},
                {"threads", "N", "Checks to run side by side (default: one per core)"},
                {"out", "DIR", "Where the report goes (default: results/verify)"}},
    .run = verify,
};
