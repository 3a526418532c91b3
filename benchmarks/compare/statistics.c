#include "benchmarks/compare/statistics.h"

#include "reports/system.h"

#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

enum { FIRST_LOOK = 20 };

double median_of(double *values, int count) {
    gsl_sort(values, 1, (size_t)count);
    return count ? gsl_stats_median_from_sorted_data(values, 1, (size_t)count) : NAN;
}

/* How many of the sorted means may be left out at each end: the largest w for which the sum of
 * the ranks 1 ... count, each taken on the toss of a coin, is at most w with a chance of alpha / 2
 * or less. -1 if there is none. */
static int critical_rank_sum(int count, double alpha) {
    const int middle = count * (count + 1) / 4;
    double *chance = report_allocate((size_t)middle + 1, sizeof *chance);
    chance[0] = 1;
    for (int rank = 1; rank <= count; rank++)
        for (int sum = middle; sum >= 0; sum--)
            chance[sum] = (chance[sum] + (sum >= rank ? chance[sum - rank] : 0)) / 2;
    int critical = -1;
    for (double tail = 0; critical < middle && tail + chance[critical + 1] <= alpha / 2;)
        tail += chance[++critical];
    free(chance);
    return critical;
}

ratio_interval estimate_ratio(const double *log_ratios, int count, double alpha) {
    const int pairs = count * (count + 1) / 2, cut = critical_rank_sum(count, alpha);
    double *means = report_allocate((size_t)pairs, sizeof *means), *next = means;
    for (int i = 0; i < count; i++)
        for (int j = i; j < count; j++)
            *next++ = (log_ratios[i] + log_ratios[j]) / 2;
    ratio_interval interval = {exp(median_of(means, pairs)), 0, INFINITY};
    if (cut >= 0) {
        interval.low = exp(means[cut]);
        interval.high = exp(means[pairs - 1 - cut]);
    }
    free(means);
    return interval;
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
    const int rounds = test->rounds, multiple = rounds / FIRST_LOOK;
    if (rounds == MAX_ROUNDS) {
        sequential_end(test);
    } else if (rounds % FIRST_LOOK == 0 && (multiple & (multiple - 1)) == 0) {
        const double alpha = test->alpha / 4 / multiple;
        test->interval = estimate_ratio(test->log_ratios, rounds, alpha);
        test->ended = holds_no_threshold(test->interval, test->threshold);
    }
}

void sequential_end(sequential_test *test) {
    if (!test->ended)
        test->interval = estimate_ratio(test->log_ratios, test->rounds, test->alpha / 2);
    test->ended = true;
}
