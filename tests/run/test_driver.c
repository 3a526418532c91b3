/* The driver as the checks and the studies call it. */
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

static void missing_rows_do_not_load(void **state) {
    (void)state;
    flow_case *flow = make_case(NULL, 0);
    run_result result = run_well(flow, (run_options){.directory = "."});
    run_result_free(&result);
    char *text = report_read("fields.csv", NULL, &(report_error){0});
    put_file(".", "fields.csv", text, (size_t)(strchr(text + 1000, '\n') + 1 - text));
    assert_int_equal(run_load(flow, ".", &result, NULL), ESBGK_BAD_INPUT);
    run_result_free(&result);
    free(text);
    case_free(flow);
}

/* The block snaps to other faces on the finer grid, and the gas is not uniform. */
static void a_start_from_a_coarser_grid_keeps_the_mass_of_the_case(void **state) {
    (void)state;
    const char *overrides[] = {"time.end=steady", "domain.cells_x=16", "domain.cells_y=8"};
    flow_case *coarse = make_case(overrides, 1), *fine = make_case(overrides, 3);
    run_result first = run_well(coarse, (run_options){0}),
               direct = run_well(fine, (run_options){0});
    run_result refined = run_well(fine, (run_options){.start = &first.fields});
    assert_true(refined.converged);
    assert_true(fabs(refined.mass / direct.mass - 1) < 1e-12);
    assert_true(fabs(refined.flux[0].heat_flux / direct.flux[0].heat_flux - 1) < 1e-4);
    run_result_free(&first);
    run_result_free(&direct);
    run_result_free(&refined);
    case_free(coarse);
    case_free(fine);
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

static void sampling_is_exact_on_a_linear_field_and_stays_out_of_solids(void **state) {
    (void)state;
    flow_fields fields;
    esbgk_config config = {.cells = {4, 3}, .origin = {-1, 0}, .length = {4, 6}};
    assert_int_equal(fields_create(&config, &fields, NULL), ESBGK_OK);
    for (int cell = 0; cell < 11; cell++) /* the last cell, from (2, 4) to (3, 6), stays solid */
        fields.state[cell].density =
            10 + fields_centre(&fields, 0, cell % 4) + 2 * fields_centre(&fields, 1, cell / 4);
    esbgk_state found = {0};
    assert_true(fields_sample(&fields, 0.25, 2.5, &found) && found.density == 15.25);
    assert_true(fields_sample(&fields, -1, 0, &found) && found.density == 11.5);
    assert_true(fields_sample(&fields, 2, 5, &found) && found.density == 21.5);
    assert_false(fields_sample(&fields, 2.5, 5, &found));
    assert_false(fields_sample(&fields, 0, 6.1, &found));
    assert_false(fields_sample(&fields, NAN, 1, &found));
    found.density = 0;
    fields_initial(&fields, 2.5, 5, &found);
    assert_true(found.density == 21.5);
    fields_free(&fields);
}

static void the_distance_of_nested_grids_reads_shared_centres_and_keeps_a_nan(void **state) {
    (void)state;
    esbgk_state few[2] = {{.density = 1}, {.density = 2, .velocity = {1, -2}}};
    esbgk_state many[4] = {{.density = 1, .temperature_translational = 1},
                           {.density = 99},
                           {.density = 4},
                           {.density = 99}};
    flow_fields coarse = {.cells = {2, 1}, .state = few}, fine = {.cells = {4, 1}, .state = many};
    assert_true(fields_distance(&coarse, &fine, NORM_L1) == 3);
    assert_true(fields_distance(&coarse, &fine, NORM_MAX) == 5);
    many[0].velocity[1] = NAN;
    assert_true(isnan(fields_distance(&coarse, &fine, NORM_MAX)));
    many[0].velocity[1] = 0;
    fine.cells[0] = 3;
    assert_true(isnan(fields_distance(&coarse, &fine, NORM_L1)));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(threads_run_side_by_side_and_files_read_back_exactly),
        scratch_test(missing_rows_do_not_load),
        cmocka_unit_test(a_start_from_a_coarser_grid_keeps_the_mass_of_the_case),
        scratch_test(no_damage_to_a_checkpoint_passes),
        cmocka_unit_test(sampling_is_exact_on_a_linear_field_and_stays_out_of_solids),
        cmocka_unit_test(the_distance_of_nested_grids_reads_shared_centres_and_keeps_a_nan),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
