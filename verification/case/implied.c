/* The defaults that depend on other keys. They become settings of their own, which count where the
 * case gives none. */
#include "case/keys.h"
#include "case/presets.h"
#include "case/text.h"
#include "case/words.h"
#include "reports/system.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    case_record *record;
    esbgk_status status;
    esbgk_error *error;
} implication;

__attribute__((format(printf, 2, 3))) static void imply(implication *in, const char *format, ...) {
    char assignment[FORMULA_MAX_LENGTH];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(assignment, sizeof assignment, format, arguments);
    va_end(arguments);
    if (!in->status)
        in->status = settings_override(&in->record->implied, assignment, in->error);
}

static const setting *given(const implication *in, const char *section, const char *key) {
    return settings_find(&in->record->given, section, key);
}

static bool has_section(const implication *in, const char *start) {
    const settings *list = &in->record->given;
    for (int i = 0; i < list->count; i++)
        if (strncmp(list->items[i].section, start, strlen(start)) == 0)
            return true;
    return false;
}

static void remove_unset_keys(settings *list) {
    for (int i = list->count - 1; i >= 0; i--)
        if (!*list->items[i].value)
            settings_remove(list, &list->items[i]);
}

/* Of two keys that say the same thing, an override displaces the earlier. */
static void settle_rivals(implication *in, const char *section, const char *a, const char *b) {
    const setting *one = given(in, section, a), *other = given(in, section, b);
    if (one && other && (one > other ? one : other)->line == 0)
        settings_remove(&in->record->given, one > other ? other : one);
}

static void imply_preset(implication *in) {
    const setting *item = given(in, "gas", "preset");
    const gas_preset *preset = item ? preset_named(item->value) : NULL;
    char kept[300] = "";
    for (int i = 0; preset && i < PRESET_KEYS; i++) {
        if (preset->values[i])
            imply(in, "gas.%s=%s", preset_keys[i].name, preset->values[i]);
        const setting *own = given(in, "gas", preset_keys[i].name);
        if (own && own->line && !item->line)
            text_list(kept, sizeof kept, own->key);
    }
    if (*kept)
        case_warn(in->record, item, "the file's own keys override the preset: %s", kept);
}

static void imply_viscosity_law(implication *in) {
    static const char *const laws[][2] = {{"viscosity_exponent", "power-law"},
                                          {"sutherland_temperature", "sutherland"},
                                          {"viscosity_table", "table"}};
    const setting *last = NULL;
    for (size_t i = 0; i < sizeof laws / sizeof *laws && !given(in, "gas", "viscosity_law"); i++) {
        const setting *item = given(in, "gas", laws[i][0]);
        if (item && last && item->line && last->line && !in->status)
            in->status = settings_fail(&in->record->given, item, in->error,
                                       "line %d gives %s too; choose with viscosity_law",
                                       last->line, last->key);
        if (item && (!last || item > last)) {
            imply(in, "gas.viscosity_law=%s", laws[i][1]);
            last = item;
        }
    }
}

static void imply_model(implication *in) {
    const setting *item = given(in, "gas", "internal_dof");
    item = item ? item : settings_find(&in->record->implied, "gas", "internal_dof");
    double dof = 1;
    bool monatomic = !item || (!number_parse(item->value, item->mark, &dof) && dof == 0);
    imply(in, "model.type=%s", monatomic ? "esbgk" : "polyatomic-esbgk");
}

static void imply_sides(implication *in) {
    for (int side = 0; side < ESBGK_SIDES; side++) {
        const setting *type = given(in, case_sides[side], "type");
        if (!has_section(in, case_sides[side]))
            imply(in, "%s.type=periodic", case_sides[side]);
        if (type && words_equal(type->value, "outlet"))
            imply(in, "%s.temperature=", case_sides[side]); /* the kernel chooses */
    }
}

static bool starts_uneven(const implication *in, char coordinate) {
    const settings *list = &in->record->given;
    bool uneven = false;
    for (const setting *item = list->items; item < list->items + list->count; item++) {
        formula *f = NULL;
        if (strcmp(item->section, "initial") == 0 && !number_like(item->value) &&
            formula_create(item->value, "xy", item->mark, &f, NULL) == ESBGK_OK)
            uneven = uneven || formula_uses(f, coordinate);
        formula_destroy(f);
    }
    return uneven;
}

static bool can_vary(const implication *in, int axis) {
    const setting *type = given(in, case_sides[2 * axis], "type");
    return (type && !words_equal(type->value, "periodic")) || has_section(in, "solid.") ||
           starts_uneven(in, "xy"[axis]);
}

static void imply_axis(implication *in, int axis) {
    static const char *const cells[] = {"cells_x", "cells_y"};
    static const char *const length[] = {"length_x", "length_y"};
    const setting *count = given(in, "domain", cells[axis]);
    bool flat = count ? strcmp(count->value, "1") == 0 : !can_vary(in, axis);
    imply(in, "domain.%s=%d", cells[axis], flat ? 1 : 64);
    if (flat && given(in, "domain", length[1 - axis]))
        imply(in, "domain.%s=", length[axis]); /* copied once the other is read */
}

static void check_amount_of_gas(implication *in) {
    const setting *pressure = given(in, "initial", "pressure");
    const setting *density = given(in, "initial", "density");
    if (pressure && density && !in->status)
        in->status = settings_fail(&in->record->given, density, in->error,
                                   "line %d gives the pressure too; keep one", pressure->line);
}

esbgk_status case_imply_settings(case_record *record, esbgk_error *error) {
    implication in = {record, ESBGK_OK, error};
    record->implied.name = report_format("%s", record->given.name);
    remove_unset_keys(&record->given);
    settle_rivals(&in, "initial", "pressure", "density");
    settle_rivals(&in, "time", "cfl", "step");
    check_amount_of_gas(&in);
    imply_preset(&in);
    imply_viscosity_law(&in);
    imply_model(&in);
    imply_sides(&in);
    imply_axis(&in, ESBGK_X);
    imply_axis(&in, ESBGK_Y);
    return in.status;
}
