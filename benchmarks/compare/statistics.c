#include "benchmarks/compare/statistics.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <string.h>

enum { FIRST_LOOK = 16 };

double median_of(double *values, int count) {
    gsl_sort(values, 1, (size_t)count);
    return count ? gsl_stats_median_from_sorted_data(values, 1, (size_t)count) : NAN;
}

ratio_interval estimate_ratio(const double *log_ratios, int count, double alpha) {
    double x[MAX_ROUNDS];
    memcpy(x, log_ratios, (size_t)count * sizeof *x);
    const double median = median_of(x, count);
    if (count < MIN_ROUNDS)
        return (ratio_interval){exp(median), 0, INFINITY};

    const int cut = count / 5, kept = count - 2 * cut;
    const double mean = gsl_stats_mean(x + cut, 1, (size_t)kept);
    for (int i = 0; i < cut; i++) { /* Winsorise */
        x[i] = x[cut];
        x[count - 1 - i] = x[count - 1 - cut];
    }
    const double standard_error = sqrt(gsl_stats_tss(x, 1, (size_t)count) / (kept * (kept - 1.0)));
    const double half_width = gsl_cdf_tdist_Qinv(alpha / 2, kept - 1) * standard_error;
    return (ratio_interval){exp(mean), exp(mean - half_width), exp(mean + half_width)};
}

speed_verdict judge_ratio(ratio_interval interval, double threshold) {
    const double limit = 1 + threshold;
    if (interval.low > 1 && interval.ratio > limit)
        return SPEED_SLOWER;
    if (interval.high < 1 && interval.ratio < 1 / limit)
        return SPEED_FASTER;
    return interval.low >= 1 / limit && interval.high <= limit ? SPEED_SAME : SPEED_NOISY;
}

const char *speed_verdict_name(speed_verdict verdict) {
    static const char *const names[] = {"too noisy", "same", "faster", "slower"};
    return names[verdict];
}

static bool holds_no_threshold(ratio_interval interval, double threshold) {
    return interval.low > 1 + threshold || interval.high < 1 / (1 + threshold) ||
           judge_ratio(interval, threshold) == SPEED_SAME;
}

void sequential_add(sequential_test *test, double log_ratio) {
    if (test->ended)
        return;
    test->log_ratios[test->rounds++] = log_ratio;
    const int rounds = test->rounds;
    if (rounds == MAX_ROUNDS) {
        sequential_end(test);
    } else if (rounds >= FIRST_LOOK && (rounds & (rounds - 1)) == 0) {
        const double alpha = test->alpha / 4 * FIRST_LOOK / rounds;
        test->interval = estimate_ratio(test->log_ratios, rounds, alpha);
        test->ended = holds_no_threshold(test->interval, test->threshold);
    }
}

void sequential_end(sequential_test *test) {
    if (!test->ended)
        test->interval = estimate_ratio(test->log_ratios, test->rounds, test->alpha / 2);
    test->ended = true;
}
