/* Tells whether a checkpoint belongs to a case. The stored case is read again and spelt by this
 * release, so that keys added since, with their defaults, make no difference. */
#include "run/state.h"

#include <stdlib.h>
#include <string.h>

static const char *line_start(const char *text, const char *at) {
    while (at > text && at[-1] != '\n')
        at--;
    return at;
}

static int line_length(const char *line) {
    return (int)strcspn(line, "\n");
}

static const char *section_of(const char *text, const char *line) {
    while (line > text && *line != '[')
        line = line_start(text, line - 1);
    return line;
}

/* The first line of `text` from `offset` on that is not blank. */
static const char *line_from(const char *text, size_t offset) {
    const char *line = line_start(text, text + offset);
    line += strspn(line, "\n");
    return *line ? line : "nothing more";
}

static esbgk_status name_difference(const char *ours, const char *theirs, const char *path,
                                    esbgk_error *error) {
    size_t same = 0;
    while (ours[same] == theirs[same])
        same++;
    const char *our_line = line_from(ours, same), *their_line = line_from(theirs, same);
    const char *section = section_of(ours, line_start(ours, ours + same));
    bool time_step = strncmp(our_line, "step ", strlen("step ")) == 0;
    return esbgk_fail(error, ESBGK_BAD_INPUT, NULL,
                      "'%s' belongs to another case: at %.*s it has '%.*s' where this case has "
                      "'%.*s'%s",
                      path, line_length(section), section, line_length(their_line), their_line,
                      line_length(our_line), our_line,
                      time_step
                          ? ". To go on to a later end, set time.step to the checkpoint's, and "
                            "time.end to a multiple of it"
                          : "");
}

esbgk_status require_same_case(const flow_case *flow, const char *stored, const char *path,
                               esbgk_error *error) {
    flow_case *other = NULL;
    esbgk_status status = case_parse(path, stored, strlen(stored), NULL, &other, error);
    if (status != ESBGK_OK)
        return status;
    char *ours = case_text(flow, CASE_EVOLUTION), *theirs = case_text(other, CASE_EVOLUTION);
    if (!ours || !theirs)
        status = esbgk_fail(error, ESBGK_NO_MEMORY, NULL, "no memory to compare cases");
    else if (strcmp(ours, theirs) != 0)
        status = name_difference(ours, theirs, path, error);
    free(ours);
    free(theirs);
    case_free(other);
    return status;
}
