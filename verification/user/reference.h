/* A user's channel, solved by the independent solver. */
#ifndef USER_REFERENCE_H
#define USER_REFERENCE_H

#include "esbgk.h"

#include <stdio.h>

/* Prints the fluxes to `out`, and writes fluxes.csv and fields.csv into `directory`. */
esbgk_status reference_solve(const esbgk_config *config, FILE *out, const char *directory,
                             esbgk_error *error);

#endif
