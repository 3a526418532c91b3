/* A failure leads to its cause, and neither a crash nor an endless run costs the report. */
#include "checks/support/trial.h"
#include "suite/output.h"

#include <setjmp.h>
#include <signal.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <cmocka.h>

static esbgk_error error;

static void assert_has(const char *text, const char *part) {
    if (!text || !strstr(text, part))
        fail_msg("no '%s' in '%s'", part, text ? text : "nothing");
}

/* ---- Checks that misbehave ---- */

enum { SOUND, KILLED, ABORTS, EXITS, LOOPS, SLEEPS, STEPS, SLOW };

static esbgk_status misbehave(const check_variant *variant, check_outcome *outcome,
                              esbgk_error *why) {
    outcome->measured = outcome->reference = 1;
    check_plot_point(outcome, &(plot_axes){.title = "panel"}, (plot_series){.label = "dot"}, 2, 3);
    if (variant->value == KILLED)
        raise(SIGKILL);
    if (variant->value == ABORTS)
        abort();
    if (variant->value == EXITS)
        exit(EXIT_SUCCESS);
    for (volatile bool looping = variant->value == LOOPS; looping;) {
    }
    if (variant->value == SLEEPS)
        pause();
    for (const double end = report_seconds(CLOCK_THREAD_CPUTIME_ID) + 0.3; variant->value >= SLOW;)
        if (report_seconds(CLOCK_THREAD_CPUTIME_ID) > end)
            return esbgk_fail(why, ESBGK_FAILED, NULL, "slow and wrong");
    const esbgk_config config = trial_config(esbgk_model_named("bgk"), 1, 1);
    trial run;
    if (trial_open(&run, &config, why))
        trial_advance(&run, variant->value == STEPS ? 1000000000 : 3);
    return trial_close(&run);
}

/* Two records, of which the first misbehaves in its second variant. */
static check_suite run_misbehaving(int how, int threads) {
    static double values[] = {-1, 0, -2};
    static check records[2];
    static const check_family family = {"f", "F", NULL, CHECK_LIST(records)};
    values[1] = how;
    values[2] = how == SLOW ? SLOW + 1 : -2;
    records[0] = (check){"a",
                         "c",
                         "r",
                         .tolerance_reason = "t",
                         .parameter = {.values = values, .count = 3},
                         .measure = misbehave};
    records[1] = (check){"b", "c", "r", .tolerance_reason = "t", .measure = misbehave};
    check_suite suite = {0};
    assert_int_equal(suite_add(&suite, &family, &error), ESBGK_OK);
    for (int k = 0; k < suite.count; k++)
        suite.entries[k].trace.budget = 100;
    const double patience = how == LOOPS || how == SLEEPS || how == SLOW ? 0.5 : 0;
    suite_run(&suite, &(suite_options){.threads = threads, .patience = patience});
    return suite;
}

/* `wanted` has a letter for each entry: passed, failed or not run. */
static void expect_verdicts(int how, int threads, const char *wanted, const char *remark) {
    check_suite suite = run_misbehaving(how, threads);
    for (int k = 0; k < suite.count; k++)
        assert_int_equal(verdict_name(suite.entries[k].verdict)[0], wanted[k]);
    assert_has(suite.entries[1].remark, remark);
    assert_int_equal(suite.entries[0].trace.steps, 3);
    assert_non_null(suite.entries[0].outcome.drawings);
    suite_free(&suite);
}

static void a_crash_fails_its_own_check_alone(void **state) {
    (void)state;
    expect_verdicts(ABORTS, 3, "pfpp", "The check crashed: Abort");
    expect_verdicts(EXITS, 3, "pfpp", "it called exit");
    expect_verdicts(KILLED, 1, "pfpp", "Killed");
}

static void an_endless_check_is_stopped(void **state) {
    (void)state;
    expect_verdicts(STEPS, 2, "pfnp", "budget of 100 steps");
    expect_verdicts(LOOPS, 2, "pfnn", "endless loop");
    expect_verdicts(SLEEPS, 2, "pfnn", "endless loop");
    expect_verdicts(SLOW, 1, "pffn", "slow and wrong");
}

/* ---- The table of parts ---- */

static void assert_exists(char *path) {
    const char *root = getenv("ESBGK_SOURCE");
    char *whole = report_format("%s/%s", root ? root : ".", path);
    if (access(whole, R_OK) != 0)
        fail_msg("checks/sources.c names %s, which does not exist", path);
    free(whole);
    free(path);
}

static void every_part_has_checks_and_files(void **state) {
    (void)state;
    check_suite suite = {0};
    assert_int_equal(suite_add_built_in(&suite, &error), ESBGK_OK);
    const check_part *part;
    for (int p = 0; (part = check_part_at(p)); p++) {
        const char *lists[] = {part->shared, part->fast, part->plain};
        char *path;
        for (int list = 0; list < CHECK_COUNT(lists); list++)
            for (int k = 0; (path = check_part_file(lists[list], k)); k++)
                assert_exists(path);
        int checks = 0;
        for (int k = 0; k < suite.count; k++)
            checks += suite.entries[k].part == part;
        if (checks == 0)
            fail_msg("no check belongs to '%s'", part->checks);
    }
    for (int m = 0; esbgk_model_at(m); m++)
        assert_exists(check_model_file(esbgk_model_at(m)));
    suite_free(&suite);
}

/* ---- Made-up verdicts of the real checks ---- */

static void set_verdicts(check_suite *suite, const char *glob, suite_verdict verdict,
                         unsigned traits) {
    for (suite_entry *entry = suite->entries; entry < suite->entries + suite->count; entry++)
        if (entry->verdict != VERDICT_NOT_APPLICABLE && check_id_matches(entry->id, glob)) {
            entry->verdict = verdict;
            entry->trace.traits = traits;
        }
}

static check_suite passing_gate(void) {
    check_suite suite = {0};
    assert_int_equal(suite_add_built_in(&suite, &error), ESBGK_OK);
    set_verdicts(&suite, "*", VERDICT_PASS, TRAIT_PERIODIC | TRAIT_ALONG_Y | TRAIT_SECOND_ORDER);
    return suite;
}

static void symptoms_fold_under_their_cause(void **state) {
    (void)state;
    check_suite suite = passing_gate();
    const unsigned walls = TRAIT_WALL | TRAIT_ALONG_X;
    set_verdicts(&suite, "structure/symmetry/*/swap", VERDICT_FAIL, walls | TRAIT_PERIODIC);
    set_verdicts(&suite, "couette/free-molecular", VERDICT_FAIL, walls);
    set_verdicts(&suite, "solver/guards/narrow-grid", VERDICT_FAIL, TRAIT_SECOND_ORDER);
    suite_diagnosis diagnosis = suite_diagnose(&suite);
    assert_int_equal(diagnosis.count, 2);
    const suite_cause *cause = &diagnosis.causes[0];
    assert_string_equal(cause->failures[0]->id, "couette/free-molecular/bgk");
    assert_has(cause->failures[cause->count - 1]->id, "structure/symmetry");
    assert_string_equal(cause->files.lines[0], "kernel/src/scheme/emission.c");
    assert_int_equal(diagnosis.causes[1].count, 1);
    char *common = text_list_join(&diagnosis.common, " ");
    assert_has(common, "failures with x alone; none with y alone");
    assert_has(common, "failures with walls; none with periodic sides");
    free(common);
    suite_diagnosis_free(&diagnosis);
    suite_free(&suite);
}

static void assert_first_file(const check_suite *suite, const char *name) {
    suite_diagnosis diagnosis = suite_diagnose(suite);
    assert_has(diagnosis.causes[0].files.lines[0], name);
    suite_diagnosis_free(&diagnosis);
}

static void the_back_end_that_fails_its_physics_is_blamed(void **state) {
    (void)state;
    check_suite suite = passing_gate();
    set_verdicts(&suite, "solver/phases/*/walls", VERDICT_FAIL, TRAIT_WALL);
    assert_first_file(&suite, "scheme/boundaries.c");
    set_verdicts(&suite, "fourier/exact", VERDICT_FAIL, TRAIT_WALL);
    assert_first_file(&suite, "fast/vector/ghosts.c");
    set_verdicts(&suite, "model/prandtl/es-shakhov", VERDICT_FAIL, 0);
    assert_first_file(&suite, "models/es_shakhov.c");
    suite_free(&suite);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_crash_fails_its_own_check_alone),
        cmocka_unit_test(an_endless_check_is_stopped),
        cmocka_unit_test(every_part_has_checks_and_files),
        cmocka_unit_test(symptoms_fold_under_their_cause),
        cmocka_unit_test(the_back_end_that_fails_its_physics_is_blamed)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
