/* The types of value that a key can have: how each is read, and how it is shown. */
#include "case/keys.h"
#include "case/models.h"
#include "case/presets.h"
#include "case/text.h"
#include "case/units.h"
#include "case/viscosity_table.h"
#include "case/words.h"
#include "reports/system.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* ---- Numbers ---- */

static esbgk_status read_whole(const key_reading *reading, double most, double *value) {
    const char *text = reading->item->value;
    if (number_like(text) &&
        !number_parse(text, MARK_POINT, value) != !number_parse(text, MARK_COMMA, value))
        return REFUSE(reading, "'%s' is ambiguous: write a whole number without marks", text);
    esbgk_status status = key_read_real(reading, value);
    if (!status && *value != floor(*value))
        return REFUSE(reading, "must be a whole number, not %.15g", *value);
    if (!status && *value > most)
        return REFUSE(reading, "%.15g is too large", *value);
    return status;
}

static esbgk_status read_integer(const key_reading *reading, void *slot) {
    double value = 0;
    esbgk_status status = read_whole(reading, INT_MAX, &value);
    *(int *)slot = status ? 0 : (int)value;
    return status;
}

static json_t *show_integer(const case_key *key, const void *slot) {
    (void)key;
    return *(const int *)slot ? json_integer(*(const int *)slot) : json_null();
}

const key_type key_integer = {read_integer, show_integer};

static esbgk_status read_long(const key_reading *reading, void *slot) {
    double value = 0;
    esbgk_status status = read_whole(reading, fmin(1e15, (double)LONG_MAX), &value);
    *(long *)slot = status ? 0 : (long)value;
    return status;
}

static json_t *show_long(const case_key *key, const void *slot) {
    (void)key;
    return json_integer(*(const long *)slot);
}

const key_type key_long = {read_long, show_long};

/* The slot is the end time, zero for a steady run. */
static esbgk_status read_end(const key_reading *reading, void *slot) {
    const char *text = reading->item->value;
    if (words_equal(text, "steady"))
        return ESBGK_OK;
    if (words_nearest(text, (const char *[]){"steady"}, 1))
        return REFUSE(reading, "'%.80s' is not a time; did you mean 'steady'?", text);
    return key_read_real(reading, slot);
}

static json_t *show_end(const case_key *key, const void *slot) {
    return *(const double *)slot > 0 ? key_show_real(key, slot) : json_string("steady");
}

const key_type key_end = {read_end, show_end};

/* The slot is the specular fraction. */
static esbgk_status read_accommodation(const key_reading *reading, void *slot) {
    double accommodation = 1;
    esbgk_status status = key_read_real(reading, &accommodation);
    *(double *)slot = 1 - accommodation;
    return status;
}

static json_t *show_accommodation(const case_key *key, const void *slot) {
    (void)key;
    double specular = *(const double *)slot, rounded = round((1 - specular) * 1e15) / 1e15;
    return json_real(1 - rounded == specular ? rounded : 1 - specular);
}

const key_type key_accommodation = {read_accommodation, show_accommodation};

/* The slot begins a case_terms. */
static esbgk_status read_amount(const key_reading *reading, void *slot) {
    ((case_terms *)slot)->kind = reading->key->amount;
    return key_read_real(reading, slot);
}

static json_t *show_amount(const case_key *key, const void *slot) {
    const case_terms *terms = slot;
    return terms->kind == key->amount ? json_real(terms->amount + 0.0) : json_null();
}

const key_type key_amount = {read_amount, show_amount};

static esbgk_status read_heat_flux(const key_reading *reading, void *slot) {
    const char *text = reading->item->value;
    if (words_equal(text, "adiabatic") || words_equal(text, "insulated"))
        return ESBGK_OK;
    if (words_nearest(text, (const char *[]){"adiabatic"}, 1))
        return REFUSE(reading, "'%.80s' is not a heat flux; did you mean 'adiabatic'?", text);
    return key_read_real(reading, slot);
}

static json_t *show_heat_flux(const case_key *key, const void *slot) {
    (void)key;
    const esbgk_boundary *wall =
        (const void *)((const char *)slot - offsetof(esbgk_boundary, heat_flux));
    return wall->has_heat_flux ? json_real(wall->heat_flux + 0.0) : json_null();
}

const key_type key_heat_flux = {read_heat_flux, show_heat_flux};

/* ---- Words ---- */

static esbgk_status pick_word(const key_reading *reading, const char *const *words, int *index) {
    const char *text = reading->item->value;
    char list[400] = "";
    int count = 0;
    for (; words[count]; count++) {
        *index = count;
        if (words_equal(text, words[count]))
            return ESBGK_OK;
        text_list(list, sizeof list, words[count]);
    }
    const char *nearest = words_nearest(text, words, count);
    if (nearest)
        return REFUSE(reading, "'%.80s' is not one of %s; did you mean '%s'?", text, list, nearest);
    return REFUSE(reading, "'%.80s' is not one of %s", text, list);
}

static esbgk_status read_choice(const key_reading *reading, void *slot) {
    _Static_assert(sizeof(esbgk_backend) == sizeof(int), "an enum is stored as an int");
    return pick_word(reading, reading->key->words, slot);
}

static json_t *show_choice(const case_key *key, const void *slot) {
    return json_string(key->words[*(const int *)slot]);
}

const key_type key_choice = {read_choice, show_choice};

/* The slot is zero if there is no choice, so it counts from one. */
static esbgk_status read_free_path(const key_reading *reading, void *slot) {
    esbgk_status status = read_choice(reading, slot);
    ++*(int *)slot;
    return status;
}

static json_t *show_free_path(const case_key *key, const void *slot) {
    return *(const int *)slot ? json_string(key->words[*(const int *)slot - 1]) : json_null();
}

const key_type key_free_path = {read_free_path, show_free_path};

static esbgk_status read_flag(const key_reading *reading, void *slot) {
    static const char *const words[] = {"yes", "no", "true", "false", "on", "off", "1", "0", NULL};
    int index = 0;
    esbgk_status status = pick_word(reading, words, &index);
    *(bool *)slot = (index % 2 == 0) == (reading->key->type == &key_flag);
    return status;
}

static json_t *show_flag(const case_key *key, const void *slot) {
    return json_boolean(*(const bool *)slot == (key->type == &key_flag));
}

const key_type key_flag = {read_flag, show_flag};
const key_type key_negated_flag = {read_flag, show_flag};

enum { MAX_WORDS = 64 };

static esbgk_status read_model(const key_reading *reading, void *slot) {
    const char *names[MAX_WORDS + 1] = {NULL};
    for (int i = 0; i < MAX_WORDS && models_known_at(i); i++)
        names[i] = models_known_at(i)->name;
    int index = 0;
    esbgk_status status = pick_word(reading, names, &index);
    *(const esbgk_model **)slot = models_known_at(index);
    if (status && reading->error) {
        const esbgk_error cause = *reading->error;
        esbgk_fail(reading->error, status, cause.key, "%s (--model-file loads one of your own)",
                   cause.message);
    }
    return status;
}

static json_t *show_model(const case_key *key, const void *slot) {
    (void)key;
    return json_string((*(const esbgk_model *const *)slot)->name);
}

const key_type key_model = {read_model, show_model};

static const esbgk_config *config_around(const void *slot, size_t offset) {
    return (const void *)((const char *)slot - offset);
}

static esbgk_status read_time_rule(const key_reading *reading, void *slot) {
    const char *names[MAX_WORDS + 1] = {NULL};
    for (int i = 0; i < MAX_WORDS && esbgk_time_rule_at(i); i++)
        names[i] = esbgk_time_rule_at(i)->name;
    int index = 0;
    if (pick_word(reading, names, &index))
        return ESBGK_BAD_INPUT;
    const esbgk_time_rule *rule = *(const esbgk_time_rule **)slot = esbgk_time_rule_at(index);
    const int order = config_around(slot, offsetof(esbgk_config, time_rule))->order;
    if (order != 0 && order != rule->order)
        return REFUSE(reading, "%s has order %d, but time.order is %d; keep one", rule->name,
                      rule->order, order);
    return ESBGK_OK;
}

/* Nothing for the rule that the order implies, so that an override of the order still counts. */
static json_t *show_time_rule(const case_key *key, const void *slot) {
    (void)key;
    const esbgk_config *config = config_around(slot, offsetof(esbgk_config, time_rule));
    int usual = 0;
    while (esbgk_time_rule_at(usual) && esbgk_time_rule_at(usual)->order < config->order)
        usual++;
    return config->time_rule == esbgk_time_rule_at(usual) ? json_null()
                                                          : json_string(config->time_rule->name);
}

const key_type key_time_rule = {read_time_rule, show_time_rule};

static esbgk_status read_interpolation(const key_reading *reading, void *slot) {
    const char *names[MAX_WORDS + 1] = {NULL};
    for (int i = 0; i < MAX_WORDS && esbgk_interpolation_at(i); i++)
        names[i] = esbgk_interpolation_at(i)->name;
    int index = 0;
    esbgk_status status = pick_word(reading, names, &index);
    *(const esbgk_interpolation **)slot = esbgk_interpolation_at(index);
    return status;
}

static json_t *show_interpolation(const case_key *key, const void *slot) {
    (void)key;
    const esbgk_config *config = config_around(slot, offsetof(esbgk_config, interpolation));
    int usual = 0;
    while (esbgk_interpolation_at(usual) && esbgk_interpolation_at(usual)->order < config->order)
        usual++;
    return config->interpolation == esbgk_interpolation_at(usual)
               ? json_null()
               : json_string(config->interpolation->name);
}

const key_type key_interpolation = {read_interpolation, show_interpolation};

/* The slot is the model. */
static esbgk_status read_digest(const key_reading *reading, void *slot) {
    const esbgk_model *model = *(const esbgk_model **)slot;
    const model_origin *origin = models_origin(model);
    if (!origin)
        return REFUSE(reading,
                      "this belongs to a model '%s' from a file; load it with --model-file",
                      model->name);
    if (strcmp(origin->digest, reading->item->value) != 0)
        return REFUSE(reading, "this belongs to another version of %s, whose digest is now %s",
                      origin->path, origin->digest);
    return ESBGK_OK;
}

static json_t *show_digest(const case_key *key, const void *slot) {
    (void)key;
    const model_origin *origin = models_origin(*(const esbgk_model *const *)slot);
    return origin ? json_string(origin->digest) : json_null();
}

const key_type key_digest = {read_digest, show_digest};

/* A preset acts through the keys that it implies, so it is only checked here. */
static esbgk_status read_preset(const key_reading *reading, void *slot) {
    (void)slot;
    const char *names[MAX_WORDS + 1] = {NULL};
    for (int i = 0; i < MAX_WORDS && preset_at(i); i++)
        names[i] = preset_at(i)->name;
    int index;
    return preset_named(reading->item->value) ? ESBGK_OK : pick_word(reading, names, &index);
}

static json_t *show_nothing(const case_key *key, const void *slot) {
    (void)key, (void)slot;
    return json_null();
}

const key_type key_preset = {read_preset, show_nothing};

/* ---- Lists ---- */

static const char list_gaps[] = " \t\n;";

/* Copies the next entry of a list. A comma separates entries unless it is a decimal mark. */
static const char *next_entry(const char *text, char *entry, size_t size) {
    size_t length = strcspn(text, list_gaps);
    length -= length > 0 && text[length - 1] == ',';
    snprintf(entry, size, "%.*s", (int)(length < size ? length : size - 1), text);
    if (length >= size || !number_like(entry)) {
        length = strcspn(text, ", \t\n;");
        snprintf(entry, size, "%.*s", (int)(length < size ? length : size - 1), text);
    }
    return length < size ? text + length + strspn(text + length, ", \t\n;") : NULL;
}

static bool begins_number(const char *text) {
    return *text && strchr("0123456789.+-", *text);
}

typedef struct {
    const char *rest; /* of the list */
    char unit[64];    /* of the entry just read; empty for none */
} list_cursor;

/* A unit may touch its number, and may have several words: "2us", "13 uPa s". */
static esbgk_status read_entry(const key_reading *reading, list_cursor *cursor, double *value) {
    const setting *item = reading->item;
    char entry[64], word[64];
    const char *unit = "";
    cursor->rest = next_entry(cursor->rest, entry, sizeof entry);
    const char *fault = number_has_unit(entry) ? number_parse_start(entry, item->mark, value, &unit)
                                               : number_parse(entry, item->mark, value);
    if (!fault && strchr(entry, ',') && item->mark != MARK_COMMA && !strchr(item->value, ';'))
        fault = "is ambiguous in a list: write decimal points, and a space after a comma";
    if (fault || !cursor->rest)
        return REFUSE(reading, "'%s' %s", entry, fault ? fault : "has too many digits");
    snprintf(cursor->unit, sizeof cursor->unit, "%s", unit);
    while (*cursor->rest && !begins_number(cursor->rest)) {
        const size_t used = strlen(cursor->unit);
        cursor->rest = next_entry(cursor->rest, word, sizeof word);
        if (!cursor->rest || used + 1 + strlen(word) >= sizeof cursor->unit)
            return REFUSE(reading, "'%s' is neither a number nor a unit", word);
        snprintf(cursor->unit + used, sizeof cursor->unit - used, "%s%s", used ? " " : "", word);
    }
    return ESBGK_OK;
}

/* Entries are in the units si[0] and si[1] by turns. */
static esbgk_status read_list(const key_reading *reading, const char *const si[2], double *values,
                              int most, int *count) {
    list_cursor cursor = {.rest = reading->item->value};
    for (*count = 0; *cursor.rest; ++*count) {
        double *value = &values[*count];
        if (*count == most)
            return REFUSE(reading, "the list is longer than the limit, %d numbers", most);
        if (read_entry(reading, &cursor, value))
            return ESBGK_BAD_INPUT;
        unit_conversion conversion;
        esbgk_error cause;
        if (units_conversion(cursor.unit, si[*count % 2], &conversion, &cause))
            return REFUSE(reading, "%s", cause.message);
        *value = units_convert(conversion, *value);
        if (key_check_range(reading, *value))
            return ESBGK_BAD_INPUT;
    }
    return ESBGK_OK;
}

static esbgk_status read_times(const key_reading *reading, void *slot) {
    number_list *times = slot;
    times->values = report_allocate(CASE_MAX_SNAPSHOTS, sizeof *times->values);
    return read_list(reading, (const char *[]){"s", "s"}, times->values, CASE_MAX_SNAPSHOTS,
                     &times->count);
}

static json_t *show_times(const case_key *key, const void *slot) {
    (void)key;
    const number_list *times = slot;
    json_t *list = times->count ? json_array() : json_null();
    for (int i = 0; i < times->count; i++)
        json_array_append_new(list, json_real(times->values[i]));
    return list;
}

const key_type key_times = {read_times, show_times};

static esbgk_status read_listed_table(const key_reading *reading, esbgk_gas *gas) {
    double pairs[2 * ESBGK_MAX_TABLE_ROWS];
    int count;
    esbgk_status status =
        read_list(reading, (const char *[]){"K", "Pa s"}, pairs, 2 * ESBGK_MAX_TABLE_ROWS, &count);
    if (!status && count % 2)
        return REFUSE(reading, "%d numbers do not make pairs of temperature and viscosity", count);
    for (int i = 0; !status && i + 1 < count; i += 2) {
        gas->table_temperature[gas->table_rows] = pairs[i];
        gas->table_viscosity[gas->table_rows++] = pairs[i + 1];
    }
    return status;
}

static esbgk_status read_viscosity_table(const key_reading *reading, void *slot) {
    char first[64];
    const char *rest = next_entry(reading->item->value, first, sizeof first);
    if (rest && (number_like(first) || (number_has_unit(first) && begins_number(rest))))
        return read_listed_table(reading, slot);
    char *path = settings_path(reading->list, reading->item), *notes = NULL;
    esbgk_error cause;
    esbgk_status status = viscosity_table_read(path, slot, &notes, &cause);
    for (const char *line = notes; !status && line && *line; line = strchr(line, '\n') + 1)
        case_warn(reading->record, reading->item, "%.*s", (int)strcspn(line, "\n"), line);
    free(notes);
    free(path);
    return status ? REFUSE(reading, "%s", cause.message) : ESBGK_OK;
}

static json_t *show_viscosity_table(const case_key *key, const void *slot) {
    (void)key;
    const esbgk_gas *gas = slot;
    json_t *list = json_array();
    for (int row = 0; row < gas->table_rows; row++) {
        json_array_append_new(list, json_real(gas->table_temperature[row]));
        json_array_append_new(list, json_real(gas->table_viscosity[row]));
    }
    return list;
}

const key_type key_viscosity_table = {read_viscosity_table, show_viscosity_table};
