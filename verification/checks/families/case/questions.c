/* What a specimen may ask about a case. Numbers have ten digits, so that round-off does not show.
 *
 *     SECTION, SECTION.KEY   of the resolved case
 *     text, evolution        the resolved case as a file, exactly
 *     flow                   what the run gets beside the configuration
 *     state X Y              the initial gas there; without X Y, its constants
 *     boundary INDEX X Y T   a side or a solid as the kernel gets it; without X Y T, its constants
 *     solids T, numbers, warnings, checksum, gives SECTION.KEY
 *     locate KEY             where a later error of the kernel is placed
 *
 * These need no case: "unit KEY", "keys SECTION" and "manual HEADING". */
#include "case/keys.h"
#include "checks/families/case/family.h"
#include "reports/system.h"

#include <stdlib.h>
#include <string.h>

/* NOLINTNEXTLINE(misc-no-recursion): JSON nests */
static void write_json(json_t *value, FILE *out) {
    const char *name;
    json_t *member;
    if (json_is_string(value))
        fprintf(out, " %s", json_string_value(value));
    else if (json_is_number(value))
        fprintf(out, " %.10g", json_number_value(value));
    else if (json_is_boolean(value))
        fputs(json_is_true(value) ? " true" : " false", out);
    else if (!value || json_is_null(value))
        fputs(value ? " null" : " absent", out);
    for (size_t k = 0; k < json_array_size(value); k++)
        write_json(json_array_get(value, k), out);
    json_object_foreach(value, name, member) {
        fprintf(out, json_is_object(member) ? "\n%s:" : " %s", name);
        write_json(member, out);
    }
}

static void write_member(const flow_case *flow, const char *name, FILE *out) {
    json_t *sections = case_json(flow), *value = json_object_get(sections, name);
    const char *dot = strrchr(name, '.');
    if (!value && dot) {
        char *section = report_format("%.*s", (int)(dot - name), name);
        value = json_object_get(json_object_get(sections, section), dot + 1);
        free(section);
    }
    fprintf(out, "%s:", name);
    write_json(value, out);
    json_decref(sections);
}

/* The text must also read back to the same case. */
static void write_text(const flow_case *flow, case_scope scope, FILE *out) {
    char *text = case_text(flow, scope), *again = NULL;
    flow_case *copy = NULL;
    fputs(text, out);
    if (scope == CASE_WHOLE && !case_parse("copy", text, strlen(text), NULL, &copy, NULL))
        again = case_text(copy, scope);
    if (scope == CASE_WHOLE && !(again && strcmp(again, text) == 0))
        fputs("does not read back\n", out);
    case_free(copy);
    free(again);
    free(text);
}

static void write_flow(const flow_case *flow, FILE *out) {
    const esbgk_config *config = &flow->config;
    fprintf(out, "%s%s%s%s%s", flow->steady ? "steady" : "timed",
            config->initial_function ? "; uneven gas" : "",
            config->boundary_function ? "; boundary formulas" : "",
            config->boundaries_change ? "; boundaries change" : "",
            flow->solids_move ? "; solids move" : "");
    for (int k = 0; k < config->solid_count; k++)
        fprintf(out, "; solid %s", flow->solid_names[k]);
    for (int k = 0; k < flow->probe_count; k++)
        fprintf(out, "; probe %s of %d", flow->probes[k].name, flow->probes[k].points);
    if (flow->snapshot_count)
        fprintf(out, "; %d snapshots", flow->snapshot_count);
    for (int k = 0; k < flow->snapshot_count && k < 8; k++)
        fprintf(out, " %.15g", flow->snapshot_times[k]);
    for (int k = 0; k < ESBGK_MAX_PARAMETERS; k++)
        if (config->gas.parameter_given[k])
            fprintf(out, "; parameter %g", config->gas.parameter[k]);
}

static void write_initial(const esbgk_config *config, const double *place, FILE *out) {
    esbgk_state gas = config->initial;
    if (place && config->initial_function)
        config->initial_function(config->initial_context, place[0], place[1], &gas);
    fprintf(out, "rho %.10g T %.10g u %.10g %.10g modes %.10g %.10g zz %.10g", gas.density,
            gas.temperature_translational, gas.velocity[0], gas.velocity[1],
            gas.temperature_internal, gas.mode_temperature[1], gas.stress.zz + 0.0);
}

static void write_boundary(const esbgk_boundary *side, FILE *out) {
    fprintf(out, "T %.10g p %.10g u %.10g %.10g specular %.10g", side->temperature, side->pressure,
            side->velocity[0], side->velocity[1], side->specular_fraction);
    if (side->has_heat_flux)
        fprintf(out, " q %.10g", side->heat_flux);
}

static void write_boundary_at(const esbgk_config *config, int index, const double *place,
                              FILE *out) {
    esbgk_boundary side =
        index < ESBGK_SIDES ? config->boundary[index] : config->solids[index - ESBGK_SIDES].wall;
    if (place && config->boundary_function)
        config->boundary_function(config->boundary_context, index, place[0], place[1], place[2],
                                  &side);
    write_boundary(&side, out);
}

static void write_solids(const flow_case *flow, double time, FILE *out) {
    esbgk_solid *solids = report_allocate((size_t)flow->config.solid_count + 1, sizeof *solids);
    esbgk_error error = {0};
    const esbgk_status status = case_solids_at(flow, time, solids, &error);
    if (status)
        fprintf(out, "refused: %s", error.message);
    for (int k = 0; k < flow->config.solid_count && !status; k++) {
        fprintf(out, "%sx %.10g %.10g y %.10g %.10g %s ", k ? "\n" : "", solids[k].min[0],
                solids[k].max[0], solids[k].min[1], solids[k].max[1],
                solids[k].wall.type == ESBGK_WALL ? "wall" : "no wall");
        write_boundary(&solids[k].wall, out);
    }
    free(solids);
}

/* The second call must leave a message that has its place alone. */
static void write_location(const flow_case *flow, const char *key, FILE *out) {
    esbgk_error error;
    esbgk_fail(&error, ESBGK_FAILED, key, "in.ini is at fault");
    case_locate(flow, &error);
    case_locate(flow, &error);
    case_locate(flow, NULL);
    fprintf(out, "%s [%s]", error.message, error.key);
}

static void write_given(const flow_case *flow, const char *name, FILE *out) {
    const char *dot = strrchr(name, '.');
    char *section = report_format("%.*s", dot ? (int)(dot - name) : 0, name);
    fputs(dot && case_gives(flow, section, dot + 1) ? "given" : "not given", out);
    free(section);
}

/* Those that follow the question's first word; returns how many there are. */
static int read_numbers(const char *question, double numbers[4]) {
    const char *text = question + strcspn(question, " ");
    int count = 0;
    for (char *end; count < 4 && *text; text = end)
        numbers[count++] = strtod(text, &end);
    return count;
}

void case_answer(const flow_case *flow, const char *question, FILE *out) {
    const esbgk_config *config = &flow->config;
    const char *rest;
    double numbers[4] = {0};
    const int count = read_numbers(question, numbers);
    if (strcmp(question, "text") == 0 || strcmp(question, "evolution") == 0) {
        write_text(flow, *question == 't' ? CASE_WHOLE : CASE_EVOLUTION, out);
        return;
    }
    if (strcmp(question, "flow") == 0) {
        write_flow(flow, out);
    } else if (case_after_word(question, "state")) {
        write_initial(config, count ? numbers : NULL, out);
    } else if (case_after_word(question, "boundary")) {
        write_boundary_at(config, (int)numbers[0], count > 1 ? numbers + 1 : NULL, out);
    } else if (case_after_word(question, "solids")) {
        write_solids(flow, numbers[0], out);
    } else if (strcmp(question, "numbers") == 0) {
        json_t *report = case_dimensionless_json(flow);
        fputs("scales:", out);
        write_json(report, out);
        json_decref(report);
    } else if (strcmp(question, "warnings") == 0) {
        fputs("kept:", out);
        write_json(flow->warnings, out);
    } else if (strcmp(question, "checksum") == 0) {
        fprintf(out, "%08lx", case_checksum(flow));
    } else if ((rest = case_after_word(question, "gives"))) {
        write_given(flow, rest, out);
    } else if ((rest = case_after_word(question, "locate"))) {
        write_location(flow, rest, out);
    } else {
        write_member(flow, question, out);
    }
    fputc('\n', out);
}

/* ---- The reader's tables ---- */

static void write_keys(const char *section, FILE *out) {
    static const char *const signs[] = {"", " > 0", " > 0 or inf", " >= 0"};
    const section_kind *kind = case_kind_of(section);
    for (const case_key *key = kind ? kind->keys : NULL; key && key->name; key++) {
        char *name = report_format("%s.%s", section, key->name);
        const char *unit = case_key_unit(name);
        fprintf(out, "%s [%s]%s", key->name, unit ? unit : "", signs[key->sign]);
        if (key->most != 0)
            fprintf(out, " <= %g", key->most);
        fprintf(out, "%s%s", key->variables ? " in " : "", key->variables ? key->variables : "");
        if (key->when)
            fprintf(out, ", %s%s", key->when->text, key->when->quiet ? " (quiet)" : "");
        fputs(key->outside_evolution ? ", outside evolution\n" : "\n", out);
        free(name);
    }
}

/* From the line that starts with `heading`, through the next heading. */
static void write_manual(const char *heading, FILE *out) {
    char *text = NULL;
    size_t size;
    FILE *manual = open_memstream(&text, &size);
    if (!manual)
        return;
    case_write_reference(manual);
    fputs("### The end\n", manual);
    const char *start = fclose(manual) == 0 ? strstr(text, heading) : NULL;
    const char *next = start ? strstr(start + 1, "### ") : NULL;
    if (next)
        fprintf(out, "%.*s\n", (int)(next + strcspn(next, "\n") - start), start);
    free(text);
}

bool case_answer_from_tables(const char *question, FILE *out) {
    const char *rest;
    if ((rest = case_after_word(question, "unit")))
        fprintf(out, "%s\n", case_key_unit(rest) ? case_key_unit(rest) : "no number");
    else if ((rest = case_after_word(question, "keys")))
        write_keys(rest, out);
    else if ((rest = case_after_word(question, "manual")))
        write_manual(rest, out);
    return rest != NULL;
}
