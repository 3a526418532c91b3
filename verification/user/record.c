/* One section of a check file as a record. */
#include "user/comparison.h"

#include "case/words.h"
#include "user/varied.h"

#include <stdlib.h>
#include <string.h>

enum { REQUIRED_KEYS = 5 };
static const char *const keys[] = {
    "case",   "quantity", "reference", "tolerance",   "reason",          "claim",  "source",
    "metric", "tier",     "column",    "uncertainty", "coverage_factor", "columns"};

const setting *user_setting(const user_section *section, const char *key) {
    return settings_find(section->list, section->name, key);
}

static const char *text_or(const user_section *section, const char *key, const char *fallback) {
    const setting *item = user_setting(section, key);
    return item && *item->value ? item->value : fallback;
}

esbgk_status user_check_key(const settings *list, const setting *item, esbgk_error *error) {
    if (strcmp(item->section, "check") != 0 && strncmp(item->section, "check.", 6) != 0)
        return settings_fail(list, item, error, "a key must stand under [check] or [check.NAME]");
    for (int k = 0; k < CHECK_COUNT(keys); k++)
        if (strcmp(item->key, keys[k]) == 0)
            return ESBGK_OK;
    if (user_is_case_key(item->key))
        return ESBGK_OK;
    const char *meant = words_nearest(item->key, keys, CHECK_COUNT(keys));
    return meant ? settings_fail(list, item, error, "unknown key; did you mean '%s'?", meant)
                 : settings_fail(list, item, error, "unknown key; docs/verifying.md lists them");
}

/* `words` ends with NULL, and `choices` lists them for a message. Leaves `*index` alone if the key
 * is absent. */
static esbgk_status read_choice(const user_section *section, const char *key,
                                const char *const *words, const char *choices, int *index,
                                esbgk_error *error) {
    const setting *item = user_setting(section, key);
    if (!item)
        return ESBGK_OK;
    for (*index = 0; words[*index]; ++*index)
        if (words_equal(item->value, words[*index]))
            return ESBGK_OK;
    return settings_fail(section->list, item, error, "'%s' is not %s", item->value, choices);
}

/* A difference in `unit`, which is not negative. */
static esbgk_status read_amount(const user_section *section, const char *key, const char *unit,
                                double *value, esbgk_error *error) {
    const setting *item = user_setting(section, key);
    esbgk_error cause;
    if (item && units_read_difference(item->value, unit, item->mark, value, &cause))
        return settings_fail(section->list, item, error, "%s", cause.message);
    if (item && *value < 0)
        return settings_fail(section->list, item, error, "%s is negative", item->value);
    return ESBGK_OK;
}

/* Few measurements are so rough, and many people write 1.5 for 1.5%. */
static void doubt_tolerance(const user_section *section, double tolerance, char **warning) {
    const double loose = 0.5;
    const setting *item = user_setting(section, "tolerance");
    if (tolerance < (number_like(item->value) ? loose : 1))
        return;
    report_append(warning, "%s:%d: a tolerance of %s is %g%% of the value, so that little can fail",
                  section->list->name, item->line, item->value, 100 * tolerance);
    if (number_like(item->value))
        report_append(warning, "; did you mean %s%%?", item->value);
    report_append(warning, "\n");
}

/* user/NAME for [check.NAME], or for the [check] of NAME.check. */
static char *make_id(const user_section *section) {
    const char *slash = strrchr(section->list->name, '/');
    const char *file = slash ? slash + 1 : section->list->name, *dot = strrchr(file, '.');
    char *id = section->name[5] == '.'
                   ? report_format("user/%s", section->name + 6)
                   : report_format("user/%.*s", (int)(dot ? dot - file : (long)strlen(file)), file);
    for (char *c = id; (c = strpbrk(c, " \t\r\n")) != NULL;)
        *c = '-';
    return id;
}

static esbgk_status read_rule(const user_section *section, check *record,
                              user_comparison *comparison, esbgk_error *error) {
    const char *metrics[] = {"relative", "absolute", NULL},
               *tiers[] = {"gate", "full", "study", NULL};
    int metric = METRIC_RELATIVE, tier = TIER_GATE;
    comparison->coverage = 3;
    if (read_choice(section, "metric", metrics, "relative or absolute", &metric, error) ||
        read_choice(section, "tier", tiers, "gate, full or study", &tier, error) ||
        read_amount(section, "tolerance", metric == METRIC_RELATIVE ? "1" : comparison->unit,
                    &record->tolerance, error) ||
        read_amount(section, "coverage_factor", "1", &comparison->coverage, error))
        return ESBGK_BAD_INPUT;
    record->metric = (check_metric)metric;
    record->tier = (check_tier)tier;
    comparison->relative = metric == METRIC_RELATIVE;
    if (comparison->relative)
        doubt_tolerance(section, record->tolerance, &comparison->warning);
    return ESBGK_OK;
}

static void word_record(const user_section *section, check *record, user_comparison *comparison) {
    const char *table = text_or(section, "reference", ""), *claim = text_or(section, "claim", NULL);
    comparison->quantity_name = report_format("%s", text_or(section, "quantity", ""));
    record->id = comparison->id = make_id(section);
    record->claim = comparison->claim =
        claim ? report_format("%s", claim)
              : report_format("The %s of %s is that of %s.", comparison->quantity_name,
                              text_or(section, "case", ""), table);
    record->reference = comparison->reference =
        report_format("%s", text_or(section, "source", table));
    record->tolerance_reason = comparison->reason =
        report_format("%s", text_or(section, "reason", ""));
}

esbgk_status user_read_record(const user_section *section, check *record, esbgk_error *error) {
    user_comparison *comparison = report_allocate(1, sizeof *comparison);
    *record = (check){.measure = user_measure, .data = comparison};
    for (int k = 0; k < REQUIRED_KEYS; k++)
        if (!text_or(section, keys[k], NULL))
            return settings_fail(section->list, NULL, error, "[%s] needs a '%s'", section->name,
                                 keys[k]);
    word_record(section, record, comparison);
    record->unit = comparison->unit = quantity_member(comparison->quantity_name).unit;
    esbgk_status status = read_rule(section, record, comparison, error);
    if (status == ESBGK_OK)
        status = user_read_points(section, comparison, error);
    record->warning = comparison->warning;
    return status;
}

void user_free_record(check *record) {
    user_comparison *comparison = (user_comparison *)record->data;
    for (int k = 0; k < comparison->run_count; k++)
        case_free(comparison->runs[k].flow);
    void *owned[] = {comparison->id,     comparison->claim,         comparison->reference,
                     comparison->reason, comparison->quantity_name, comparison->abscissa_name,
                     comparison->runs,   comparison->points,        comparison->warning,
                     comparison};
    for (int k = 0; k < CHECK_COUNT(owned); k++)
        free(owned[k]);
}
