#include "user/judge.h"
#include "cli/run_suite.h"

#include <string.h>

static esbgk_status read_options(const cli_arguments *arguments, judge_options *options,
                                 esbgk_error *error) {
    const char *path = arguments->operands.words[0], *slash = strrchr(path, '/');
    int against = 0;
    *options = (judge_options){.label = cli_text(arguments, "label", slash ? slash + 1 : path),
                               .case_path = cli_text(arguments, "case", NULL),
                               .overrides = cli_overrides(arguments),
                               .flow = -1,
                               .tolerance = 0.01};
    if (cli_choice(arguments, "flow", &options->flow, error) ||
        cli_choice(arguments, "against", &against, error) ||
        cli_number(arguments, "tolerance", 1e-6, 1, &options->tolerance, error))
        return ESBGK_BAD_INPUT;
    options->against_dsmc = against == 1;
    options->overrides.warn = NULL; /* warnings are about the kernel's grids */
    return ESBGK_OK;
}

static esbgk_status judge(const cli_arguments *arguments, esbgk_error *error) {
    judge_options options;
    judgement result = {0};
    check_suite suite = {0};
    esbgk_status status = read_options(arguments, &options, error);
    if (status == ESBGK_OK)
        status = judge_read(arguments->operands.words[0], &options, &result, error);
    for (int k = 0; status == ESBGK_OK && k < CHECK_COUNT(result.families); k++)
        status = suite_add(&suite, &result.families[k], error);
    if (status == ESBGK_OK)
        status = cli_run_suite(arguments, &suite, error);
    suite_free(&suite);
    judge_free(&result);
    return status;
}

const cli_command judge_command = {
    .name = "judge",
    .summary = "Compare another solver's channel results with the references",
    .operands = "RESULTS.csv",
    .min_operands = 1,
    .max_operands = 1,
    .description =
        "Fluxes: columns pressure_Pa, and heat_flux or shear_stress. Profiles: x, and\n"
        "temperature, velocity_y or density. Optional: flow, model, and NAME_se for a standard\n"
        "error. Units are SI. Writes the same report as verify, and exits 1 if a result is\n"
        "beyond the tolerance.",
    .example = "esbgk judge reference-data/channel/dsmc-channel-fluxes.csv --tolerance 0.02",
    .options = {{"flow", "fourier|couette", "Default: from the table"},
                {"against", "equations|dsmc", "The reference of the verdict (default: equations)"},
                {"tolerance", "SHARE", "Of a flux, or of a profile's range (default: 0.01)"},
                {"case", "CASE.ini", "The channel (default: the paper's, with hydrogen)"},
                {"set", "SECTION.KEY=VALUE", "Change the case, as model.type=bgk; may be repeated"},
                {"label", "TEXT", "Names the results in the figures (default: the file's name)"},
                {"only", "GLOB", "Only results whose id, or a start of it, matches"},
                {"out", "DIR", "Where the report goes (default: results/judge)"}},
    .run = judge,
};
