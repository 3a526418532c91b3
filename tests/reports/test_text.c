#include "reports/table.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdlib.h>

#include <cmocka.h>

static void expect(void (*write)(FILE *, text_language, const char *), text_language language,
                   const char *text, const char *wanted) {
    char written[512] = "";
    FILE *out = fmemopen(written, sizeof written, "w");
    write(out, language, text);
    fclose(out);
    assert_string_equal(written, wanted);
}

static void special_letters_stay_text(void **state) {
    (void)state;
    expect(text_write, TEXT_HTML, "<a href=\"x\">&'", "&lt;a href=&quot;x&quot;&gt;&amp;&#39;");
    expect(text_write, TEXT_LATEX, "\\input{a_b} 5% ε",
           "\\textbackslash{}input\\{a\\_b\\} 5\\% $\\varepsilon$");
    expect(text_write, TEXT_MARKDOWN, "a|b *c*", "a\\|b \\*c\\*");
    expect(text_write, TEXT_GNUPLOT, "it's `ls`\nx", "'it' . \"'\" . 's `ls` x'");
    expect(text_write, TEXT_SHELL, "a/b-1.5", "a/b-1.5");
    expect(text_write, TEXT_SHELL, "it's $HOME", "'it'\\''s $HOME'");
    expect(text_write, TEXT_PLAIN, "\033[2J caf\xe9", " [2J caf?");
}

static void a_cell_is_never_a_formula(void **state) {
    (void)state;
    expect(text_write, TEXT_CSV, "=1+2", "'=1+2");
    expect(text_write, TEXT_CSV, "-1.5e3", "-1.5e3");
    expect(text_write, TEXT_CSV, "a, \"b\"", "\"a, \"\"b\"\"\"");
}

static void only_braces_make_a_subscript(void **state) {
    (void)state;
    expect(text_write_label, TEXT_HTML, "T_{tr} m^{2} a_b x_{",
           "T<sub>tr</sub> m<sup>2</sup> a_b x_{");
    expect(text_write_label, TEXT_GNUPLOT, "T_{tr} a_b @", "'T_{tr} a\\_b \\@'");
    expect(text_write, TEXT_HTML, "T_{tr}", "T_{tr}");
    assert_int_equal(text_width("Δt_{1}"), 4);
}

static void write_small_table(FILE *out, text_language language, const char *text) {
    report_table *table = table_create("lr", (const char *[]){"name", "value"});
    table_add(table, "%s", text);
    table_add(table, "%d", 7);
    table_write(out, language, table);
    table_destroy(table);
}

static void tables_come_in_each_language(void **state) {
    (void)state;
    expect(write_small_table, TEXT_PLAIN, "ε", "name  value\nε         7\n");
    expect(write_small_table, TEXT_CSV, "a,b", "name,value\n\"a,b\",7\n");
    expect(write_small_table, TEXT_MARKDOWN, "a", "| name | value |\n|---|--:|\n| a | 7 |\n");
    expect(write_small_table, TEXT_LATEX, "a&b",
           "\\begin{tabular}{lr}\n\\toprule\nname & value \\\\\n\\midrule\na\\&b & 7 \\\\\n"
           "\\bottomrule\n\\end{tabular}\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(special_letters_stay_text),
                                       cmocka_unit_test(a_cell_is_never_a_formula),
                                       cmocka_unit_test(only_braces_make_a_subscript),
                                       cmocka_unit_test(tables_come_in_each_language)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
