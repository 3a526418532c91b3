/* A real number of a case: plain or a formula, with or without a unit. */
#include "case/keys.h"
#include "case/units.h"
#include "case/words.h"
#include "reports/system.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

esbgk_status key_check_range(const key_reading *reading, double value) {
    const case_key *key = reading->key;
    if (isnan(value) || (isinf(value) && key->sign != POSITIVE_OR_INFINITE && !isinf(key->most)))
        return REFUSE(reading, "must be a finite number, not %g", value);
    if (key->sign == NOT_NEGATIVE && value < 0)
        return REFUSE(reading, "must be zero or more, not %.15g", value);
    if ((key->sign == POSITIVE || key->sign == POSITIVE_OR_INFINITE) && value <= 0)
        return REFUSE(reading, "must be positive, not %.15g", value);
    if (key->most > 0 && value > key->most)
        return REFUSE(reading, "must be at most %.15g, not %.15g", key->most, value);
    return ESBGK_OK;
}

/* Makes the conversion a part of the formula, so that the resolved case is in SI. */
static esbgk_status convert_formula(const key_reading *reading, unit_conversion conversion,
                                    formula **f, esbgk_error *cause) {
    if (conversion.scale == 1 && conversion.offset == 0)
        return ESBGK_OK;
    char number[NUMBER_TEXT_SIZE];
    char *text =
        report_format("(%s)*%s", formula_text(*f), number_format(conversion.scale, number));
    if (conversion.offset != 0)
        report_append(&text, "+(%s)", number_format(conversion.offset, number));
    formula_destroy(*f);
    esbgk_status status = formula_create(text, reading->key->variables, MARK_POINT, f, cause);
    free(text);
    return status;
}

static esbgk_status find_conversion(const char *unit, const case_key *key,
                                    unit_conversion *conversion, esbgk_error *cause) {
    const int length = (int)strlen(unit), bracket = *unit == '[' && unit[length - 1] == ']';
    char *plain = report_format("%.*s", length - 2 * bracket, unit + bracket);
    esbgk_status status = units_conversion(plain, key->unit ? key->unit : "1", conversion, cause);
    free(plain);
    return status;
}

/* A formula with variables is kept, and its range is checked where it is evaluated. */
static esbgk_status read_formula(const key_reading *reading, double *value) {
    const case_key *key = reading->key;
    formula *f;
    const char *unit;
    unit_conversion conversion;
    esbgk_error cause;
    if (formula_create_before_unit(reading->item->value, key->variables ? key->variables : "",
                                   reading->item->mark, &f, &unit, &cause) ||
        find_conversion(unit, key, &conversion, &cause)) {
        formula_destroy(f);
        return REFUSE(reading, "%s", cause.message);
    }
    if (formula_uses(f, 'x') || formula_uses(f, 'y') || formula_uses(f, 't')) {
        esbgk_status status = convert_formula(reading, conversion, &f, &cause);
        *reading->formula = f;
        return status ? REFUSE(reading, "%s", cause.message) : ESBGK_OK;
    }
    *value = units_convert(conversion, formula_value(f, 0, 0, 0));
    formula_destroy(f);
    return key_check_range(reading, *value);
}

/* A number with groups of digits, as in "101 325 Pa" or "1,500.25 mm", is no formula, so it is read
 * apart. Returns its unit, or NULL if the value is not of this kind. */
static const char *read_grouped_number(const setting *item, double *value) {
    const char *unit;
    if (!number_has_unit(item->value) || number_parse_start(item->value, item->mark, value, &unit))
        return NULL;
    int marks = 0, gaps = 0;
    for (const char *c = item->value; c < unit; c++) {
        marks += *c == '.' || *c == ',';
        gaps += *c == ' ' || *c == '\'';
    }
    return marks > 1 || gaps > 0 ? unit + strspn(unit, " ") : NULL;
}

static esbgk_status read_with_unit(const key_reading *reading, double *value) {
    double number;
    const char *unit = read_grouped_number(reading->item, &number);
    if (!unit)
        return read_formula(reading, value);
    unit_conversion conversion;
    esbgk_error cause;
    if (find_conversion(unit, reading->key, &conversion, &cause))
        return REFUSE(reading, "%s", cause.message);
    *value = units_convert(conversion, number);
    return key_check_range(reading, *value);
}

esbgk_status key_read_real(const key_reading *reading, void *slot) {
    const char *text = reading->item->value;
    double *value = slot;
    if (words_equal(text, "inf") || words_equal(text, "infinity"))
        *value = INFINITY;
    else if (words_equal(text, "nan"))
        *value = NAN;
    else if (!number_like(text))
        return read_with_unit(reading, value);
    else if (settings_number(reading->list, reading->item, value, reading->error))
        return ESBGK_BAD_INPUT;
    return key_check_range(reading, *value);
}

json_t *key_show_real(const case_key *key, const void *slot) {
    double value = *(const double *)slot;
    if (value == 0 && key->fallback && !*key->fallback)
        return json_null();
    return isinf(value) ? json_string(value > 0 ? "inf" : "-1/0")
                        : json_real(value + 0.0); /* no negative zero */
}

const key_type key_real = {key_read_real, key_show_real};
