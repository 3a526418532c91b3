/* Expands the records of checks, selects some, runs them and judges them. */
#ifndef SUITE_SUITE_H
#define SUITE_SUITE_H

#include "case/models.h"
#include "checks/sources.h"
#include "checks/trace.h"

typedef enum {
    VERDICT_NOT_RUN,
    VERDICT_PASS,
    VERDICT_FAIL,
    VERDICT_NOT_APPLICABLE,
    VERDICTS
} suite_verdict;

/* One variant of a record, and what came of it. */
typedef struct {
    char *id;
    const check_family *family;
    check_variant variant;
    suite_verdict verdict;
    check_outcome outcome;
    double error, tolerance; /* in the record's metric; the tolerance includes the allowance */
    double share;            /* of the tolerance that is used: at most 1 in a pass */
    double scale;            /* the tolerance in the unit of the measured value */
    char *remark;            /* why it failed to measure, does not apply or was not run; or NULL */
    double seconds;          /* of processor time, with any shared run that it started */

    const check_part *part; /* of the program, that it questions; NULL for a user's check */
    int rank;               /* causes have lower ones than symptoms */
    check_trace trace;
    bool stuck;                     /* it was stopped for taking too long */
    suite_verdict on_other_backend; /* if it was tried there */
} suite_entry;

/* Starts as zeros. */
typedef struct {
    suite_entry *entries; /* those of a family, and of a record, are neighbours */
    int count;
    check_tier tier;
    bool partial;      /* selected by name or by model */
    const char *rerun; /* the command that runs one entry, before --only; may be NULL */
    bool model_crashes[MODELS_MAX]; /* as soon as it is asked anything; by its check_model_at */
} check_suite;

/* The family must outlive the suite. Refuses an incomplete record and a repeated id. */
esbgk_status suite_add(check_suite *suite, const check_family *family, esbgk_error *error);

/* If only some models are chosen, the checks that belong to no model are left out. */
esbgk_status suite_add_built_in(check_suite *suite, esbgk_error *error);
void suite_free(check_suite *suite);

enum { SUITE_FIRST_TIER = -1 };

/* Keeps the entries of a tier that match a glob; with no globs, all of the tier. A glob also
 * matches all below it: "fourier" is "fourier/" and anything. SUITE_FIRST_TIER takes for each glob
 * the first tier where it matches. A glob that matches nothing to run is refused. */
esbgk_status suite_select(check_suite *suite, int tier, const char *const *globs, int glob_count,
                          esbgk_error *error);

typedef struct {
    int threads; /* default: OpenMP's */
    /* Runs from cause to symptom. The entries after the first failure count as not run. */
    bool fail_fast;
    const char *const *changed; /* with fail_fast: files, up to a NULL, whose checks go first */
    double patience; /* s of processor time for a built-in check of the gate; default: no limit */
    /* Optional. Called for each entry that ran, in an order that does not depend on the threads.
     * `settled` entries then have their verdicts. */
    void (*progress)(const check_suite *suite, const suite_entry *entry, int settled);
} suite_options;

enum { PLAIN_COST = 10 }; /* about how much longer a check takes on the plain back end */

/* A check that crashes fails, and the others go on. These count as not run: a model's entries after
 * its failure of a fundamental record, a record's after one that spent its budget, and all after
 * one that was stuck, or once the failed ones together have outlasted the patience. */
void suite_run(check_suite *suite, const suite_options *options);

/* Sets an entry's on_other_backend. */
void suite_try_other_backend(check_suite *suite, const suite_options *options, int index);

check_outcome suite_blank_outcome(const check *record);

esbgk_status suite_measure(const suite_entry *entry, check_outcome *outcome, esbgk_error *error);

/* Sets the verdict, error, tolerance, share and scale from the outcome. */
void suite_judge(suite_entry *entry);

check_metric
entry_metric(const suite_entry *entry); /* the record's, unless the outcome overrides it */
bool metric_is_relative(check_metric metric);
bool entry_ran(const suite_entry *entry); /* it passed or failed */

/* Neighbouring entries. */
typedef struct {
    const suite_entry *first, *end;
    int verdicts[VERDICTS];
    const suite_entry *worst; /* the first failure, else the greatest share; NULL if none ran */
    int claims;               /* the records of which an entry ran */
    double seconds;
} suite_group;

suite_group suite_whole(const check_suite *suite);
suite_group suite_family_from(const check_suite *suite, const suite_entry *first);
suite_group suite_record_from(const check_suite *suite, const suite_entry *first);

/* Loops over the families of a suite, and over the records of a group. */
#define SUITE_EACH_FAMILY(suite, group)                                                            \
    for (suite_group group = suite_family_from(suite, (suite)->entries);                           \
         (group).first != (group).end; (group) = suite_family_from(suite, (group).end))
#define SUITE_EACH_RECORD(suite, within, group)                                                    \
    for (suite_group group = suite_record_from(suite, (within).first);                             \
         (group).first != (within).end; (group) = suite_record_from(suite, (group).end))

/* At least one check ran, and all that apply passed. */
bool suite_passed(const check_suite *suite);

#endif
