#include "benchmarks/compare/compare.h"
#include "cli/cli.h"

#include <math.h>

static esbgk_status read_numbers(const cli_arguments *arguments, compare_options *options,
                                 esbgk_error *error) {
    double threshold = 2.5, max_move = INFINITY; /* per cent */
    int skip = -1;
    if (cli_number(arguments, "threshold", 0.1, 1000, &threshold, error) ||
        cli_number(arguments, "max-move", 0, 1e6, &max_move, error) ||
        cli_number(arguments, "seconds", 0.1, 86400, &options->speed.seconds, error) ||
        cli_choice(arguments, "skip", &skip, error))
        return ESBGK_BAD_INPUT;
    options->speed.threshold = threshold / 100;
    options->speed.most_seconds = cli_flag(arguments, "seconds") ? options->speed.seconds : 150;
    options->max_move = max_move / 100;
    options->skip_physics = skip == 0;
    options->skip_speed = skip == 1;
    if (options->skip_speed && options->store)
        return esbgk_fail(error, ESBGK_BAD_INPUT, NULL, "--skip speed leaves no times to --store");
    return ESBGK_OK;
}

static esbgk_status run(const cli_arguments *arguments, esbgk_error *error) {
    compare_options options = {
        .directories = {arguments->operands.words[0], arguments->operands.words[1]},
        .speed = {.only = cli_text(arguments, "benchmarks", "*"), .seconds = 25},
        .out = cli_text(arguments, "out", "results/compare"),
        .store = cli_text(arguments, "store", NULL),
        .machine = cli_text(arguments, "machine", NULL)};
    const esbgk_status status = read_numbers(arguments, &options, error);
    if (status != ESBGK_OK || cli_flag(arguments, "dry-run"))
        return status;
    return cli_lock_output(options.out, error) ? ESBGK_FAILED : compare_run(&options, error);
}

const cli_command compare_command = {
    .name = "compare",
    .summary = "Compare the physics and the speed of two builds",
    .operands = "OLD NEW",
    .min_operands = 2,
    .max_operands = 2,
    .description =
        "In a checkout, use ./run compare REV, which prepares both directories and calls\n"
        "this. Each holds results.json, the program timer, and its name in the file commit.",
    .example = "esbgk compare build/compare/sides/old build/compare/sides/new --seconds 120",
    .options = {{"threshold", "PERCENT", "The smallest change of time that counts (default: 2.5)"},
                {"seconds", "S", "How long to time (default: 25; up to 150 when busy)"},
                {"benchmarks", "GLOB", "Only these benchmarks, as 'step/bgk/*' or 'collision/*'"},
                CLI_MODELS_OPTION,
                {"max-move", "PERCENT", "Fail if a quantity moves by more of its tolerance"},
                {"skip", "physics|speed", "Leave out one half"},
                {"out", "DIR", "Where the report goes (default: results/compare)"},
                {"store", "DIR", "Also add both sides' times to this history"},
                {"machine", "NAME", "The machine's name in the results (default: the host's)"},
                {"dry-run", NULL, "Check the arguments, and stop"}},
    .run = run,
};
