/* What the commands that run checks share. */
#ifndef CLI_RUN_SUITE_H
#define CLI_RUN_SUITE_H

#include "cli/cli.h"
#include "suite/suite.h"

/* Selects, runs and reports the checks, by those options of `esbgk verify` that the command has. */
esbgk_status cli_run_suite(const cli_arguments *arguments, check_suite *suite, esbgk_error *error);

#endif
