/* Finds check files, and turns each of their sections into a record. */
#include "user/user_checks.h"

#include "case/words.h"
#include "reports/embedded.h"
#include "user/comparison.h"

#include <dirent.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

enum { REQUIRED_KEYS = 5 };
static const char *const keys[] = {"case",   "quantity", "reference",   "tolerance",
                                   "reason", "claim",    "source",      "metric",
                                   "tier",   "column",   "uncertainty", "coverage_factor"};

const setting *user_setting(const user_section *section, const char *key) {
    return settings_find(section->list, section->name, key);
}

static const char *text_or(const user_section *section, const char *key, const char *fallback) {
    const setting *item = user_setting(section, key);
    return item && *item->value ? item->value : fallback;
}

static esbgk_status check_key(const settings *list, const setting *item, esbgk_error *error) {
    if (strcmp(item->section, "check") != 0 && strncmp(item->section, "check.", 6) != 0)
        return settings_fail(list, item, error, "a key must stand under [check] or [check.NAME]");
    for (int k = 0; k < CHECK_COUNT(keys); k++)
        if (strcmp(item->key, keys[k]) == 0)
            return ESBGK_OK;
    if (user_is_case_key(item->key))
        return ESBGK_OK;
    const char *meant = words_nearest(item->key, keys, CHECK_COUNT(keys));
    return meant ? settings_fail(list, item, error, "unknown key; did you mean '%s'?", meant)
                 : settings_fail(list, item, error, "unknown key; docs/own-data.md lists them");
}

/* Leaves `*index` alone if the key is absent. `words` is as "gate|full|study". */
static esbgk_status read_choice(const user_section *section, const char *key,
                                const char *const *words, int count, int *index,
                                esbgk_error *error) {
    const setting *item = user_setting(section, key);
    for (int k = 0; item && k < count; k++)
        if (words_equal(item->value, words[k])) {
            *index = k;
            return ESBGK_OK;
        }
    return item ? settings_fail(section->list, item, error, "'%s' is not %s, %s%s%s", item->value,
                                words[0], count > 2 ? words[1] : "", count > 2 ? " or " : "or ",
                                words[count - 1])
                : ESBGK_OK;
}

/* A number that is not negative. With `percent`, "2%" is 0.02. */
static esbgk_status read_amount(const user_section *section, const char *key, bool percent,
                                double *value, esbgk_error *error) {
    const setting *item = user_setting(section, key);
    if (!item)
        return ESBGK_OK;
    size_t length = strlen(item->value);
    bool is_share = percent && length > 0 && item->value[length - 1] == '%';
    while (is_share && length > 0 && strchr("% ", item->value[length - 1]))
        length--;
    setting number = *item;
    number.value = report_format("%.*s", (int)length, item->value);
    esbgk_status status = settings_number(section->list, &number, value, error);
    free(number.value);
    if (status == ESBGK_OK && *value < 0)
        return settings_fail(section->list, item, error, "%s is negative", item->value);
    *value /= is_share ? 100 : 1;
    return status;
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
    int metric = METRIC_RELATIVE, tier = TIER_GATE;
    comparison->coverage = 3;
    if (read_choice(section, "metric", (const char *[]){"relative", "absolute"}, 2, &metric,
                    error) ||
        read_choice(section, "tier", (const char *[]){"gate", "full", "study"}, 3, &tier, error) ||
        read_amount(section, "tolerance", metric == METRIC_RELATIVE, &record->tolerance, error) ||
        read_amount(section, "coverage_factor", false, &comparison->coverage, error))
        return ESBGK_BAD_INPUT;
    record->metric = (check_metric)metric;
    record->tier = (check_tier)tier;
    comparison->relative = metric == METRIC_RELATIVE;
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

static esbgk_status add_section(user_checks *checks, const user_section *section,
                                esbgk_error *error) {
    for (int k = 0; k < REQUIRED_KEYS; k++)
        if (!text_or(section, keys[k], NULL))
            return settings_fail(section->list, NULL, error, "[%s] needs a '%s'", section->name,
                                 keys[k]);
    int count = checks->family.count + 1;
    checks->records = report_resize(checks->records, (size_t)count, sizeof(check));
    checks->family = (check_family){"user", "Users' checks", "Cases and data brought as files.",
                                    checks->records, count};
    user_comparison *comparison = report_allocate(1, sizeof *comparison);
    check *record = &checks->records[count - 1];
    *record = (check){.measure = user_measure, .data = comparison};
    word_record(section, record, comparison);
    esbgk_status status = read_rule(section, record, comparison, error);
    if (status == ESBGK_OK)
        status = user_read_points(section, comparison, error);
    record->unit = comparison->quantity.unit;
    return status;
}

static esbgk_status add_sections(user_checks *checks, const settings *list, bool built_in,
                                 esbgk_error *error) {
    esbgk_status status =
        list->count ? ESBGK_OK : settings_fail(list, NULL, error, "the file holds no [check]");
    for (int k = 0; status == ESBGK_OK && k < list->count; k++)
        status = check_key(list, &list->items[k], error);
    for (int k = 0; status == ESBGK_OK && k < list->count; k++) {
        int first = 0;
        while (strcmp(list->items[first].section, list->items[k].section) != 0)
            first++;
        if (first == k)
            status =
                add_section(checks, &(user_section){list, list->items[k].section, built_in}, error);
    }
    return status;
}

static esbgk_status add_file(user_checks *checks, const char *path, const embedded_file *built_in,
                             esbgk_error *error) {
    settings list = {0};
    esbgk_status status = built_in
                              ? settings_parse(path, built_in->text, built_in->size, &list, error)
                              : settings_read(path, &list, error);
    if (status == ESBGK_OK)
        status = add_sections(checks, &list, built_in != NULL, error);
    settings_free(&list);
    return status;
}

esbgk_status user_checks_add_built_in(user_checks *checks, esbgk_error *error) {
    esbgk_status status = ESBGK_OK;
    for (int k = 0; status == ESBGK_OK && embedded_at(k); k++)
        if (fnmatch("verification/user/checks/*.check", embedded_at(k)->path, 0) == 0)
            status = add_file(checks, embedded_at(k)->path, embedded_at(k), error);
    return status;
}

static int is_check_file(const struct dirent *entry) {
    return fnmatch("*.[cC][hH][eE][cC][kK]", entry->d_name, FNM_PERIOD) == 0;
}

esbgk_status user_checks_add(user_checks *checks, const char *path, esbgk_error *error) {
    struct dirent **entries;
    int count = scandir(path, &entries, is_check_file, alphasort);
    if (count < 0)
        return add_file(checks, path, NULL, error);
    esbgk_status status =
        count > 0 ? ESBGK_OK
                  : esbgk_fail(error, ESBGK_BAD_INPUT, NULL, "%s holds no *.check file", path);
    for (int k = 0; k < count; k++) {
        char *file = report_format("%s/%s", path, entries[k]->d_name);
        if (status == ESBGK_OK)
            status = add_file(checks, file, NULL, error);
        free(file);
        free(entries[k]);
    }
    free(entries);
    return status;
}

static void free_comparison(user_comparison *comparison) {
    for (int k = 0; k < comparison->run_count; k++)
        case_free(comparison->runs[k]);
    void *owned[] = {comparison->id,     comparison->claim,         comparison->reference,
                     comparison->reason, comparison->quantity_name, comparison->abscissa_name,
                     comparison->runs,   comparison->points,        comparison};
    for (int k = 0; k < CHECK_COUNT(owned); k++)
        free(owned[k]);
}

void user_checks_free(user_checks *checks) {
    for (int k = 0; k < checks->family.count; k++)
        free_comparison((user_comparison *)checks->records[k].data);
    free(checks->records);
    *checks = (user_checks){0};
}
