/* What takes too long for the gate's checks of the driver. */
#include "reports/system.h"
#include "run/run.h"
#include "scratch.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char box_case[] = "[gas]\npreset = hydrogen\n[model]\ntype = esbgk\n"
                               "[domain]\nlength_x = 8e-6\nlength_y = 4e-6\n"
                               "cells_x = 8\ncells_y = 4\n[velocity]\npoints = 6\n"
                               "[initial]\npressure = 1000 * (1 + 5e4 * x)\ntemperature = 300\n"
                               "[boundary.left]\ntype = wall\ntemperature = 250\n"
                               "[boundary.right]\ntype = wall\ntemperature = 350\n"
                               "[boundary.bottom]\ntype = specular\n"
                               "[boundary.top]\ntype = specular\n"
                               "[solid.block]\nx_min = 2.6e-6\nx_max = 5e-6\ny_min = 0\n"
                               "y_max = 2e-6\ntemperature = 300\n"
                               "[time]\nstep = 1e-10\nend = 2e-9\n";

static flow_case *make_case(const char *const *overrides, int count) {
    flow_case *flow = NULL;
    esbgk_error error;
    case_options options = {.overrides = overrides, .override_count = count};
    if (case_parse("box", box_case, strlen(box_case), &options, &flow, &error) != ESBGK_OK)
        fail_msg("%s", error.message);
    return flow;
}

static run_result run_well(const flow_case *flow, run_options options) {
    run_result result;
    esbgk_error error;
    if (run_case(flow, &options, &result, &error) != ESBGK_OK)
        fail_msg("%s", error.message);
    return result;
}

static bool same_results(const run_result *a, const run_result *b) {
    bool same = a->steps == b->steps && a->time == b->time && a->mass_drift == b->mass_drift &&
                a->flux[ESBGK_LEFT].heat_flux == b->flux[ESBGK_LEFT].heat_flux &&
                a->flux[ESBGK_SIDES].force[1] == b->flux[ESBGK_SIDES].force[1];
    for (int cell = 0; cell < a->fields.cells[0] * a->fields.cells[1]; cell++)
        for (int k = 0; k < FIELD_COUNT; k++)
            same &= field_value(&field_columns[k], &a->fields.state[cell]) ==
                    field_value(&field_columns[k], &b->fields.state[cell]);
    return same;
}

static void threads_run_side_by_side_and_files_read_back_exactly(void **state) {
    (void)state;
    flow_case *flow = make_case((const char *[]){"output.checkpoint_interval=1e-3"}, 1);
    run_result alone = run_well(flow, (run_options){0});
    int good = 0;
#pragma omp parallel for num_threads(4) reduction(+ : good)
    for (int k = 0; k < 8; k++) {
        run_options options = {
            .directory = (char[]){(char)('a' + k), '\0'}, .final_checkpoint = true, .threads = 1};
        run_result loaded = {0};
        good += run_case(flow, &options, NULL, NULL) == ESBGK_OK &&
                run_load(flow, options.directory, &loaded, NULL) == ESBGK_OK &&
                same_results(&alone, &loaded);
        run_result_free(&loaded);
    }
    assert_int_equal(good, 8);
    run_result_free(&alone);
    case_free(flow);
}

static esbgk_status stop_at_second(void *stop, int index, const flow_fields *fields,
                                   esbgk_error *error) {
    (void)error;
    assert_true(fabs(fields->time - 5e-10 * (index + 1)) < 1e-15);
    atomic_store((atomic_int *)stop, index == 1);
    return ESBGK_OK;
}

/* Every change of a byte is refused or, in padding, does no harm. */
static void no_damage_to_a_checkpoint_passes(void **state) {
    (void)state;
    flow_case *flow = make_case((const char *[]){"output.snapshots=5e-10 1e-9"}, 1);
    run_result alone = run_well(flow, (run_options){0}), resumed;
    atomic_int stop = 0;
    run_options options = {
        .directory = ".", .stop = &stop, .snapshot = stop_at_second, .context = &stop};
    assert_int_equal(run_case(flow, &options, NULL, NULL), ESBGK_FAILED);
    size_t size = 0;
    char *bytes = report_read("checkpoint.h5", &size, &(report_error){0});
    assert_non_null(bytes);
    int refused = 0;
    for (size_t at = 0; at < size; at += 101) {
        bytes[at] ^= 0x10;
        put_file(".", "checkpoint.h5", bytes, size);
        bytes[at] ^= 0x10;
        options = (run_options){.directory = ".", .resume = true};
        esbgk_status status = run_case(flow, &options, &resumed, NULL);
        refused += status == ESBGK_BAD_INPUT;
        assert_true(status == ESBGK_BAD_INPUT ||
                    (status == ESBGK_OK && same_results(&alone, &resumed)));
        run_result_free(&resumed);
    }
    assert_true(refused > 300);
    free(bytes);
    run_result_free(&alone);
    case_free(flow);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(threads_run_side_by_side_and_files_read_back_exactly),
        scratch_test(no_damage_to_a_checkpoint_passes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
