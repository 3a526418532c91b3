/* Makes the checks of a judgement, in a family for each flow or problem. */
#include "user/judge/reference.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *unit_label(const char *unit) {
    return strcmp(unit, "kg/m^3") == 0 ? "kg/m^{3}" : strcmp(unit, "W/m^2") == 0 ? "W/m^{2}" : unit;
}

static const char *reference_of(const judged_series *series) {
    if (series->failure)
        return "The protocol of docs/verifying.md";
    return reference_is_independent(series)
               ? "The converged model equations, from an independent solver"
               : "The kernel on the case's grid. Its difference from a run on half the cells is "
                 "added to the tolerance";
}

static check series_record(const judged_series *series) {
    const judge_options *options = series->whole->options;
    const bool flux = series->is_flux, failed = series->failure != NULL;
    return (check){.id = series->id,
                   .claim = failed ? "The solver gives a table of results."
                            : flux ? "The flux is that of the reference."
                                   : "The profile is that of the reference.",
                   .reference = options->against_data && !failed ? "DSMC, in reference-data/channel"
                                                                 : reference_of(series),
                   .unit = failed ? NULL : unit_label(series->quantity.member.unit),
                   .metric = flux ? METRIC_RELATIVE : METRIC_ABSOLUTE,
                   .tolerance = options->tolerance,
                   .tolerance_reason =
                       failed ? "Without results there is no pass."
                       : flux ? "--tolerance, plus three standard errors."
                              : "--tolerance of the profile's range, plus four standard errors.",
                   .measure = judge_measure,
                   .data = series};
}

static check order_record(judged_series *series) {
    series->order_id = report_format("%s/order", series->id);
    return (check){.id = series->order_id,
                   .claim = "The error falls as the grid is refined, at the order measured.",
                   .reference = reference_of(series),
                   .metric = METRIC_AT_LEAST,
                   .tolerance = 0.1,
                   .tolerance_reason =
                       "An order from a few grids scatters by about this. It is held "
                       "to --order if that is given.",
                   .measure = judge_measure_order,
                   .data = series};
}

static check distance_record(const judged_distance *distance) {
    return (check){.id = distance->id,
                   .claim = "The results are those of the problem's data.",
                   .reference = distance->comparison.source,
                   .metric = METRIC_ABSOLUTE,
                   .tolerance = distance->whole->options->tolerance,
                   .tolerance_reason = "--tolerance, plus the uncertainty of the data.",
                   .measure = judge_measure_distance,
                   .data = distance};
}

/* Of a large table, only the profiles that the walls drive directly are drawn. A problem has the
 * panels of its data. */
static bool is_drawn(const judgement *result, const judged_series *series) {
    enum { FEW = 12 };
    const judged_case *subject = series->subject;
    if (result->series_count <= FEW)
        return true;
    if (subject->problem || !subject->is_channel)
        return !subject->problem && subject == result->cases[0];
    return subject->channel_flow == FLOW_COUETTE
               ? series->profile == PROFILE_VELOCITY
               : series->profile == PROFILE_TRANSLATIONAL || series->profile == PROFILE_TEMPERATURE;
}

static char *summary_of(const judgement *result, const judged_case *first) {
    char *text = report_format("Results of another solver, beside our references.");
    if (result->scales)
        report_append(&text, " Their reference units are: %s.", result->scales);
    for (const judged_distance *d = result->distances;
         d && d < result->distances + result->distance_count; d++)
        if (d->problem == first->problem)
            report_append(&text, " %s: %+.1f%% from %s, whose uncertainty is %.1f%%.",
                          d->comparison.title, 100 * d->distance, d->comparison.source,
                          100 * d->uncertainty);
    return text;
}

/* Returns the end of the family's records. */
static check *add_family(judgement *result, const judged_case *first, check *records) {
    const bool by_data = first->problem && result->options->against_data;
    check *next = records;
    bool drew_data = false;
    for (int k = 0; k < result->series_count; k++) {
        judged_series *series = result->series[k];
        if (strcmp(series->subject->family, first->family) != 0 || (by_data && !series->failure))
            continue;
        series->drawn = is_drawn(result, series);
        series->draws_data = first->problem && !by_data && !drew_data;
        drew_data = true;
        series->record = next;
        *next++ = series_record(series);
        if (series->grids > 1)
            *next++ = order_record(series);
    }
    for (int k = 0; by_data && k < result->distance_count; k++)
        if (result->distances[k].problem == first->problem)
            *next++ = distance_record(&result->distances[k]);
    for (check *record = records; record < next; record++)
        record->warning = result->warnings;
    const char *title = first->problem                        ? first->problem->title
                        : !first->is_channel                  ? "The case"
                        : first->channel_flow == FLOW_COUETTE ? "Couette flow"
                                                              : "Fourier flow";
    result->families[result->family_count++] = (check_family){
        first->family, title, summary_of(result, first), records, (int)(next - records)};
    return next;
}

static bool has_family(const judgement *result, const char *name) {
    for (int k = 0; k < result->family_count; k++)
        if (strcmp(result->families[k].name, name) == 0)
            return true;
    return false;
}

void judge_finish(judgement *result) {
    const judge_options *options = result->options;
    bool several = false;
    for (int k = 0; k < result->series_count; k++)
        several |= judge_split_grids(result->series[k]);
    judge_find_distances(result);
    if (several)
        report_append(&result->warnings,
                      "of several grids only the finest is held to the tolerance; "
                      "the others give the order\n");
    if (options->against_data && result->case_count > 0 && result->cases[0]->problem)
        report_append(&result->warnings,
                      "only the quantities that a problem has data of are judged\n");
    const size_t most = 2 * (size_t)result->series_count + (size_t)result->distance_count;
    check *next = result->records = report_allocate(most + 1, sizeof(check));
    result->families = report_allocate((size_t)result->case_count + 1, sizeof(check_family));
    for (int k = 0; k < result->case_count; k++)
        if (!has_family(result, result->cases[k]->family))
            next = add_family(result, result->cases[k], next);
}
