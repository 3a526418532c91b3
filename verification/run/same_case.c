/* Tells whether a checkpoint belongs to a case. The stored case is read again and spelt by this
 * release, so that keys added since, with their defaults, make no difference. */
#include "case/models.h"
#include "case/number.h"
#include "reports/system.h"
#include "run/state.h"

#include <math.h>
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
    return esbgk_fail(
        error, ESBGK_BAD_INPUT, NULL,
        "'%s' belongs to another case: at %.*s it has '%.*s' where this case has '%.*s'", path,
        line_length(section), section, line_length(their_line), their_line, line_length(our_line),
        our_line);
}

/* The step is shortened so that a whole number of them reach the end time. This is the bound on the
 * step that a case can have asked for. */
static double longest_step_asked(const esbgk_config *config) {
    return config->end_time / (round(config->end_time / config->time_step) - 1) * (1 - 1e-9);
}

static bool may_ask_same_step(const flow_case *a, const flow_case *b) {
    return !a->steady && !b->steady && a->config.time_step < longest_step_asked(&b->config) &&
           b->config.time_step < longest_step_asked(&a->config);
}

/* Reads the stored case, and moves it to the end time of `flow` if that alone can explain a
 * difference in their time steps. */
static esbgk_status read_stored(const flow_case *flow, const char *stored, const char *path,
                                flow_case **other, esbgk_error *error) {
    esbgk_status status = case_parse(path, stored, strlen(stored), NULL, other, error);
    if (status != ESBGK_OK || !may_ask_same_step(flow, *other))
        return status;
    char end[64], step[64];
    snprintf(end, sizeof end, "time.end=%.17g", flow->config.end_time);
    snprintf(step, sizeof step, "time.step=%.17g", flow->config.time_step);
    case_options moved = {.overrides = (const char *[]){end, step}, .override_count = 2};
    case_free(*other);
    *other = NULL;
    status = case_parse(path, stored, strlen(stored), &moved, other, error);
    if (status == ESBGK_OK) /* it follows from the step, but not to the last bit */
        (*other)->config.cfl = flow->config.cfl;
    return status;
}

esbgk_status require_same_case(const flow_case *flow, const char *stored, const char *path,
                               esbgk_error *error) {
    const model_origin *origin = models_origin(flow->config.model);
    if (origin && !strstr(stored, "\nfile_digest ="))
        return esbgk_fail(error, ESBGK_BAD_INPUT, NULL,
                          "'%s' belongs to a built-in model, not to the one in %s", path,
                          origin->path);
    flow_case *other = NULL;
    esbgk_status status = read_stored(flow, stored, path, &other, error);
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

/* ---- Checkpoints of the first release, whose presets and defaults were others ---- */

/* A key is left to a choice unless the case gives it or its rival. */
static const struct {
    const char *section, *key, *rival;
} choices[] = {
    {"gas", "collision_number", "bulk_viscosity_ratio"},
    {"velocity", "points_x", "points"},
    {"velocity", "points_y", "points"},
    {"velocity", "max_x", "max"},
    {"velocity", "max_y", "max"},
    {"time", "step", "cfl"},
};

static const json_t *value_in(const json_t *resolved, size_t choice) {
    return json_object_get(json_object_get(resolved, choices[choice].section), choices[choice].key);
}

char *inherited_overrides(const flow_case *flow, const char *stored) {
    flow_case *other = NULL;
    if (require_same_case(flow, stored, "", NULL) == ESBGK_OK ||
        case_parse("", stored, strlen(stored), NULL, &other, NULL) != ESBGK_OK)
        return NULL;
    json_t *ours = case_json(flow), *theirs = case_json(other);
    char *overrides = NULL;
    for (size_t k = 0; k < sizeof choices / sizeof *choices; k++) {
        const json_t *value = value_in(theirs, k);
        char number[NUMBER_TEXT_SIZE];
        if (json_is_number(value) && !json_equal(value, value_in(ours, k)) &&
            !case_gives(flow, choices[k].section, choices[k].key) &&
            !case_gives(flow, choices[k].section, choices[k].rival))
            report_append(&overrides, "%s.%s=%s\n", choices[k].section, choices[k].key,
                          number_format(json_number_value(value), number));
    }
    json_decref(ours);
    json_decref(theirs);
    case_free(other);
    return overrides;
}

esbgk_status inherit_case(run_state *run, char *overrides, esbgk_error *error) {
    const char *lines[sizeof choices / sizeof *choices];
    case_options options = {.overrides = lines};
    char *rest = NULL, *listed = NULL;
    for (char *line = strtok_r(overrides, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        lines[options.override_count++] = line;
        report_append(&listed, "%s%s", listed ? ", " : "", line);
    }
    esbgk_status status = case_vary(run->flow, &options, &run->inherited_flow, error);
    if (status == ESBGK_OK) {
        run->flow = run->inherited_flow;
        run_warn(run, NULL,
                 "the checkpoint was begun with an earlier release's presets and defaults, and the "
                 "run keeps them: %s",
                 listed);
    }
    free(listed);
    return status;
}
