/* Formulas of named terms, and how they are written on a figure. */
#include "case/text.h"
#include "figures/terms.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* ---- Symbols ---- */

/* By the last word of a name. */
static const struct {
    const char *name, *words, *symbol, *subscript;
} symbols[] = {{"density", "Density", "ρ", ""},
               {"number_density", "Number density", "n", ""},
               {"velocity", "Velocity", "U", ""},
               {"velocity_x", "Velocity", "U", "x"},
               {"velocity_y", "Velocity", "U", "y"},
               {"temperature", "Temperature", "T", ""},
               {"temperature_translational", "Temperature", "T", "tr"},
               {"temperature_internal", "Temperature", "T", "int"},
               {"temperature_vibrational", "Temperature", "T", "vib"},
               {"wall_temperature", "Wall temperature", "T", "w"},
               {"temperature_jump", "Temperature jump", "ΔT", ""},
               {"slip", "Slip velocity", "U", "s"},
               {"pressure", "Pressure", "p", ""},
               {"shear_stress", "Shear stress", "τ", ""},
               {"heat_flux", "Heat flux", "q", ""},
               {"heat_flux_x", "Heat flux", "q", "x"},
               {"heat_flux_y", "Heat flux", "q", "y"},
               {"heat_rate", "Heat rate", "Q", ""},
               {"mass_flow", "Mass flow", "M", ""},
               {"force_x", "Force", "F", "x"},
               {"force_y", "Force", "F", "y"},
               {"knudsen", "Knudsen number", "Kn", ""},
               {"rarefaction", "Rarefaction parameter", "δ", ""},
               {"mach", "Mach number", "Ma", ""},
               {"prandtl", "Prandtl number", "Pr", ""},
               {"viscosity", "Viscosity", "μ", ""},
               {"viscosity_exponent", "Viscosity exponent", "ω", ""},
               {"collision_number", "Collision number", "Z", ""},
               {"relaxation_time", "Relaxation time", "ε", ""},
               {"accommodation", "Accommodation", "α", ""},
               {"acceleration_x", "Acceleration", "a", "x"},
               {"acceleration_y", "Acceleration", "a", "y"},
               {"length_x", "Length", "L", "x"},
               {"length_y", "Length", "L", "y"},
               {"cells_x", "Cells", "N", "x"},
               {"cells_y", "Cells", "N", "y"},
               {"time", "Time", "t", ""},
               {"step", "Time step", "Δt", ""},
               {"cfl", "", "CFL number", ""},
               {"nu", "", "ν", ""},
               {"cpu_seconds", "", "CPU time", ""},
               {"x", "", "x", ""},
               {"y", "", "y", ""},
               {"s", "", "s", ""},
               {0}};

static bool is_of_side(const char *name) {
    name = after_prefix(name, "boundary.") ? after_prefix(name, "boundary.") : name;
    for (int side = 0; side < ESBGK_SIDES; side++)
        if (after_prefix(name, side_names[side]))
            return true;
    return false;
}

/* The word before the last, as a subscript: "left" in left.heat_flux. A boundary's own
 * values always keep their side, which tells them from the gas's. Free it. */
static char *owner_of(const char *name, subscript_detail detail) {
    static const char *const short_forms[][2] = {{"initial.", "0"},   {"free_molecular.", "fm"},
                                                 {"continuum.", "c"}, {"gas.", ""},
                                                 {"domain.", ""},     {"time.", ""},
                                                 {"model.", ""},      {"force.", ""}};
    const char *end = strrchr(name, '.'), *begin = end;
    if (end && (detail == SUBSCRIPT_FULL || after_prefix(name, "coarse."))) {
        char *all = report_format("%.*s", (int)(end - name), name);
        for (char *dot = all; (dot = strchr(dot, '.'));)
            *dot = ',';
        return all;
    }
    for (size_t k = 0; k < sizeof short_forms / sizeof *short_forms; k++)
        if (after_prefix(name, short_forms[k][0]))
            return report_format("%s", short_forms[k][1]);
    if (!end ||
        (detail == SUBSCRIPT_NO_SIDE && is_of_side(name) && !after_prefix(name, "boundary.")))
        return report_allocate(1, 1);
    while (begin > name && begin[-1] != '.')
        begin--;
    return report_format("%.*s", (int)(end - begin), begin);
}

char *term_symbol(const char *name, bool words, subscript_detail detail) {
    const char *last = strrchr(name, '.') ? strrchr(name, '.') + 1 : name;
    int k = 0;
    while (symbols[k].name && strcmp(symbols[k].name, last) != 0)
        k++;
    if (!symbols[k].name) {
        char *text = report_format("%s", name);
        for (char *c = text; (c = strpbrk(c, "._"));)
            *c = ' ';
        *text = (char)(words ? toupper((unsigned char)*text) : *text);
        return text;
    }
    words = words && *symbols[k].words;
    char *owner = owner_of(name, detail);
    char *text =
        report_format("%s%s%s", words ? symbols[k].words : "", words ? " " : "", symbols[k].symbol);
    if (*owner || *symbols[k].subscript)
        report_append(&text, "_{%s%s%s}", symbols[k].subscript,
                      *owner && *symbols[k].subscript ? "," : "", owner);
    free(owner);
    return text;
}

char *unit_label(const char *unit) {
    char *label = report_allocate(1, 1);
    for (const char *c = strcmp(unit, "1") == 0 ? "" : unit; *c; c++) {
        const int power = *c == '^' ? (int)strspn(c + 1, "-0123456789") : 0;
        if (power)
            report_append(&label, "^{%s%.*s}", c[1] == '-' ? "−" : "", power - (c[1] == '-'),
                          c + 1 + (c[1] == '-'));
        else if (c == unit && *c == 'u' && c[1])
            report_append(&label, "µ");
        else
            report_append(&label, "%c", *c);
        c += power;
    }
    return label;
}

/* ---- Formulas ---- */

typedef enum { TOKEN_OTHER, TOKEN_FUNCTION, TOKEN_NAME } token_kind;

/* A number, a word or one sign. Free it. */
static char *next_token(const char **text, token_kind *kind) {
    const char *begin = *text;
    char *end = (char *)begin + 1;
    if (isdigit((unsigned char)*begin))
        strtod(begin, &end);
    while (isalpha((unsigned char)*begin) &&
           (isalnum((unsigned char)*end) || *end == '_' || *end == '.'))
        end++;
    char *token = report_format("%.*s", (int)(end - begin), begin);
    *text = end + strspn(end, " ");
    *kind = !isalpha((unsigned char)*begin)             ? TOKEN_OTHER
            : **text == '(' || strcmp(token, "pi") == 0 ? TOKEN_FUNCTION
                                                        : TOKEN_NAME;
    return text_lower(token);
}

static char letter_of(expression *read, const key_list *keys, const char *key, const char *name,
                      point sample) {
    double value;
    const char *unit = term_at(sample, name, &value);
    if (!unit)
        keys_fail(keys, key, "'%s' is unknown here%s", name,
                  term_is_theory(name)
                      ? ": theory needs a channel between two walls, and gives "
                        "heat_flux, shear_stress, velocity, density, pressure and the temperatures"
                  : sample.variant
                      ? ". A name is a key of the case that holds a number; knudsen, rarefaction "
                        "or mach; a result such as left.heat_flux, solid.NAME.force_x or "
                        "max.temperature; or, in a profile or a map, x, y or a column of fields.csv"
                      : ": only varied keys may stand in braces");
    if (!terms_find(&read->names, name))
        terms_add(&read->names, name, unit ? unit : "1", NAN);
    const ptrdiff_t index = terms_find(&read->names, name) - read->names.item;
    if (index >= FORMULA_MAX_VARIABLES)
        keys_fail(keys, key, "a formula has at most %d names", FORMULA_MAX_VARIABLES);
    return FORMULA_LETTERS[index % FORMULA_MAX_VARIABLES];
}

expression expression_read(const key_list *keys, const char *key, const char *text, point sample) {
    expression read = {.text = report_format("%s", text)};
    char *lettered = report_allocate(1, 1);
    for (token_kind kind; *text;) {
        char *token = next_token(&text, &kind);
        if (kind == TOKEN_NAME)
            report_append(&lettered, " %c ", letter_of(&read, keys, key, token, sample));
        else
            report_append(&lettered, "%s%s", token, text[-1] == ' ' ? " " : "");
        free(token);
    }
    if (!keys->sheet->status &&
        formula_create(lettered, FORMULA_LETTERS, MARK_POINT, &read.compiled, NULL))
        keys_fail(keys, key, "the formula '%s' is malformed, or has an unknown function",
                  read.text);
    free(lettered);
    return read;
}

double expression_value(const expression *formula, point at) {
    double values[FORMULA_MAX_VARIABLES] = {0};
    for (int k = 0; formula->compiled && k < formula->names.count; k++) {
        term_at(at, formula->names.item[k].name, &values[k]);
        if (isnan(values[k])) /* min and max would hide it */
            return NAN;
    }
    return formula->compiled ? formula_value_of(formula->compiled, values) : NAN;
}

/* The formula at arbitrary values, of which those in `unit` are doubled. */
static double trial_value(const expression *formula, const char *unit) {
    double values[FORMULA_MAX_VARIABLES] = {0};
    for (int k = 0; k < formula->names.count; k++)
        values[k] = sqrt(k + 2) * (strcmp(formula->names.item[k].unit, unit) == 0 ? 2 : 1);
    return formula_value_of(formula->compiled, values);
}

/* A formula has a unit if it is proportional to the names of that unit, and to no others. */
const char *expression_unit(const expression *formula) {
    const char *found = "1";
    for (int k = 0; formula->compiled && k < formula->names.count; k++) {
        const char *unit = formula->names.item[k].unit;
        const double growth = trial_value(formula, unit) / trial_value(formula, "");
        if (strcmp(unit, "1") == 0 || strcmp(unit, found) == 0 || fabs(growth - 1) < 1e-9)
            continue;
        if (strcmp(found, "1") != 0 || !(fabs(growth - 2) < 1e-9))
            return NULL;
        found = unit;
    }
    return found;
}

/* The shortest symbol that no other name of the formula would have. Free it. */
static char *symbol_among(const term_list *names, const char *name) {
    int sides = 0;
    for (int k = 0; k < names->count; k++)
        sides += is_of_side(names->item[k].name);
    for (subscript_detail detail = sides > 1 ? SUBSCRIPT_OWNER : SUBSCRIPT_NO_SIDE;; detail++) {
        char *symbol = term_symbol(name, false, detail);
        int alike = 0;
        for (int k = 0; k < names->count; k++) {
            char *other = term_symbol(names->item[k].name, false, detail);
            alike += strcmp(symbol, other) == 0;
            free(other);
        }
        if (alike <= 1 || detail == SUBSCRIPT_FULL)
            return symbol;
        free(symbol);
    }
}

char *expression_label(const expression *formula) {
    static const char *const signs[][2] = {{"*", " "},    {"-", " − "}, {"+", " + "}, {",", ", "},
                                           {"sqrt", "√"}, {"pi", "π"},  {"abs", ""}};
    const term_list *names = &formula->names;
    if (names->count == 1 && terms_find(names, formula->text))
        return term_symbol(names->item->name, true, SUBSCRIPT_OWNER);
    char *label = report_allocate(1, 1);
    uint64_t bars = 0; /* a bit for each open bracket, set if it is that of abs */
    token_kind kind;
    for (const char *text = formula->text; *text;) {
        char *token = next_token(&text, &kind);
        char *symbol = kind == TOKEN_NAME ? symbol_among(names, token) : NULL;
        const char *shown = symbol ? symbol : token;
        for (size_t k = 0; k < sizeof signs / sizeof *signs; k++)
            shown = strcmp(token, signs[k][0]) == 0 ? signs[k][1] : shown;
        shown = strchr("()", *token) && bars % 2 ? "|" : *token == '-' && !*label ? "−" : shown;
        bars = *token == ')' ? bars / 2 : bars;
        if (kind == TOKEN_FUNCTION && *text == '(')
            bars = 2 * bars + (strcmp(token, "abs") == 0);
        else if (*text == '(')
            bars *= 2;
        report_append(&label, "%s", shown);
        free(token);
        free(symbol);
    }
    return label;
}

void expression_free(expression *formula) {
    free(formula->text);
    formula_destroy(formula->compiled);
    terms_free(&formula->names);
}

char *expression_fill(const key_list *keys, const char *key, const char *text, point at,
                      int digits) {
    char *filled = report_allocate(1, 1);
    for (const char *c = text; *c; c++) {
        const char *close =
            *c == '{' && (c == text || !strchr("_^", c[-1])) ? strchr(c, '}') : NULL;
        char *inside = report_format("%.*s", close ? (int)(close - c - 1) : 1, close ? c + 1 : c);
        const flow_case *flow = close && at.variant ? variant_case(at.variant, NULL) : NULL;
        const char *const *word = close ? at.words : NULL;
        while (word && *word && strcmp(*word, inside) != 0)
            word += 2;
        if (word && *word) {
            report_append(&filled, "%s", word[1]);
        } else if (flow && strcmp(inside, "model") == 0) {
            report_append(&filled, "%s", flow->config.model->label);
        } else if (close) {
            expression formula = expression_read(keys, key, inside, at);
            const double value = expression_value(&formula, at);
            const bool whole = fabs(value) >= pow(10, digits) && fabs(value) < 1e6;
            report_append(&filled, "%.*g", whole ? (int)log10(fabs(value)) + 1 : digits, value);
            expression_free(&formula);
        } else if (digits < KEY_DIGITS &&
                   after_prefix(c, "--")) { /* a typed en dash is read as a minus */
            report_append(&filled, "–");
            c++;
        } else if (digits < KEY_DIGITS && c > text && after_prefix(c - 1, " - ")) {
            report_append(&filled, "−");
        } else {
            report_append(&filled, "%s", inside);
        }
        free(inside);
        c = close ? close : c;
    }
    return filled;
}
