/* The checks of verification/run/ are the files of checks/specimens/driver/. The argument of each
 * "--- gives" is a command: a verb, its operands, and then options and settings of the case in any
 * order. A specimen's input adds words to all its commands. Paths start at the specimen's folder,
 * which is all that lasts from one command to the next. */
#ifndef CHECKS_FAMILIES_DRIVER_DRIVER_H
#define CHECKS_FAMILIES_DRIVER_DRIVER_H

#include "checks/check.h"
#include "checks/support/example.h"
#include "reports/system.h"

enum { MOST_WORDS = 64, MOST_RANKS = 6 };

typedef struct {
    FILE *out;
    const char *folder;
    char *word[MOST_WORDS + 1]; /* after the verb, up to a NULL */
    int own;                    /* how many of them come before those of the input */
    char *path[2];              /* the first two words, as paths in the folder */
} command;

typedef void command_action(const command *c);

/* The value of the word NAME=VALUE; "" for NAME alone; NULL if there is neither. */
const char *command_option(const command *c, const char *name);

/* The `index`th number of a list such as NAME=3,4. */
double command_number(const command *c, const char *name, int index, double fallback);

/* Prints "done", or the kind of failure and its message. */
void command_report(const command *c, esbgk_status status, const esbgk_error *error);

/* Replaces a part wherever it stands in a text from the heap, and frees `old`. */
void substitute(char **text, char *old, const char *new);

/* ---- runs.c ---- */

/* The small case of these checks with the command's settings, and then `more`. NULL, with a report,
 * if it is refused. */
flow_case *command_case(const command *c, const char *more);

command_action do_run, do_load;
const char *driver_needs_terminal(const check_variant *variant);

/* ---- program.c ---- */

command_action do_program;
const char *driver_needs_program(const check_variant *variant);

/* ---- folders.c ---- */

command_action do_list, do_show, do_column, do_summary, do_same, do_damage, do_checkpoint;

/* The number at a key such as "cost.ranks" in a folder's summary; NaN if there is none. */
double summary_number(const char *folder, const char *key);

/* ---- grids.c ---- */

command_action do_sample, do_distance, do_table, do_vtk, do_picture, do_split;

/* ---- threads.c ---- */

typedef void rank_work(const rank_group *ranks, void *context);

/* Runs `work` on a thread for each rank. False if their messages did not pair up. */
bool on_threads_as_ranks(int count, rank_work *work, void *context);

#endif
