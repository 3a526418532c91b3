/* The resolved case, as JSON and as text. */
#include "case/keys.h"

#include <stdio.h>
#include <stdlib.h>

/* Null for a key that has no value in this case. */
static json_t *value_json(const case_record *record, const case_section *section,
                          const case_key *key) {
    const formula *f = section->formulas[key - section->kind->keys];
    if (!key_applies(record, section, key))
        return json_null();
    return f ? json_string(formula_text(f))
             : key->type->show(key, (const char *)section->target + key->offset);
}

/* Takes over `value`, and leaves out a null or an empty object. */
static bool add_member(json_t *object, const char *name, json_t *value) {
    if (!json_is_null(value) && !(json_is_object(value) && json_object_size(value) == 0))
        return json_object_set_new(object, name, value) == 0;
    json_decref(value);
    return true;
}

static json_t *whole_or_nothing(json_t *object, bool whole) {
    if (!whole)
        json_decref(object);
    return whole ? object : NULL;
}

static json_t *section_json(const case_record *record, const case_section *section,
                            case_scope scope) {
    json_t *object = json_object();
    bool whole = true;
    for (const case_key *key = section->kind->keys; key->name && whole; key++)
        if (scope == CASE_WHOLE || !key->outside_evolution)
            whole = add_member(object, key->name, value_json(record, section, key));
    return whole_or_nothing(object, whole);
}

static json_t *scoped_json(const flow_case *flow, case_scope scope) {
    const case_record *record = (const case_record *)flow;
    json_t *object = json_object();
    bool whole = true;
    for (int i = 0; i < record->section_count && whole; i++)
        whole = add_member(object, record->sections[i].name,
                           section_json(record, &record->sections[i], scope));
    return whole_or_nothing(object, whole);
}

json_t *case_json(const flow_case *flow) {
    return scoped_json(flow, CASE_WHOLE);
}

static void write_value(FILE *out, const json_t *value) {
    char number[NUMBER_TEXT_SIZE];
    if (json_is_string(value))
        fprintf(out, " %s", json_string_value(value));
    else if (json_is_boolean(value))
        fputs(json_is_true(value) ? " yes" : " no", out);
    else if (json_is_number(value))
        fprintf(out, " %s", number_format(json_number_value(value), number));
    for (size_t i = 0; i < json_array_size(value); i++)
        fprintf(out, " %s", number_format(json_number_value(json_array_get(value, i)), number));
}

static void write_sections(FILE *out, json_t *sections) {
    const char *name, *key;
    json_t *section, *value;
    json_object_foreach(sections, name, section) {
        fprintf(out, "[%s]\n", name);
        json_object_foreach(section, key, value) {
            fprintf(out, "%s =", key);
            write_value(out, value);
            fputc('\n', out);
        }
    }
}

char *case_text(const flow_case *flow, case_scope scope) {
    char *text = NULL;
    size_t size;
    json_t *sections = scoped_json(flow, scope);
    FILE *out = sections ? open_memstream(&text, &size) : NULL;
    if (out) {
        write_sections(out, sections);
        if (fclose(out) != 0) {
            free(text);
            text = NULL;
        }
    }
    json_decref(sections);
    return text;
}
