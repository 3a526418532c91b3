#include "studies/sweep_values.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

static void expect_values(const char *text, bool numeric, const char *const *values) {
    sweep_axis axis;
    assert_int_equal(sweep_axis_parse(text, &axis, NULL), ESBGK_OK);
    int count = 0;
    for (; values[count]; count++)
        assert_string_equal(count < axis.count ? axis.values[count] : "nothing", values[count]);
    assert_int_equal(axis.count, count);
    assert_int_equal(axis.numbers != NULL, numeric);
    sweep_axis_free(&axis);
}

#define VALUES(...) ((const char *[]){__VA_ARGS__, NULL})

static void lists_and_ranges(void **state) {
    (void)state;
    expect_values("a.b=1, 2.5 ,1D-3", true, VALUES("1", "2.5", "1D-3"));
    expect_values("a.b=bgk,esbgk", false, VALUES("bgk", "esbgk"));
    expect_values("a.b=10:40:4", true, VALUES("10", "20", "30", "40"));
    expect_values("a.b=-0.1:0.2:4", true, VALUES("-0.1", "0", "0.1", "0.2"));
    expect_values("a.b=1e3:0.1:5:log", true, VALUES("1000", "100", "10", "1", "0.1"));
    expect_values("a.b=0,1:100:3:LOG", true, VALUES("0", "1", "10", "100"));
}

static void formulas_stay_whole(void **state) {
    (void)state;
    expect_values("a.b=max(x,1),x<1 ? 2 : 3", false, VALUES("max(x,1)", "x<1 ? 2 : 3"));
}

static void keys_may_be_linked(void **state) {
    (void)state;
    sweep_axis axis;
    assert_int_equal(sweep_axis_parse("a.b, c.d=1,2", &axis, NULL), ESBGK_OK);
    assert_int_equal(axis.key_count, 2);
    assert_string_equal(axis.keys[1], "c.d");
    sweep_axis_free(&axis);
}

static void mistakes_are_quoted(void **state) {
    (void)state;
    static const char *const texts[] = {
        "a.b",           "=1",          "a.b=",        "a.b=1,,2",      "a.b=1:2",
        "a.b=1:2:1",     "a.b=1:2:2.5", "a.b=1:2:1e9", "a.b=0:1:3:log", "a.b=-1:1:3:log",
        "a.b=1:2:3:lin", "a.b=1:nan:3"};
    for (size_t k = 0; k < sizeof texts / sizeof *texts; k++) {
        sweep_axis axis;
        esbgk_error error;
        assert_int_equal(sweep_axis_parse(texts[k], &axis, &error), ESBGK_BAD_INPUT);
        assert_non_null(strstr(error.message, texts[k]));
        sweep_axis_free(&axis);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lists_and_ranges), cmocka_unit_test(formulas_stay_whole),
        cmocka_unit_test(keys_may_be_linked), cmocka_unit_test(mistakes_are_quoted)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
