#include "cli/cli.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

static const cli_command command = {
    .name = "try",
    .operands = "FILE",
    .min_operands = 1,
    .max_operands = 1,
    .options = {{"set", "KEY", ""},
                {"tier", "gate|full", ""},
                {"count", "N", ""},
                {"list", NULL, ""}},
    .forwarded_prefix = "--other_",
};

static esbgk_status parse(char **words, cli_arguments *arguments, esbgk_error *error) {
    int count = 0;
    while (words[count])
        count++;
    return cli_parse(&command, count, words, arguments, error);
}

static void options_come_in_any_order_and_spelling(void **state) {
    (void)state;
    cli_arguments arguments;
    char *words[] = {"--set=a=1", "--other_x=2", "--tier", "full",   "--set", "b",
                     "--count",   "-3",          "--",     "--list", NULL};
    assert_int_equal(parse(words, &arguments, NULL), ESBGK_OK);
    assert_string_equal(arguments.operands.words[0], "--list");
    assert_false(cli_flag(&arguments, "list"));
    assert_string_equal(arguments.forwarded.words[0], "--other_x=2");
    assert_string_equal(cli_values(&arguments, "set").words[0], "a=1");
    assert_null(cli_values(&arguments, "set").words[2]);
    assert_null(cli_values(&arguments, "absent").words[0]);
    assert_string_equal(cli_text(&arguments, "set", NULL), "b");
    int tier = 0, count = 0;
    double number = 0;
    assert_int_equal(cli_choice(&arguments, "tier", &tier, NULL), ESBGK_OK);
    assert_int_equal(cli_integer(&arguments, "count", -5, 5, &count, NULL), ESBGK_OK);
    assert_true(tier == 1 && count == -3);
    assert_int_equal(cli_integer(&arguments, "count", 0, 5, &count, NULL), ESBGK_BAD_INPUT);
    assert_int_equal(cli_number(&arguments, "tier", 0, 5, &number, NULL), ESBGK_BAD_INPUT);
    cli_free(&arguments);
}

static void refused(char **words, const char *cause) {
    cli_arguments arguments;
    esbgk_error error;
    assert_int_equal(parse(words, &arguments, &error), ESBGK_BAD_INPUT);
    assert_non_null(strstr(error.message, cause));
    cli_free(&arguments);
}

static void mistakes_are_named(void **state) {
    (void)state;
    refused((char *[]){NULL}, "try needs FILE");
    refused((char *[]){"a", "b", NULL}, "unexpected argument 'b'");
    refused((char *[]){"a", "--lis", NULL}, "unknown option '--lis'");
    refused((char *[]){"a", "--list=no", NULL}, "--list takes no value");
    refused((char *[]){"a", "--set", "--list", NULL}, "--set needs a value");
    refused((char *[]){"a", "--set=", NULL}, "--set needs a value");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(options_come_in_any_order_and_spelling),
        cmocka_unit_test(mistakes_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
