#include "reports/system.h"
#include "studies/study.h"

#include <setjmp.h>
#include <stdint.h>
#include <stdlib.h>
#include <unistd.h>

#include <cmocka.h>

static const study_run *execute(study *runs) {
    const study_run *run = study_add_example(
        runs, "verification/examples/wave.ini",
        (study_case){.label = "wave",
                     .overrides = "domain.cells_x=16\ntime.end=0.02\noutput.snapshots=0.01,0.02"});
    esbgk_error error;
    if (study_execute(runs, &error) != ESBGK_OK)
        fail_msg("%s", error.message);
    return run;
}

static void expect_last_snapshot(const study_run *run, esbgk_status status) {
    flow_fields fields;
    assert_int_equal(study_snapshot(run, 1, &fields, NULL), status);
    for (int i = 0; status == ESBGK_OK && i < 16; i++)
        assert_true(fields_at(&fields, i, 0)->density ==
                    fields_at(&run->result.fields, i, 0)->density);
    fields_free(&fields);
}

static void a_damaged_snapshot_is_made_again(void **state) {
    (void)state;
    char cache[] = "snapshots-XXXXXX";
    const study_options options = {.cache = mkdtemp(cache), .threads = 1};
    assert_non_null(options.cache);
    study *first = study_create(&options), *second = study_create(&options);
    const study_run *run = execute(first);
    expect_last_snapshot(run, ESBGK_OK);

    char *path = report_format("%s/snapshot-0001.bin", run->directory);
    assert_int_equal(truncate(path, 100), 0);
    free(path);
    expect_last_snapshot(run, ESBGK_FAILED);
    expect_last_snapshot(execute(second), ESBGK_OK);

    study_destroy(first);
    study_destroy(second);
    assert_true(report_spawn(".", (const char *[]){"rm", "-r", cache, NULL}, &(report_error){0}));
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_damaged_snapshot_is_made_again)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
