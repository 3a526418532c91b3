/* What each name stands for. */
#include "figures/terms.h"

#include "case/words.h"
#include "studies/sweep_quantities.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void terms_add(term_list *list, const char *name, const char *unit, double value) {
    list->item = report_resize(list->item, (size_t)list->count + 1, sizeof *list->item);
    list->item[list->count++] = (term){report_format("%s", name), unit, value};
}

const term *terms_find(const term_list *list, const char *name) {
    for (int k = 0; list && k < list->count; k++)
        if (words_equal(list->item[k].name, name))
            return &list->item[k];
    return NULL;
}

int terms_number(term_list *list, const char *name, int least) {
    const term *found = terms_find(list, name);
    if (found)
        return (int)found->value;
    for (int k = 0; k < list->count; k++)
        if (list->item[k].value == least)
            least++, k = -1;
    terms_add(list, name, "1", least);
    return least;
}

void terms_free(term_list *list) {
    for (int k = 0; k < list->count; k++)
        free(list->item[k].name);
    free(list->item);
    *list = (term_list){0};
}

/* ---- Variants ---- */

static const flow_case *posed_case(variant *of, esbgk_error *error) {
    if (!of->posed)
        study_read_case(&of->request, NULL, NULL, &of->posed, error);
    return of->posed;
}

const flow_case *variant_case(variant *of, esbgk_error *error) {
    if (of->run && !of->run->flow)
        study_refusal(of->run, error);
    return of->run ? of->run->flow : posed_case(of, error);
}

int variant_snapshot(const variant *of) {
    const term *time = terms_find(&of->known, "time");
    for (int k = 0; time && of->run && k < of->run->flow->snapshot_count; k++)
        if (fabs(of->run->flow->snapshot_times[k] - time->value) <= 1e-9 * time->value)
            return k;
    return -1;
}

/* NULL before the run, and if its snapshot cannot be read. */
static const flow_fields *fields_of(variant *of) {
    if (!of->run || of->run->status != ESBGK_OK)
        return NULL;
    if (!terms_find(&of->known, "time"))
        return &of->run->result.fields;
    if (!of->snapshot.state && study_snapshot(of->run, variant_snapshot(of), &of->snapshot, NULL))
        fields_free(&of->snapshot);
    return of->snapshot.state ? &of->snapshot : NULL;
}

static void free_own_parts(variant *of) {
    terms_free(&of->known);
    free((char *)of->request.overrides);
    case_free(of->posed);
    channel_solution_free(of->exact);
    fields_free(&of->snapshot);
}

void variant_free(variant *of) {
    free_own_parts(of);
    if (of->coarse)
        free_own_parts(of->coarse);
    free(of->coarse);
}

/* ---- Names ---- */

static const char *field_term(variant *of, const double *place, const char *name, double *value) {
    const field_column *common = field_named(name);
    const flow_fields *fields = common || after_prefix(name, "temperature_") ? fields_of(of) : NULL;
    esbgk_state gas;
    const bool inside = fields && fields_sample(fields, place[0], place[1], &gas);
    if (common) {
        *value = inside ? field_value_or_nan(common, &gas) : NAN;
        return common->unit;
    }
    /* A mode's temperature leaves a gap under a model that lacks the mode. */
    const char *unit = NULL;
    field_column columns[FIELD_MOST];
    for (int m = 0; after_prefix(name, "temperature_") && models_known_at(m); m++)
        for (int k = field_columns_of(models_known_at(m), columns) - 1; k >= FIELD_COUNT; k--)
            if (strcmp(columns[k].name, name) == 0) {
                unit = columns[k].unit;
                if (inside && fields->model == models_known_at(m))
                    *value = field_value_or_nan(&columns[k], &gas);
            }
    return unit;
}

bool term_is_theory(const char *name) {
    return after_prefix(name, "free_molecular.") || after_prefix(name, "continuum.") ||
           after_prefix(name, "exact.");
}

/* The limits are those of the case's own model, so that they scale all models alike. */
static const char *theory_term(variant *of, const double *place, const char *name, double *value) {
    static const field_column columns[] = {
        {"density", "kg/m^3", offsetof(channel_point, density)},
        {"velocity", "m/s", offsetof(channel_point, velocity)},
        {"temperature", "K", offsetof(channel_point, temperature)},
        {"temperature_translational", "K", offsetof(channel_point, temperature_translational)},
        {"temperature_internal", "K", offsetof(channel_point, temperature_internal)},
        {"pressure", "Pa", offsetof(channel_point, pressure)},
        {"shear_stress", "Pa", offsetof(channel_point, shear_stress)},
        {"heat_flux", "W/m^2", offsetof(channel_point, heat_flux)},
        {"", NULL, 0}};
    const field_column *column = columns;
    while (column->unit && strcmp(column->name, strchr(name, '.') + 1) != 0)
        column++;
    const bool exact = after_prefix(name, "exact.");
    const flow_case *flow = exact ? variant_case(of, NULL) : posed_case(of, NULL);
    channel_problem problem;
    if (!column->unit || !flow || channel_from_config(&flow->config, &problem, NULL))
        return NULL;
    const double x =
        place ? place[problem.axis] - flow->config.origin[problem.axis] : problem.gap / 2;
    const bool waits = of->run && of->run->status != ESBGK_OK;
    if (exact && !of->exact && (waits || channel_solve(&problem, 0, &of->exact, NULL)))
        return column->unit;
    problem.viscous_slip = problem.temperature_jump = 0;
    const channel_point gas = exact                              ? channel_at(of->exact, x)
                              : after_prefix(name, "continuum.") ? channel_continuum(&problem, x)
                                                                 : channel_free_molecular(&problem);
    memcpy(value, (const char *)&gas + column->offset, sizeof *value);
    return column->unit;
}

/* A key of the resolved case, or a dimensionless number of its initial gas or of an open side. */
static const char *input_term(const flow_case *flow, const char *name, double *value) {
    const char *dot = strrchr(name, '.'), *key = dot ? dot + 1 : name, *unit = case_key_unit(name);
    char *section = dot ? report_format("%.*s", (int)(dot - name), name) : report_format("initial");
    json_t *all = unit ? case_json(flow) : case_dimensionless_json(flow);
    const json_t *number = json_object_get(json_object_get(all, section), key);
    const bool found = json_is_number(number) || json_is_null(number);
    *value = json_is_number(number) ? json_number_value(number) : NAN;
    json_decref(all);
    free(section);
    return !found ? NULL : unit ? unit : strcmp(key, "number_density") == 0 ? "1/m^3" : "1";
}

/* A uniform initial gas has a pressure and a density, whichever key gave its amount. */
static const char *initial_term(const esbgk_config *config, const char *name, double *value) {
    const bool pressure = strcmp(name, "initial.pressure") == 0;
    if (config->initial_function || (!pressure && strcmp(name, "initial.density") != 0))
        return NULL;
    *value = config->initial.density *
             (pressure ? config->gas.gas_constant * config->initial.temperature_translational : 1);
    return pressure ? "Pa" : "kg/m^3";
}

/* A snapshot has fields, but no fluxes. */
static const char *result_term(variant *of, const flow_case *flow, const char *name,
                               double *value) {
    const flow_fields *fields = fields_of(of);
    if (strcmp(name, "steps") == 0) {
        *value = fields ? (double)of->run->result.steps : NAN;
        return "1";
    }
    const quantity_list all = quantities_of(flow);
    const char *unit = NULL;
    for (const sweep_quantity *quantity = all.item; quantity < all.item + all.count; quantity++) {
        if (!words_equal(quantity->name, name) ||
            (quantity->source == OF_BOUNDARY && terms_find(&of->known, "time")))
            continue;
        unit = *quantity->unit ? quantity->unit : "1";
        if (fields) {
            study_run then = *of->run;
            then.result.fields = *fields;
            *value = quantity_value(quantity, &then);
        }
    }
    quantities_free(all);
    const char *column = strchr(name, '.');
    double lacking;
    if (!unit &&
        (after_prefix(name, "mean.") || after_prefix(name, "min.") || after_prefix(name, "max.")))
        return field_term(of, (double[]){0, 0}, column + 1, &lacking);
    return unit;
}

const char *term_at(point at, const char *name, double *value) {
    if (after_prefix(name, "coarse.") && at.variant) {
        at = (point){.variant = at.variant->coarse, at.place, NULL};
        name = after_prefix(name, "coarse.");
    }
    variant *of = at.variant;
    const term *found = terms_find(at.given, name);
    found = found || !of ? found : terms_find(&of->known, name);
    *value = found ? found->value : NAN;
    if (found)
        return found->unit;
    static const char coordinates[] = "xys";
    if (at.place && !name[1] && strchr(coordinates, *name)) {
        *value = at.place[strchr(coordinates, *name) - coordinates];
        return "m";
    }
    const flow_case *flow = of ? variant_case(of, NULL) : NULL;
    if (!flow || term_is_theory(name))
        return flow ? theory_term(of, at.place, name, value) : NULL;
    const char *unit = at.place ? field_term(of, at.place, name, value) : NULL;
    if (unit)
        return unit;
    unit = result_term(of, flow, name, value);
    unit = unit ? unit : input_term(flow, name, value);
    unit = unit ? unit : initial_term(&flow->config, name, value);
    if (unit && (!of->run || of->run->status == ESBGK_OK))
        terms_add(&of->known, name, unit, *value);
    return unit;
}
