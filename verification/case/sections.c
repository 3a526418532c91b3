/* Walks the table of keys, and fills each slot from the case, an implied setting or a default. */
#include "case/keys.h"
#include "reports/system.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const setting *case_given(const case_record *record, const char *section, const case_key *key) {
    const setting *own = settings_find(&record->given, section, key->name);
    const setting *shared =
        key->shorthand ? settings_find(&record->given, section, key->shorthand) : NULL;
    return shared && (!own || (own->line && !shared->line)) ? shared : own;
}

/* Whether the file may well hold a key for another kind of run, or an override has plainly put it
 * out of use. A side that an override makes another kind of wall or opening is not so plain. */
static bool is_left_behind(const case_record *record, const case_section *section,
                           const key_reading *reading) {
    if (!reading->item->line || reading->key->when->quiet)
        return reading->item->line;
    const bool side = section >= record->side_sections && section < record->solid_sections;
    const setting *type = settings_find(reading->list, side ? section->name : "model", "type");
    return type && !type->line &&
           (!side || ((const case_side *)section->target)->boundary.type < ESBGK_WALL);
}

/* Without a named model, internal_dof = 0 chooses one that does not read it. */
static bool chose_model(const case_record *record, const case_key *key) {
    return strcmp(key->name, "internal_dof") == 0 && !record->options.default_model &&
           !settings_find(&record->given, "model", "type");
}

/* A key that does not apply must still be sound, and earns a warning unless it was left behind. */
static esbgk_status leave_aside(const case_record *record, const case_section *section,
                                key_reading reading) {
    union {
        esbgk_gas gas;
        number_list list;
    } unused = {{0}};
    formula *f = NULL;
    reading.formula = &f;
    esbgk_status status = reading.key->type->read(&reading, &unused);
    formula_destroy(f);
    if (reading.key->type == &key_times)
        free(unused.list.values);
    if (!status && !is_left_behind(record, section, &reading) && !chose_model(record, reading.key))
        case_warn(record, reading.item, "has no effect: it is read only %s",
                  reading.key->when->text);
    return status;
}

static esbgk_status read_key(const case_record *record, case_section *section, const case_key *key,
                             esbgk_error *error) {
    key_reading reading = {&record->given,
                           case_given(record, section->name, key),
                           key,
                           &section->formulas[key - section->kind->keys],
                           error,
                           record};
    if (!key_applies(record, section, key))
        return reading.item ? leave_aside(record, section, reading) : ESBGK_OK;
    setting fallback = {section->name, (char *)key->name, (char *)key->fallback, .line = 0};
    if (!reading.item)
        reading.item = settings_find(&record->implied, section->name, key->name);
    if (!reading.item)
        reading.item = &fallback;
    if (!reading.item->value)
        return case_missing(record, section->name, key->name, error);
    return *reading.item->value ? key->type->read(&reading, (char *)section->target + key->offset)
                                : ESBGK_OK;
}

static case_section *add_section(case_record *record, const section_kind *kind, const char *name,
                                 void *target) {
    case_section *section = &record->sections[record->section_count++];
    *section = (case_section){.kind = kind, .target = target};
    snprintf(section->name, sizeof section->name, "%s", name);
    return section;
}

const case_section *case_section_named(const case_record *record, const char *name) {
    for (int i = 0; i < record->section_count; i++)
        if (strcmp(record->sections[i].name, name) == 0)
            return &record->sections[i];
    return NULL;
}

static void add_sides(case_record *record, const section_kind *kind) {
    record->side_sections = &record->sections[record->section_count];
    for (int side = 0; side < ESBGK_SIDES; side++)
        add_section(record, kind, case_sides[side], &record->sides[side]);
}

/* Solids or probes, in the order in which they first appear. */
static esbgk_status add_family(case_record *record, const section_kind *kind, esbgk_error *error) {
    const settings *list = &record->given;
    bool solids = strcmp(kind->name, "solid.NAME") == 0;
    int *count = solids ? &record->flow.config.solid_count : &record->flow.probe_count;
    if (solids)
        record->solid_sections = &record->sections[record->section_count];
    for (const setting *item = list->items; item < list->items + list->count; item++) {
        if (case_kind_of(item->section) != kind || case_section_named(record, item->section))
            continue;
        if (*count == CASE_MAX_NAMED)
            return settings_fail(list, item, error, "more than the limit of %d such sections",
                                 CASE_MAX_NAMED);
        void *target = solids ? (void *)&record->solids[*count] : &record->probes[*count];
        const char **name = solids ? &record->solid_names[*count] : &record->probes[*count].name;
        *name = strchr(add_section(record, kind, item->section, target)->name, '.') + 1;
        ++*count;
    }
    return ESBGK_OK;
}

static esbgk_status lay_out_sections(case_record *record, esbgk_error *error) {
    enum { FIXED_SECTIONS = 32 };
    size_t named = (size_t)record->given.count; /* each has a key */
    record->sections = report_allocate(named + FIXED_SECTIONS, sizeof *record->sections);
    record->solids = report_allocate(named, sizeof *record->solids);
    record->solid_names = report_allocate(named, sizeof *record->solid_names);
    record->probes = report_allocate(named, sizeof *record->probes);
    esbgk_status status = ESBGK_OK;
    for (const section_kind *kind = case_sections; kind->name && !status; kind++)
        if (strstr(kind->name, ".SIDE"))
            add_sides(record, kind);
        else if (strstr(kind->name, ".NAME"))
            status = add_family(record, kind, error);
        else if (strcmp(kind->name, "initial") == 0)
            record->initial_section =
                add_section(record, &record->initial_kind.kind, kind->name, &record->initial);
        else if (strcmp(kind->name, "model") == 0)
            add_section(record, &record->model_kind.kind, kind->name, record);
        else
            add_section(record, kind, kind->name, record);
    return status;
}

esbgk_status case_read_sections(case_record *record, esbgk_error *error) {
    esbgk_status status = lay_out_sections(record, error);
    for (int i = 0; i < record->section_count; i++)
        for (const case_key *key = record->sections[i].kind->keys; key->name && !status; key++)
            status = read_key(record, &record->sections[i], key, error);
    return status;
}

bool case_section_uses(const case_section *section, const char *variables) {
    for (int i = 0; i < CASE_MAX_KEYS; i++)
        for (const char *letter = variables; section->formulas[i] && *letter; letter++)
            if (formula_uses(section->formulas[i], *letter))
                return true;
    return false;
}

void case_evaluate_key(const case_section *section, int key, const double place[3], void *target) {
    const case_key *row = &section->kind->keys[key];
    const double value = formula_value(section->formulas[key], place[0], place[1], place[2]);
    *(double *)((char *)target + row->offset) = row->type == &key_accommodation ? 1 - value : value;
}

void case_evaluate(const case_section *section, const double place[3], void *target) {
    for (int key = 0; key < CASE_MAX_KEYS; key++)
        if (section->formulas[key])
            case_evaluate_key(section, key, place, target);
}
