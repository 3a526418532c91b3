#include "case/number.h"

#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char digits[] = "0123456789";

typedef struct {
    char plain[400]; /* as strtod reads it; %f writes the largest double in 316 characters */
    char mark;       /* the decimal mark as typed, or zero */
    bool doubtful;   /* the mark could as well separate thousands */
    const char *end;
} spelling;

static bool is_one_of(char c, const char *set) {
    return c && strchr(set, c);
}

/* The length of whole digits in groups of three (1,500,000), or zero. */
static size_t grouped_length(const char *text) {
    size_t length = strspn(text, digits);
    char separator = text[length];
    if (length == 0 || length > 3 || *text == '0' || !is_one_of(separator, ",. '"))
        return 0;
    size_t lead = length;
    while (text[length] == separator && strspn(text + length + 1, digits) == 3)
        length += 4;
    const bool unit_follows = text[length] == ' ' && !is_one_of(text[length + 1], digits);
    return length == lead || (text[length] == separator && !unit_follows) ? 0 : length;
}

static size_t exponent_length(const char *text) {
    if (!is_one_of(*text, "eEdDqQ"))
        return 0;
    size_t start = is_one_of(text[1], "+-") ? 2 : 1, count = strspn(text + start, digits);
    return count ? start + count : 0;
}

/* Finds the end of the whole part, and whether a lone group (1,500) leaves it in doubt. */
static const char *skip_whole_part(const char *text, bool *doubtful) {
    size_t lead = strspn(text, digits), grouped = grouped_length(text);
    bool lone =
        grouped == lead + 4 && is_one_of(text[lead], ".,") && !is_one_of(text[grouped], ".,");
    *doubtful = lone && !exponent_length(text + grouped);
    return text + (grouped && !lone ? grouped : lead);
}

/* Reads the number that `text` begins with. */
static bool scan(const char *text, spelling *number) {
    const char *whole = text + is_one_of(*text, "+-");
    const char *mark = skip_whole_part(whole, &number->doubtful), *exponent = mark;
    size_t decimals = is_one_of(*mark, ".,") ? strspn(mark + 1, digits) : 0;
    number->mark = (char)(decimals || *mark == '.' ? *mark : '\0');
    if (number->mark)
        exponent += 1 + decimals;
    number->end = exponent + exponent_length(exponent);
    if ((mark == whole && !decimals) || (size_t)(number->end - text) >= sizeof number->plain)
        return false;
    char *out = number->plain;
    for (const char *c = text; c < number->end; c++)
        if (c == exponent)
            *out++ = 'e';
        else if (c == mark)
            *out++ = '.';
        else if (!is_one_of(*c, ",. '"))
            *out++ = *c;
    *out = '\0';
    return true;
}

/* The C library follows the thread's locale, which a program that embeds us may have set. */
static locale_t enter_c_locale(void) {
    return uselocale(newlocale(LC_ALL_MASK, "C", (locale_t)0));
}

static void leave_c_locale(locale_t previous) {
    locale_t ours = uselocale(previous);
    if (ours != previous)
        freelocale(ours);
}

bool number_like(const char *text) {
    spelling number;
    return scan(text, &number) && !*number.end;
}

bool number_has_unit(const char *text) {
    spelling number;
    if (!scan(text, &number))
        return false;
    unsigned char next = (unsigned char)number.end[strspn(number.end, " ")];
    return next > 127 || is_one_of((char)next, "%[") || ((next | 32) >= 'a' && (next | 32) <= 'z');
}

const char *number_parse_start(const char *text, decimal_mark mark, double *value,
                               const char **rest) {
    spelling number;
    if (!scan(text, &number))
        return "is not a number";
    *rest = number.end;
    if (number.doubtful && number.mark == ',' && mark != MARK_COMMA)
        return "is ambiguous: its comma may mark decimals or thousands; write it without one";
    if (number.doubtful && number.mark == '.' && (mark & MARK_COMMA))
        return "is ambiguous among decimal commas: its point may mark decimals or thousands";
    locale_t previous = enter_c_locale();
    *value = strtod(number.plain, NULL);
    leave_c_locale(previous);
    return isfinite(*value) ? NULL : "is too large a number";
}

const char *number_parse(const char *text, decimal_mark mark, double *value) {
    const char *rest = "", *fault = number_parse_start(text, mark, value, &rest);
    if (!*rest)
        return fault;
    return number_has_unit(text) ? "has a unit, which is not read here: give the number alone"
                                 : "is not a number";
}

decimal_mark number_mark(const char *text, decimal_mark known) {
    spelling number;
    if (!scan(text, &number) || *number.end || !number.mark || number.doubtful)
        return known;
    return (decimal_mark)(known | (number.mark == ',' ? MARK_COMMA : MARK_POINT));
}

const char *number_format(double value, char text[NUMBER_TEXT_SIZE]) {
    locale_t previous = enter_c_locale();
    for (int precision = 15; precision <= 17; precision++) {
        snprintf(text, NUMBER_TEXT_SIZE, "%.*g", precision, value);
        if (strtod(text, NULL) == value)
            break;
    }
    leave_c_locale(previous);
    return text;
}
