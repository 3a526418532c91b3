#include "reports/text.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

/* One character in UTF-8. */
typedef struct {
    char bytes[5];
} letter;

static int utf8_length(const unsigned char *text) {
    int length = text[0] < 0xC2 ? 0 : text[0] < 0xE0 ? 2 : text[0] < 0xF0 ? 3 : 4;
    for (int k = 1; k < length; k++)
        if ((text[k] & 0xC0) != 0x80)
            return 0;
    return text[0] < 0x80 ? 1 : text[0] < 0xF5 ? length : 0;
}

/* A control character becomes a space, and a byte that is not UTF-8 a question mark. */
static letter next_letter(const char **text) {
    const unsigned char *bytes = (const unsigned char *)*text;
    int length = utf8_length(bytes);
    letter result = {"?"};
    memcpy(result.bytes, bytes, (size_t)length);
    if (bytes[0] < ' ' || bytes[0] == 0x7F)
        result.bytes[0] = ' ';
    *text += length ? length : 1;
    return result;
}

typedef struct {
    const char *from, *to;
} replacement;

static const replacement html[] = {{"&", "&amp;"},   {"<", "&lt;"},  {">", "&gt;"},
                                   {"\"", "&quot;"}, {"'", "&#39;"}, {0}};

// clang-format off
static const replacement latex[] = {
    {"\\", "\\textbackslash{}"}, {"^", "\\textasciicircum{}"}, {"~", "\\textasciitilde{}"},
    {"<", "$<$"}, {">", "$>$"}, {"|", "$|$"}, {"[", "{[}"}, {"]", "{]}"}, {"*", "{*}"},
    {"`", "\\textasciigrave{}"},
    {"α", "$\\alpha$"}, {"β", "$\\beta$"}, {"γ", "$\\gamma$"}, {"δ", "$\\delta$"},
    {"ε", "$\\varepsilon$"}, {"ζ", "$\\zeta$"}, {"η", "$\\eta$"}, {"θ", "$\\theta$"},
    {"κ", "$\\kappa$"}, {"λ", "$\\lambda$"}, {"μ", "$\\mu$"}, {"µ", "$\\mu$"}, {"ν", "$\\nu$"},
    {"ξ", "$\\xi$"}, {"π", "$\\pi$"}, {"ρ", "$\\rho$"}, {"σ", "$\\sigma$"}, {"τ", "$\\tau$"},
    {"φ", "$\\phi$"}, {"χ", "$\\chi$"}, {"ψ", "$\\psi$"}, {"ω", "$\\omega$"},
    {"Γ", "$\\Gamma$"}, {"Δ", "$\\Delta$"}, {"Θ", "$\\Theta$"}, {"Λ", "$\\Lambda$"},
    {"Σ", "$\\Sigma$"}, {"Φ", "$\\Phi$"}, {"Ω", "$\\Omega$"},
    {"−", "$-$"}, {"±", "$\\pm$"}, {"×", "$\\times$"}, {"·", "$\\cdot$"}, {"≤", "$\\le$"},
    {"≥", "$\\ge$"}, {"≈", "$\\approx$"}, {"∝", "$\\propto$"}, {"∞", "$\\infty$"},
    {"→", "$\\to$"}, {"√", "$\\surd$"}, {"≪", "$\\ll$"}, {"≫", "$\\gg$"},
    {"₀", "$_0$"}, {"₁", "$_1$"}, {"₂", "$_2$"}, {"₃", "$_3$"}, {"₄", "$_4$"}, {0}};
// clang-format on

/* How a language spells what is special to it. */
typedef struct {
    const replacement *replacements;
    const char *backslashed;
    const char *subscript[2], *superscript[2]; /* opening and closing */
} spelling;

static const replacement doubled_quote[] = {{"\"", "\"\""}, {0}};
/* Gnuplot misreads a doubled apostrophe beside another, so the string is cut and joined instead. */
static const replacement joined_apostrophe[] = {{"'", "' . \"'\" . '"}, {0}};

static const spelling spellings[] = {
    [TEXT_PLAIN] = {NULL, "", {"_", ""}, {"^", ""}},
    [TEXT_HTML] = {html, "", {"<sub>", "</sub>"}, {"<sup>", "</sup>"}},
    [TEXT_MARKDOWN] = {NULL, "\\`*_[]<>|&~$", {"<sub>", "</sub>"}, {"<sup>", "</sup>"}},
    [TEXT_LATEX] = {latex, "#$%&_{}", {"\\textsubscript{", "}"}, {"\\textsuperscript{", "}"}},
    [TEXT_CSV] = {doubled_quote, "", {"_", ""}, {"^", ""}},
    /* Gnuplot runs backquotes and expands macros everywhere but between apostrophes. */
    [TEXT_GNUPLOT] = {joined_apostrophe, "", {"_{", "}"}, {"^{", "}"}},
};

static const spelling enhanced_gnuplot = {joined_apostrophe, "\\_^@&~{}", {"_{", "}"}, {"^{", "}"}};

static void spell_letter(FILE *out, const spelling *rules, letter next) {
    for (const replacement *entry = rules->replacements; entry && entry->from; entry++)
        if (strcmp(entry->from, next.bytes) == 0) {
            fputs(entry->to, out);
            return;
        }
    if (strchr(rules->backslashed, next.bytes[0]))
        fputc('\\', out);
    fputs(next.bytes, out);
}

/* The closing brace of the subscript or superscript that starts here, or NULL. */
static const char *script_end(const char *text) {
    if ((text[0] != '_' && text[0] != '^') || text[1] != '{')
        return NULL;
    const char *end = text + 2 + strcspn(text + 2, "{}");
    return *end == '}' ? end : NULL;
}

static void spell(FILE *out, const spelling *rules, const char *text, bool markup) {
    while (*text) {
        const char *end = markup ? script_end(text) : NULL;
        if (!end) {
            spell_letter(out, rules, next_letter(&text));
            continue;
        }
        const char *const *around = *text == '_' ? rules->subscript : rules->superscript;
        fputs(around[0], out);
        for (text += 2; text < end;)
            spell_letter(out, rules, next_letter(&text));
        fputs(around[1], out);
        text = end + 1;
    }
}

/* A spreadsheet takes such a cell for a formula, unless it is a number. */
static bool looks_like_formula(const char *text) {
    char *end = NULL;
    strtod(text, &end);
    const char *first = text + strspn(text, " \t\r\n");
    return *first && strchr("=+-@", *first) && *end;
}

static void write_shell_word(FILE *out, const char *text) {
    static const char safe[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
                               "0123456789_-+./:,%@=";
    const char *quote = *text && !text[strspn(text, safe)] ? "" : "'";
    fputs(quote, out);
    for (; *text; text++)
        if (*text == '\'')
            fputs("'\\''", out);
        else
            fputc(*text, out);
    fputs(quote, out);
}

static void write_text(FILE *out, text_language language, const char *text, bool markup) {
    if (language == TEXT_SHELL) {
        write_shell_word(out, text);
        return;
    }
    bool cell = language == TEXT_CSV, gnuplot = language == TEXT_GNUPLOT;
    const char *quote = gnuplot ? "'" : cell && strpbrk(text, ",;\"") ? "\"" : "";
    fprintf(out, "%s%s", quote, cell && looks_like_formula(text) ? "'" : "");
    spell(out, gnuplot && markup ? &enhanced_gnuplot : &spellings[language], text, markup);
    fputs(quote, out);
}

void text_write(FILE *out, text_language language, const char *text) {
    write_text(out, language, text, false);
}

void text_write_label(FILE *out, text_language language, const char *text) {
    write_text(out, language, text, true);
}

int text_width(const char *text) {
    enum { BRACES = 2 };
    int width = 0;
    for (; *text; next_letter(&text))
        width += script_end(text) ? 1 - BRACES : 1;
    return width;
}
