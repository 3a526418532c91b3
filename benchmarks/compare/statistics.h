/* From paired timings to a verdict.
 *
 * A sample is the logarithm of new time over old time in one round, that is, one fresh pair of
 * processes. Rounds are independent; timings within a round are not, as they share their memory. */
#ifndef BENCHMARKS_STATISTICS_H
#define BENCHMARKS_STATISTICS_H

#include <stdbool.h>

enum { MAX_ROUNDS = 512 };

typedef struct {
    double ratio, low, high; /* new time over old */
} ratio_interval;

typedef enum { SPEED_NOISY, SPEED_SAME, SPEED_FASTER, SPEED_SLOWER } speed_verdict;

/* Sorts `values`. */
double median_of(double *values, int count);

/* The Hodges-Lehmann estimate, the median of the means of all pairs of samples, with the interval
 * of Wilcoxon's signed-rank test. For noise of any symmetric shape, it misses the truth with a
 * chance of `alpha` at most. Too few samples for that give the interval (0, infinity). */
ratio_interval estimate_ratio(const double *log_ratios, int count, double alpha);

/* Slower or faster: the interval excludes 1, and the ratio is past the threshold (0.05 is 5%).
 * Same: the whole interval is within the threshold. */
speed_verdict judge_ratio(ratio_interval interval, double threshold);

const char *speed_verdict_name(speed_verdict verdict);

/* One benchmark's test, which may end early. Set the first two fields and zero the others. */
typedef struct {
    double alpha; /* this benchmark's share of the error rate, for all looks together */
    double threshold;
    double log_ratios[MAX_ROUNDS];
    int rounds;
    bool ended;
    ratio_interval interval; /* once ended */
} sequential_test;

/* Adds a round. After 20, 40, 80, ... rounds it looks at the data, spending alpha / 4, alpha / 8,
 * ..., and ends if the interval holds neither threshold. */
void sequential_add(sequential_test *test, double log_ratio);

/* Ends a test that is still running, on the remaining alpha / 2. */
void sequential_end(sequential_test *test);

#endif
