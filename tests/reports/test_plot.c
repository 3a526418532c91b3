#include "reports/embedded.h"
#include "reports/plot_parts.h"

#include <math.h>
#include <setjmp.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <cmocka.h>

static char folder[] = "/tmp/esbgk plot's XXXXXX";
static report_error error;
static const double rising[] = {1, 2, 3, 4};

static int enter_folder(void **state) {
    (void)state;
    return !mkdtemp(folder) || chdir(folder) != 0;
}

static int remove_folder(void **state) {
    (void)state;
    return !report_spawn("/", (const char *[]){"rm", "-r", folder, NULL}, &error);
}

static bool holds(const char *path, const char *text) {
    char *all = report_read(path, NULL, &error);
    bool found = all && strstr(all, text);
    free(all);
    return found;
}

static void write_and_destroy(plot *figure, const char *name, int formats) {
    bool written = plot_write(figure, folder, name, formats, &error);
    plot_destroy(figure);
    if (!written)
        fail_msg("%s", error.message);
}

static plot *line_figure(const char *text) {
    plot *figure = plot_create(NULL);
    plot_add_panel(figure, &(plot_axes){text, text, text, .log_x = true});
    plot_add_series(figure, &(plot_series){text, PLOT_LINE_POINTS, .count = 4, .x = rising,
                                           .y = rising, .error = rising,
                                           .names = (const char *[]){text, NULL, NULL, NULL}});
    return figure;
}

static void the_script_and_csv_redraw_alone(void **state) {
    (void)state;
    write_and_destroy(line_figure("flux"), "alone", PLOT_ALL);
    assert_true(holds("alone.csv", "\n1,2,2,0,4,,,,flux,\n"));
    plot_remove(".", "alone");
    assert_false(holds("alone.svg", "flux"));
    assert_true(report_spawn(".", (const char *[]){"gnuplot", "alone.gp", NULL}, &error));
    assert_true(holds("alone.svg", "flux") && holds("alone.pdf", "%PDF") &&
                holds("alone.png", "PNG"));
}

static void names_stay_text(void **state) {
    (void)state;
    const char *texts[] = {"`touch ran`",           "it's `touch ran` \"`touch ran`\"",
                           "\\' `touch ran` \\",    "a\nsystem 'touch ran'",
                           "} # @name 5%s <b> & {", "''`touch ran`'"};
    for (size_t k = 0; k < sizeof texts / sizeof *texts; k++) {
        plot *figure = line_figure(texts[k]);
        plot_add_panel(figure, &(plot_axes){.y_names = &texts[k], .y_name_count = 1});
        write_and_destroy(figure, "<it's `touch ran`", PLOT_SVG);
        assert_true(report_spawn(
            ".", (const char *[]){"xmllint", "--noout", "<it's `touch ran`.svg", NULL}, &error));
        assert_int_not_equal(access("ran", F_OK), 0);
    }
}

static void missing_and_constant_data_still_draw(void **state) {
    (void)state;
    const double nothing[] = {NAN, INFINITY, NAN, NAN}, zeros[4] = {0};
    plot *figure = plot_create(&(plot_layout){.columns = 2});
    for (int k = 0; k < 4; k++) {
        const double *values = k % 2 ? nothing : zeros;
        plot_add_panel(figure, &(plot_axes){.log_y = k < 2});
        plot_add_series(figure, &(plot_series){.count = 4, .x = zeros, .y = values});
        plot_add_panel(figure, &(plot_axes){0});
        plot_add_map(figure, &(plot_map){.cells = {k < 2 ? 2 : 4, k < 2 ? 2 : 1},
                                         .length = {1, 1},
                                         .values = values,
                                         .u = values,
                                         .v = values});
    }
    write_and_destroy(figure, "empty", PLOT_PNG);
}

static void a_map_keeps_its_aspect_and_the_legend_stays_below(void **state) {
    (void)state;
    plot *figure = line_figure("line");
    plot_add_panel(figure, &(plot_axes){0});
    plot_add_map(figure, &(plot_map){.cells = {2, 2}, .length = {5e-6, 1e-6}, .values = rising});
    plot_page page = plot_arrange(figure);
    plot_box box = page.frames[1].box;
    assert_true(fabs(box.width / box.height - 5) < 1e-12);
    assert_true(page.legend[0].middle > box.top + box.height &&
                page.legend[0].middle < page.height);
    free(page.frames);
    free(page.legend);
    plot_destroy(figure);
}

static void stacked_labels_stand_in_line(void **state) {
    (void)state;
    plot *figure = plot_create(NULL);
    plot_add_panel(figure, &(plot_axes){.y_label = "narrow", .y_range = {0, 5}});
    plot_add_panel(figure, &(plot_axes){.y_label = "wide", .y_range = {0, 50000}});
    plot_page page = plot_arrange(figure);
    assert_true(page.frames[0].y.label_width == page.frames[1].y.label_width);
    free(page.frames);
    free(page.legend);
    plot_destroy(figure);
}

static void a_failure_leaves_no_old_picture(void **state) {
    (void)state;
    write_and_destroy(line_figure("old"), "stale", PLOT_SVG);
    plot *figure = plot_create(NULL);
    assert_false(plot_write(figure, ".", "stale", PLOT_SVG, &error));
    plot_destroy(figure);
    assert_int_not_equal(access("stale.svg", F_OK), 0);
}

static void system_errors_name_their_cause(void **state) {
    (void)state;
    assert_false(report_spawn(".", (const char *[]){"no-such-program", NULL}, &error));
    assert_non_null(strstr(error.message, "cannot run no-such-program"));
    assert_false(report_spawn(".", (const char *[]){"gnuplot", "absent.gp", NULL}, &error));
    assert_non_null(strstr(error.message, "absent.gp"));
    assert_false(report_make_directory("/dev/null/below", &error));
    assert_non_null(strstr(error.message, "/dev/null/below"));
}

static void embedded_files_are_whole(void **state) {
    (void)state;
    const embedded_file *style = embedded_find("reports/style.gp");
    assert_non_null(style);
    assert_int_equal(strlen(style->text), style->size);
    assert_null(embedded_find("style.gp"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_script_and_csv_redraw_alone),
        cmocka_unit_test(names_stay_text),
        cmocka_unit_test(missing_and_constant_data_still_draw),
        cmocka_unit_test(a_map_keeps_its_aspect_and_the_legend_stays_below),
        cmocka_unit_test(stacked_labels_stand_in_line),
        cmocka_unit_test(a_failure_leaves_no_old_picture),
        cmocka_unit_test(system_errors_name_their_cause),
        cmocka_unit_test(embedded_files_are_whole)};
    return cmocka_run_group_tests(tests, enter_folder, remove_folder);
}
