/* What the commands that run checks share. */
#ifndef CLI_VERIFY_H
#define CLI_VERIFY_H

#include "cli/cli.h"
#include "suite/suite.h"

/* Selects, runs and reports the checks, by those options of `esbgk verify` that the command has. */
esbgk_status cli_run_suite(const cli_arguments *arguments, check_suite *suite, esbgk_error *error);

#endif
