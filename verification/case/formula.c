#include "case/formula.h"

#include "case/text.h"
#include "case/units.h"
#include "case/words.h"
#include "reports/system.h"

#include <ctype.h>
#include <math.h>
#include <muParserDLL.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

static const char all_variables[] = FORMULA_LETTERS;

struct formula {
    muParserHandle_t parser;
    double variable[FORMULA_MAX_VARIABLES];
    bool uses[FORMULA_MAX_VARIABLES];
    bool evaluated; /* `value` is that of `variable` */
    double value;
    char text[FORMULA_MAX_LENGTH + 1];
};

/* muParser shares buffers between parsers, and a parser holds its variables by address. */
static pthread_mutex_t parser_lock = PTHREAD_MUTEX_INITIALIZER;

/* Those of several arguments come first. */
static const char *const names[] = {"min",  "max",   "atan2", "pow",   "mod",  "sin",  "cos",
                                    "tan",  "asin",  "acos",  "atan",  "sinh", "cosh", "tanh",
                                    "exp",  "log",   "ln",    "log10", "sqrt", "abs",  "sign",
                                    "rint", "floor", "ceil",  "erf",   "pi"};
enum { NAME_COUNT = sizeof names / sizeof *names, NAMES_WITH_COMMAS = 5 };

/* ---- From the text as typed to the text that muParser reads. This also refuses what muParser
 * would misread: "1,5*x" as two results, and "x = 1" as an assignment. ---- */

typedef struct {
    const char *at, *variables;
    decimal_mark mark;
    formula *result;
    size_t length;
    int depth;
    bool commas[FORMULA_MAX_DEPTH + 1]; /* separate arguments at this depth */
    bool commas_follow, after_operand;
    esbgk_error *error;
} speller;

static esbgk_status refuse(const speller *s, size_t length, const char *cause) {
    return esbgk_fail(s->error, ESBGK_BAD_INPUT, NULL, "'%.*s' %s",
                      (int)(length < 60 ? length : 60), s->at, cause);
}

static esbgk_status emit(speller *s, const char *text, size_t consumed) {
    size_t length = strlen(text);
    if (s->length + length > FORMULA_MAX_LENGTH)
        return esbgk_fail(s->error, ESBGK_BAD_INPUT, NULL,
                          "the formula is longer than the limit, %d characters",
                          FORMULA_MAX_LENGTH);
    memcpy(s->result->text + s->length, text, length + 1);
    s->length += length;
    s->at += consumed;
    return ESBGK_OK;
}

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static size_t number_length(const speller *s) {
    const char *end = s->at + strspn(s->at, "0123456789.");
    if (*end == ',' && is_digit(end[1]) && (!s->commas[s->depth] || s->mark == MARK_COMMA))
        end += 1 + strspn(end + 1, "0123456789");
    if (*end && strchr("eEdD", *end)) {
        const char *power = end + 1 + (end[1] == '+' || end[1] == '-');
        end = is_digit(*power) ? power + strspn(power, "0123456789") : end;
    }
    return (size_t)(end - s->at);
}

enum { LONGEST_TOKEN = 63 };

static char *copy_token(const speller *s, size_t length, char token[LONGEST_TOKEN + 1]) {
    length = length < LONGEST_TOKEN ? length : LONGEST_TOKEN;
    memcpy(token, s->at, length);
    token[length] = '\0';
    return text_lower(token);
}

static esbgk_status spell_number(speller *s) {
    char token[LONGEST_TOKEN + 1], plain[NUMBER_TEXT_SIZE];
    size_t length = number_length(s);
    double value;
    const char *fault = number_parse(copy_token(s, length, token), s->mark, &value);
    if (s->commas[s->depth] && strchr(token, ','))
        fault = "is ambiguous among arguments: write decimal points, and a space after a comma";
    if (length > LONGEST_TOKEN)
        fault = "has too many digits";
    if (!fault && s->after_operand)
        fault = "needs an operator before it";
    s->after_operand = true;
    return fault ? refuse(s, length, fault) : emit(s, number_format(value, plain), length);
}

static esbgk_status refuse_name(const speller *s, const char *name) {
    const char *nearest = words_nearest(name, names, NAME_COUNT);
    bool hint = nearest && strlen(name) > 2;
    const char *allowed =
        *s->variables ? "a number, or a formula in " : "a number, or a formula without variables";
    return esbgk_fail(s->error, ESBGK_BAD_INPUT, NULL, "'%s' is not known here: give %s%s%s%s%s",
                      name, allowed, formula_variables_text(s->variables),
                      hint ? "; did you mean '" : "", hint ? nearest : "", hint ? "'?" : "");
}

static esbgk_status spell_name(speller *s, size_t length) {
    char token[LONGEST_TOKEN + 1];
    const char *name = copy_token(s, length, token);
    name += strcmp(name, "_pi") == 0; /* muParser's own has only 13 digits */
    if (s->after_operand)
        return refuse(s, length,
                      "needs an operator before it; a unit can only end the whole formula");
    s->after_operand = true;
    if (length == 1 && strchr(s->variables, *name)) {
        s->result->uses[strchr(all_variables, *name) - all_variables] = true;
        return emit(s, name, length);
    }
    for (int i = 0; i < NAME_COUNT; i++)
        if (strcmp(name, names[i]) == 0) {
            s->commas_follow = i < NAMES_WITH_COMMAS;
            return emit(s, name, length);
        }
    return refuse_name(s, name);
}

static esbgk_status spell_bracket(speller *s) {
    if (*s->at == ')') {
        s->after_operand = true;
        return s->depth-- > 0 ? emit(s, ")", 1) : refuse(s, 1, "closes no bracket");
    }
    if (s->depth == FORMULA_MAX_DEPTH)
        return refuse(s, 1, "is nested deeper than the limit, 64 brackets");
    s->commas[++s->depth] = s->commas_follow;
    s->commas_follow = false;
    return emit(s, "(", 1);
}

static esbgk_status spell_operator(speller *s) {
    static const char *const operators[][2] = {
        {"**", "^"},  {"<=", "<="}, {">=", ">="}, {"==", "=="}, {"!=", "!="},    {"&&", "&&"},
        {"||", "||"}, {"+", "+"},   {"-", "-"},   {"*", "*"},   {"/", "/"},      {"^", "^"},
        {"<", "<"},   {">", ">"},   {"?", "?"},   {":", ":"},   {"\u00D7", "*"}, {"\u00B7", "*"}};
    s->after_operand = false;
    if (*s->at == '(' || *s->at == ')')
        return spell_bracket(s);
    if (*s->at == ',' && s->commas[s->depth])
        return emit(s, ", ", 1);
    for (size_t i = 0; i < sizeof operators / sizeof *operators; i++)
        if (strncmp(s->at, operators[i][0], strlen(operators[i][0])) == 0)
            return emit(s, operators[i][1], strlen(operators[i][0]));
    return refuse(s, strlen(s->at),
                  *s->at == '=' ? "begins with '='; a comparison is written '=='"
                                : "is no part of a number or a formula");
}

static esbgk_status spell(speller *s) {
    esbgk_status status = ESBGK_OK;
    while (!status && *(s->at += strspn(s->at, " \t\n"))) {
        size_t name =
            strspn(s->at, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789");
        if (is_digit(*s->at) || *s->at == '.')
            status = spell_number(s);
        else
            status = name ? spell_name(s, name) : spell_operator(s);
    }
    if (!status && s->depth > 0)
        return esbgk_fail(s->error, ESBGK_BAD_INPUT, NULL, "a bracket is never closed");
    return status;
}

/* ---- muParser ---- */

/* Has the sign of the period, so that mod(t - t0, period) repeats before t0 too. */
static double modulo(double value, double period) {
    return value - period * floor(value / period);
}

static void define_names(formula *f) {
    mupDefineConst(f->parser, "pi", M_PI);
    mupDefineFun1(f->parser, "log", log, 1);
    mupDefineFun1(f->parser, "floor", floor, 1);
    mupDefineFun1(f->parser, "ceil", ceil, 1);
    mupDefineFun1(f->parser, "erf", erf, 1);
    mupDefineFun2(f->parser, "pow", pow, 1);
    mupDefineFun2(f->parser, "mod", modulo, 1);
    for (int i = 0; i < FORMULA_MAX_VARIABLES; i++)
        if (f->uses[i])
            mupDefineVar(f->parser, (char[]){all_variables[i], '\0'}, &f->variable[i]);
}

/* muParser's own message would overflow its buffer on a long formula, so only its place is used. */
static esbgk_status compile(formula *f, esbgk_error *error) {
    pthread_mutex_lock(&parser_lock);
    f->parser = mupCreate(muBASETYPE_FLOAT);
    define_names(f);
    mupSetExpr(f->parser, f->text);
    mupEval(f->parser);
    bool failed = mupError(f->parser);
    int position = mupGetErrorPos(f->parser);
    pthread_mutex_unlock(&parser_lock);
    if (!failed)
        return ESBGK_OK;
    bool inside = position >= 0 && (size_t)position < strlen(f->text);
    return esbgk_fail(error, ESBGK_BAD_INPUT, NULL, "the formula '%.200s' is malformed%s%.20s%s",
                      f->text, inside ? " near '" : " or incomplete",
                      inside ? f->text + position : "", inside ? "'" : "");
}

esbgk_status formula_create(const char *text, const char *variables, decimal_mark mark,
                            formula **result, esbgk_error *error) {
    *result = NULL;
    formula *f = report_allocate(1, sizeof *f);
    speller s = {.at = text, .variables = variables, .mark = mark, .result = f, .error = error};
    esbgk_status status = spell(&s);
    status = status ? status : compile(f, error);
    if (status)
        formula_destroy(f);
    else
        *result = f;
    return status;
}

void formula_destroy(formula *f) {
    if (f && f->parser)
        mupRelease(f->parser);
    free(f);
}

/* A unit is short, which bounds the cuts that are tried. */
enum { LONGEST_UNIT = 40 };

static bool may_begin_unit(const char *text, size_t at) {
    const unsigned char before = (unsigned char)text[at - 1], first = (unsigned char)text[at];
    if (before == ' ' || before == '\t')
        return isalpha(first) || first >= 0x80 || strchr("%[/", first) ||
               strncmp(text + at, "1/", 2) == 0;
    if (isdigit(before) && strchr("eEdD", first) && is_digit(text[at + 1]))
        return false; /* an exponent */
    return (isdigit(before) || before == ')') &&
           (isalpha(first) || first >= 0x80 || strchr("%[", first));
}

/* "2 x" and "3 sin(x)" lack an operator, though a unit or two are spelt like these names. */
static bool begins_operand(const char *text, const char *variables) {
    text += strspn(text, "/( ");
    size_t length = 0;
    while (isalnum((unsigned char)text[length]))
        length++;
    bool named = length == 1 && strchr(variables, *text);
    for (int i = 0; i < NAME_COUNT; i++)
        named |= strlen(names[i]) == length && strncmp(text, names[i], length) == 0 &&
                 (text[length] == '(' || strcmp(names[i], "pi") == 0);
    return named;
}

esbgk_status formula_create_before_unit(const char *text, const char *variables, decimal_mark mark,
                                        formula **result, const char **unit, esbgk_error *error) {
    const size_t length = strlen(text);
    size_t cut = length;
    esbgk_status status = formula_create(text, variables, mark, result, error);
    while (status && length <= FORMULA_MAX_LENGTH && cut > 1 && length - --cut <= LONGEST_UNIT) {
        const char *rest = text + cut;
        if (!may_begin_unit(text, cut) || begins_operand(rest, variables) ||
            strpbrk(rest, "+?:<>=,") || strstr(rest, "- ") ||
            (strchr("1/", *rest) && !units_known(rest)))
            continue;
        char *head = report_format("%.*s", (int)cut, text);
        status = formula_create(head, variables, mark, result, NULL);
        free(head);
    }
    if (unit)
        *unit = text + cut;
    return status;
}

/* A boundary asks at each of its faces, often for a formula that is the same on all of them. */
double formula_value_of(formula *f, const double place[FORMULA_MAX_VARIABLES]) {
    pthread_mutex_lock(&parser_lock);
    for (int i = 0; i < FORMULA_MAX_VARIABLES; i++) {
        f->evaluated &= !f->uses[i] || f->variable[i] == place[i];
        f->variable[i] = place[i];
    }
    if (!f->evaluated) {
        const double result = mupEval(f->parser);
        f->value = mupError(f->parser) ? NAN : result;
        f->evaluated = true;
    }
    const double value = f->value;
    pthread_mutex_unlock(&parser_lock);
    return value;
}

double formula_value(formula *f, double x, double y, double t) {
    return formula_value_of(f, (double[FORMULA_MAX_VARIABLES]){x, y, t});
}

const char *formula_variables_text(const char *variables) {
    return strcmp(variables, "xyt") == 0  ? "x, y and t"
           : strcmp(variables, "xy") == 0 ? "x and y"
                                          : variables;
}

bool formula_uses(const formula *f, char variable) {
    const char *found = strchr(all_variables, variable);
    return found && f->uses[found - all_variables];
}

const char *formula_text(const formula *f) {
    return f->text;
}
