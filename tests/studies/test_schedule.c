#include "studies/schedule.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>

#include <cmocka.h>

static void ranks_get_equal_work(void **state) {
    (void)state;
    study_run run = {.key = ""};
    study_job jobs[] = {{&run, 1, 0, 0}, {&run, 6, 0, 0}, {&run, 2, 0, 0}, {&run, 3, 0, 0}};
    schedule_assign(jobs, 4, 2);
    double load[2] = {0};
    for (int k = 0; k < 4; k++)
        load[jobs[k].rank] += jobs[k].work;
    assert_true(jobs[0].work == 6 && load[0] == 6 && load[1] == 6);
}

static void a_long_job_gets_all_cores(void **state) {
    (void)state;
    const study_job jobs[] = {{NULL, 100, 1, 0}, {NULL, 3, 1, 0}, {NULL, 3, 1, 0}, {NULL, 2, 1, 0}};
    assert_int_equal(schedule_alone(jobs, 4, 2, 100), 1);
    assert_int_equal(schedule_alone(jobs + 1, 3, 2, 100), 0);
    assert_int_equal(schedule_alone(jobs + 1, 3, 64, 100), 0);
}

static void large_jobs_take_turns(void **state) {
    (void)state;
    const study_job jobs[] = {{NULL, 3, 60, 0}, {NULL, 3, 60, 0}, {NULL, 3, 1, 0}, {NULL, 3, 1, 0}};
    assert_int_equal(schedule_alone(jobs, 4, 2, 100), 2);
    assert_int_equal(schedule_alone(jobs, 4, 2, 200), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(ranks_get_equal_work),
                                       cmocka_unit_test(a_long_job_gets_all_cores),
                                       cmocka_unit_test(large_jobs_take_turns)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
