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

/* 3 to 8 remain. Winsorised, the squares sum to 42.5 about the mean 5.5; t(0.975, 5) = 2.570582. */
static void interval_matches_a_worked_example(void **state) {
    (void)state;
    const double x[] = {5, 1, 100, 3, 8, 2, 7, 9, 4, 6};
    const ratio_interval interval = estimate_ratio(x, 10, 0.05);
    const double half_width = 2.570582 * sqrt(42.5 / (6 * 5));
    assert_true(fabs(log(interval.ratio) - 5.5) < 1e-12);
    assert_true(fabs(log(interval.low) - (5.5 - half_width)) < 1e-5);
    assert_true(fabs(log(interval.high) - (5.5 + half_width)) < 1e-5);
}

static void few_rounds_decide_nothing(void **state) {
    const sequential_test test = simulate(*state, calm, 2, 0.05, MIN_ROUNDS - 1);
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

/* 5% of 4000 is 200, with a standard deviation of 14. */
static void one_look_misses_as_often_as_stated(void **state) {
    int misses = 0;
    for (int trial = 0; trial < 4000; trial++) {
        double x[ROUNDS];
        for (int round = 0; round < ROUNDS; round++)
            x[round] = calm(*state);
        const ratio_interval interval = estimate_ratio(x, ROUNDS, 0.05);
        misses += interval.low > 1 || interval.high < 1;
    }
    assert_in_range(misses, 158, 242);
}

/* The hardest case: with the truth on the threshold, a test stops early only if it is wrong. */
static void early_stopping_keeps_the_error_rate(void **state) {
    noise *const kinds[] = {calm, busy, wild};
    for (int kind = 0; kind < 3; kind++) {
        int misses = 0;
        for (int trial = 0; trial < 2000; trial++) {
            const double truth = 1 + threshold;
            const sequential_test test = simulate(*state, kinds[kind], truth, 0.05, 150);
            misses += test.interval.low > truth || test.interval.high < truth;
        }
        assert_in_range(misses, 1, 100 + 30);
    }
}

static void a_calm_machine_stops_at_the_first_look(void **state) {
    assert_int_equal(simulate(*state, calm, 1, 0.01 / BENCHMARKS, ROUNDS).rounds, 16);
    assert_int_equal(simulate(*state, calm, 1.05, 0.01 / BENCHMARKS, ROUNDS).rounds, 16);
}

static void a_test_ends_when_it_is_full(void **state) {
    assert_int_equal(simulate(*state, wild, 1 + threshold, 1e-6, 2 * MAX_ROUNDS).rounds,
                     MAX_ROUNDS);
}

static void five_per_cent_shows_on_a_busy_machine(void **state) {
    assert_in_range(count_verdicts(*state, busy, 1.05, SPEED_SLOWER, 1000), 970, 1000);
    assert_in_range(count_verdicts(*state, busy, 1 / 1.05, SPEED_FASTER, 1000), 970, 1000);
}

/* 500 whole comparisons may hold 1% of wrong intervals, half of them on the slow side. */
static void identical_code_rarely_raises_an_alarm(void **state) {
    assert_in_range(count_verdicts(*state, busy, 1, SPEED_SLOWER, 500 * BENCHMARKS), 0, 2);
    assert_in_range(count_verdicts(*state, wild, 1, SPEED_SLOWER, 500 * BENCHMARKS), 0, 2);
}

static void heavy_noise_is_not_called_the_same(void **state) {
    assert_int_equal(count_verdicts(*state, wild, 1, SPEED_SAME, 1000), 0);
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
