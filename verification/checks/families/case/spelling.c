/* Readers of specimens for words, numbers, units, formulas and INI lines. But for the last, the
 * specimen's input is the context, and each argument is a text to read. */
#include "case/formula.h"
#include "case/settings.h"
#include "case/units.h"
#include "case/words.h"
#include "checks/families/case/family.h"
#include "reports/system.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *case_after_word(const char *text, const char *word) {
    const size_t length = strlen(word);
    if (strncmp(text, word, length) != 0 || (text[length] && text[length] != ' '))
        return NULL;
    return text + length + (text[length] == ' ');
}

/* The status and the key show only where they are not the usual ones. */
void case_write_refusal(esbgk_status status, const esbgk_error *error, FILE *out) {
    fprintf(out, "%s: %s\n", status == ESBGK_BAD_INPUT ? "refused" : "failed", error->message);
    if (!strstr(error->message, error->key))
        fprintf(out, "with the key %s\n", error->key);
}

/* The first line of the input; free it. */
static char *context_of(const specimen *sample) {
    return report_format("%.*s", (int)strcspn(sample->input, "\n"), sample->input);
}

static decimal_mark mark_of(const specimen *sample) {
    return (decimal_mark)((strstr(sample->input, "decimal points") ? MARK_POINT : 0) |
                          (strstr(sample->input, "decimal commas") ? MARK_COMMA : 0));
}

/* The input lists the known words, one to a line. */
void spelling_of_word(const specimen *sample, FILE *out) {
    char *lines = report_format("%s", sample->input), *rest = NULL;
    const char **known = report_allocate(sample->size + 1, sizeof *known);
    int count = 0;
    for (char *word = strtok_r(lines, "\n", &rest); word; word = strtok_r(NULL, "\n", &rest)) {
        known[count++] = word;
        if (words_equal(sample->argument, word))
            fputs("equal, ", out);
    }
    const char *nearest = words_nearest(sample->argument, known, count);
    fprintf(out, "near %s%s\n", nearest ? nearest : "nothing",
            words_is_name(sample->argument, "-_") ? "" : ", no name");
    free(known);
    free(lines);
}

void spelling_of_number(const specimen *sample, FILE *out) {
    static const char *const proofs[] = {"", ", proves points", ", proves commas", ", proves both"};
    const char *text = sample->argument;
    const decimal_mark known = mark_of(sample), proved = number_mark(text, known);
    double value = NAN;
    char digits[NUMBER_TEXT_SIZE];
    const char *fault = number_parse(text, known, &value);
    fprintf(out, "%s%s%s\n", fault ? fault : number_format(value, digits),
            number_like(text) == !fault ? "" : " (spelt as a number)",
            proved == known ? "" : proofs[proved]);
}

/* The input is the SI unit. A line "difference" or "known" below it asks for those readings. */
void spelling_of_unit(const specimen *sample, FILE *out) {
    if (strstr(sample->input, "known")) {
        fputs(units_known(sample->argument) ? "a unit\n" : "no unit\n", out);
        return;
    }
    char *si = context_of(sample), digits[NUMBER_TEXT_SIZE];
    double value = NAN;
    esbgk_error error = {0};
    const esbgk_status status =
        (strstr(sample->input, "difference") ? units_read_difference : units_read)(
            sample->argument, si, mark_of(sample), &value, &error);
    if (status)
        case_write_refusal(status, &error, out);
    else
        fprintf(out, "%s\n", number_format(value, digits));
    free(si);
}

/* The input names the variables. The value is that at x = 2, y = 3 and t = 5, reached by changing
 * one variable at a time, since a formula remembers its last value. */
void spelling_of_formula(const specimen *sample, FILE *out) {
    char *variables = context_of(sample);
    formula *f = NULL;
    const char *unit = "";
    esbgk_error error = {0};
    const esbgk_status status =
        formula_create_before_unit(sample->argument, variables, mark_of(sample), &f, &unit, &error);
    if (status) {
        case_write_refusal(status, &error, out);
    } else {
        formula_value(f, 0, 0, 0);
        formula_value(f, 2, 0, 0);
        formula_value(f, 2, 3, 0);
        fprintf(out, "%s = %.12g", formula_text(f), formula_value(f, 2, 3, 5));
        for (const char *letter = "xytaz"; *letter; letter++)
            if (formula_uses(f, *letter))
                fprintf(out, ", %c", *letter);
        fprintf(out, "%s%s\n", *unit ? " in " : "", unit);
    }
    formula_destroy(f);
    free(variables);
}

static void write_settings(const settings *list, FILE *out) {
    static const char *const marks[] = {"", " points", " commas", " both"};
    for (const setting *item = list->items; item < list->items + list->count; item++)
        fprintf(out, "%d %d %s.%s <%s>%s\n", item->section_line, item->line, item->section,
                item->key, item->value, marks[item->mark]);
}

/* The argument is "set OVERRIDE", "blanks COUNT" in place of the input, or more lines of the input.
 * Each setting shows the lines of its heading and of its key. */
void spelling_of_settings(const specimen *sample, FILE *out) {
    const char *override = case_after_word(sample->argument, "set");
    const char *blanks = case_after_word(sample->argument, "blanks");
    const size_t added = override || blanks ? 0 : strlen(sample->argument);
    const size_t size = blanks ? strtoul(blanks, NULL, 10) : sample->size + added;
    char *bytes = memset(report_allocate(size + 1, 1), ' ', size);
    if (!blanks) {
        memcpy(bytes, sample->input, sample->size);
        memcpy(bytes + sample->size, sample->argument, added);
    }
    settings list;
    esbgk_error error = {0};
    esbgk_status status = settings_parse("in.ini", bytes, size, &list, &error);
    if (override && !status)
        status = settings_override(&list, override, &error);
    if (status)
        case_write_refusal(status, &error, out);
    else
        write_settings(&list, out);
    settings_free(&list);
    free(bytes);
}
