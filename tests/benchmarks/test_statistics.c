/* The statistics of `compare`, on seeded synthetic timings. */
#include "benchmarks/compare/statistics.h"

#include <gsl/gsl_randist.h>
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

enum { BENCHMARKS = 17, ROUNDS = 50 };
static const double threshold = 0.025;

typedef double noise(gsl_rng *random);

static double calm(gsl_rng *random) {
    return gsl_ran_gaussian(random, 0.005);
}

/* 2% of scatter, and in one round of ten a neighbour doubles the time of one side. */
static double busy(gsl_rng *random) {
    const double spike = gsl_rng_uniform(random) < 0.5 ? -M_LN2 : M_LN2;
    return gsl_ran_gaussian(random, 0.02) + (gsl_rng_uniform(random) < 0.1 ? spike : 0);
}

/* Whichever side is set up first gets the worse memory. Intervals from a variance fail on this. */
static double two_humped(gsl_rng *random) {
    return calm(random) + (gsl_rng_uniform(random) < 0.5 ? -0.2 : 0.2);
}

static double wild(gsl_rng *random) {
    return gsl_ran_cauchy(random, 0.15);
}

static sequential_test simulate(gsl_rng *random, noise *draw, double ratio, double alpha,
                                int rounds) {
    sequential_test test = {.alpha = alpha, .threshold = threshold};
    for (int round = 0; round < rounds && !test.ended; round++)
        sequential_add(&test, log(ratio) + draw(random));
    sequential_end(&test);
    return test;
}

static int count_verdicts(gsl_rng *random, noise *draw, double ratio, speed_verdict verdict,
                          int trials) {
    int count = 0;
    for (int trial = 0; trial < trials; trial++) {
        const sequential_test test = simulate(random, draw, ratio, 0.01 / BENCHMARKS, ROUNDS);
        count += judge_ratio(test.interval, threshold) == verdict;
    }
    return count;
}

/* The tables' critical value for 10 samples at 5% is 8. Of the 55 means of pairs, the ninth from
 * below is 3, the median 5.5, and the ninth from above (2 + 100) / 2. */
static void interval_matches_a_worked_example(void **state) {
    (void)state;
    const double x[] = {5, 1, 100, 3, 8, 2, 7, 9, 4, 6};
    const ratio_interval interval = estimate_ratio(x, 10, 0.05);
    assert_true(fabs(log(interval.ratio) - 5.5) < 1e-12);
    assert_true(fabs(log(interval.low) - 3) < 1e-12);
    assert_true(fabs(log(interval.high) - 51) < 1e-12);
}

static void few_rounds_decide_nothing(void **state) {
    const sequential_test test = simulate(*state, calm, 2, 0.05, 6);
    assert_int_equal(judge_ratio(test.interval, threshold), SPEED_NOISY);
}

static void verdicts_follow_interval_and_threshold(void **state) {
    (void)state;
    assert_int_equal(judge_ratio((ratio_interval){1.05, 1.01, 1.09}, threshold), SPEED_SLOWER);
    assert_int_equal(judge_ratio((ratio_interval){1.05, 1.01, 1.09}, 0.1), SPEED_SAME);
    assert_int_equal(judge_ratio((ratio_interval){1.05, 0.99, 1.11}, threshold), SPEED_NOISY);
    assert_int_equal(judge_ratio((ratio_interval){1.02, 1.01, 1.03}, threshold), SPEED_NOISY);
    assert_int_equal(judge_ratio((ratio_interval){1.01, 1.005, 1.015}, threshold), SPEED_SAME);
    assert_int_equal(judge_ratio((ratio_interval){0.9, 0.85, 0.95}, threshold), SPEED_FASTER);
    assert_int_equal(judge_ratio((ratio_interval){NAN, NAN, NAN}, threshold), SPEED_NOISY);
}

/* 5% of 2000 is 100, with a standard deviation of 10. */
static void one_look_misses_as_often_as_stated(void **state) {
    int misses = 0;
    for (int trial = 0; trial < 2000; trial++) {
        double x[ROUNDS];
        for (int round = 0; round < ROUNDS; round++)
            x[round] = calm(*state);
        const ratio_interval interval = estimate_ratio(x, ROUNDS, 0.05);
        misses += interval.low > 1 || interval.high < 1;
    }
    assert_in_range(misses, 70, 130);
}

/* The hardest case: with the truth on the threshold, a test stops early only if it is wrong. */
static void early_stopping_keeps_the_error_rate(void **state) {
    noise *const kinds[] = {calm, busy, two_humped, wild};
    for (int kind = 0; kind < 4; kind++) {
        int misses = 0;
        for (int trial = 0; trial < 600; trial++) {
            const double truth = 1 + threshold;
            const sequential_test test = simulate(*state, kinds[kind], truth, 0.05, 50);
            misses += test.interval.low > truth || test.interval.high < truth;
        }
        assert_in_range(misses, 1, 30 + 16);
    }
}

static void a_calm_machine_stops_at_the_first_look(void **state) {
    assert_int_equal(simulate(*state, calm, 1, 0.01 / BENCHMARKS, ROUNDS).rounds, 20);
    assert_int_equal(simulate(*state, calm, 1.05, 0.01 / BENCHMARKS, ROUNDS).rounds, 20);
}

static void a_test_ends_when_it_is_full(void **state) {
    assert_int_equal(simulate(*state, wild, 1 + threshold, 1e-6, 2 * MAX_ROUNDS).rounds,
                     MAX_ROUNDS);
}

static void five_per_cent_shows_on_a_busy_machine(void **state) {
    assert_in_range(count_verdicts(*state, busy, 1.05, SPEED_SLOWER, 300), 285, 300);
    assert_in_range(count_verdicts(*state, busy, 1 / 1.05, SPEED_FASTER, 300), 285, 300);
}

/* 1% of comparisons may hold a wrong interval, half of them on the slow side: one in 200, and more
 * than four with a chance of 0.4%. Without the correction there would be 17. */
static void identical_code_rarely_raises_an_alarm(void **state) {
    assert_in_range(count_verdicts(*state, busy, 1, SPEED_SLOWER, 200 * BENCHMARKS), 0, 4);
    assert_in_range(count_verdicts(*state, two_humped, 1, SPEED_SLOWER, 200 * BENCHMARKS), 0, 4);
}

static void heavy_noise_is_not_called_the_same(void **state) {
    assert_int_equal(count_verdicts(*state, wild, 1, SPEED_SAME, 300), 0);
}

static int seed(void **state) {
    *state = gsl_rng_alloc(gsl_rng_mt19937);
    gsl_rng_set(*state, 1);
    return 0;
}

static int release(void **state) {
    gsl_rng_free(*state);
    return 0;
}

#define SEEDED(test) cmocka_unit_test_setup_teardown(test, seed, release)

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(interval_matches_a_worked_example),
                                       cmocka_unit_test(verdicts_follow_interval_and_threshold),
                                       SEEDED(few_rounds_decide_nothing),
                                       SEEDED(one_look_misses_as_often_as_stated),
                                       SEEDED(early_stopping_keeps_the_error_rate),
                                       SEEDED(a_calm_machine_stops_at_the_first_look),
                                       SEEDED(a_test_ends_when_it_is_full),
                                       SEEDED(five_per_cent_shows_on_a_busy_machine),
                                       SEEDED(identical_code_rarely_raises_an_alarm),
                                       SEEDED(heavy_noise_is_not_called_the_same)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
