/* esbgk WORD...: this program as a child, in the folder, with no launcher and no gnuplot. It shows
 * the standard output and the exit status, and leaves the rest in the file stderr. */
#include "checks/families/driver/driver.h"

#include <stdlib.h>
#include <string.h>

#define THIS_PROGRAM "/proc/self/exe"

const char *driver_needs_program(const check_variant *variant) {
    (void)variant;
    char *path = realpath(THIS_PROGRAM, NULL);
    const bool found = path != NULL;
    free(path);
    return found ? NULL : "this system does not name the running program";
}

/* Numbers that cannot be foretold give way to names, if they are those of the summary. */
static void name_numbers(const command *c, char **text) {
    const char *lead = "Results are in ", *name = strstr(*text, lead);
    if (!name)
        return;
    name += strlen(lead);
    char *folder = report_format("%s/%.*s", c->folder, (int)strcspn(name, "\n"), name);
    substitute(text, report_format("(%.3g s)", summary_number(folder, "cost.wall_seconds")),
               "(WALL s)");
    substitute(text, report_format("after %.0f steps", summary_number(folder, "steps")),
               "after STEPS steps");
    substitute(text, report_format("of %.1e", summary_number(folder, "steady.error")), "of ERROR");
    free(folder);
}

void do_program(const command *c) {
    char *program = realpath(THIS_PROGRAM, NULL);
    const char *words[MOST_WORDS + 5] = {
        "/bin/sh", "-c",
        "unset OMPI_COMM_WORLD_SIZE PMI_SIZE PMIX_RANK; PATH=$PWD; "
        "\"$0\" \"$@\" >stdout 2>stderr; echo \"exit status $?\" >>stdout",
        program};
    for (int k = 0; c->word[k]; k++)
        words[4 + k] = c->word[k];
    report_error cause;
    char *path = report_format("%s/stdout", c->folder);
    char *text = report_spawn(c->folder, words, &cause) ? report_read(path, NULL, &cause) : NULL;
    if (text)
        name_numbers(c, &text);
    fputs(text ? text : cause.message, c->out);
    free(text);
    free(path);
    free(program);
}
