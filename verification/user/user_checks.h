/* Checks written without C: a file names a case, a quantity, a table of reference values and a
 * tolerance with its reason. docs/verifying.md gives the format. */
#ifndef USER_USER_CHECKS_H
#define USER_USER_CHECKS_H

#include "checks/check.h"

/* Starts as zeros. Free it whatever the status of a call. */
typedef struct {
    check_family family; /* for suite_add, once all files are read */
    check *records;
} user_checks;

/* Reads the files of verification/user/checks/, which are built into the program. */
esbgk_status user_checks_add_built_in(user_checks *checks, esbgk_error *error);

/* Reads a file, or every *.check file in a folder. All that can be wrong with a check before it
 * runs is refused here. */
esbgk_status user_checks_add(user_checks *checks, const char *path, esbgk_error *error);

void user_checks_free(user_checks *checks);

#endif
