/* Chooses the order of the entries, hands them to the workers, and leaves out those that an earlier
 * failure makes pointless. */
#include "suite/workers.h"

#include "checks/drawing.h"

#include <math.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>

/* ---- The order ---- */

/* Frees `own`. A path may be given from any folder above the root. */
static bool is_file(char *own, const char *path) {
    const size_t length = strlen(own), given = strlen(path);
    const bool same = given >= length && strcmp(path + given - length, own) == 0 &&
                      (given == length || path[given - length - 1] == '/');
    free(own);
    return same;
}

static bool lists(const char *list, const char *path) {
    char *own;
    for (int k = 0; (own = check_part_file(list, k)); k++)
        if (is_file(own, path))
            return true;
    return false;
}

static bool questions(const suite_entry *entry, const char *const *paths) {
    const check_part *part = entry->part;
    for (; part && paths && *paths; paths++)
        if (lists(part->shared, *paths) || lists(part->fast, *paths) ||
            lists(part->plain, *paths) ||
            (entry->variant.model && is_file(check_model_file(entry->variant.model), *paths)))
            return true;
    return false;
}

typedef struct {
    int key[3]; /* the last is the entry's index */
    bool done;
} turn;

static int by_key(const void *first, const void *second) {
    const int *a = ((const turn *)first)->key, *b = ((const turn *)second)->key;
    const int k = a[0] != b[0] ? 0 : a[1] != b[1] ? 1 : 2;
    return (a[k] > b[k]) - (a[k] < b[k]);
}

static turn *choose_turns(const check_suite *suite, const suite_options *options) {
    turn *turns = report_allocate((size_t)suite->count, sizeof *turns);
    for (int k = 0; k < suite->count; k++) {
        const suite_entry *entry = &suite->entries[k];
        const bool early = entry->variant.record->fundamental || questions(entry, options->changed);
        if (options->fail_fast)
            turns[k] =
                (turn){.key = {!early && options->changed && *options->changed, entry->rank}};
        turns[k].key[2] = k;
    }
    qsort(turns, (size_t)suite->count, sizeof *turns, by_key);
    return turns;
}

/* ---- Running ---- */

typedef struct {
    check_suite *suite;
    const suite_options *options;
    turn *turns;
    int started, settled; /* of the turns */
    int *failures, failure_count;
    double failed_seconds; /* of the checks that have a budget */
    bool stopped;
} queue;

static suite_entry *entry_at(const queue *work, int place) {
    return &work->suite->entries[work->turns[place].key[2]];
}

/* From the heap, or NULL if the entry is worth running. */
static char *why_pointless(const queue *work, const suite_entry *entry) {
    for (int k = 0; k < work->failure_count; k++) {
        const suite_entry *failure = entry_at(work, work->failures[k]);
        if (failure->stuck)
            return report_format("%s never ended.", failure->id);
        if (work->options->patience > 0 && work->failed_seconds > work->options->patience)
            return report_format("The checks that failed have taken %g s. --patience allows more.",
                                 work->options->patience);
        if (failure->variant.record->fundamental && failure->variant.model == entry->variant.model)
            return report_format("The model failed %s.", failure->id);
        if (failure->trace.over_budget && failure->variant.record == entry->variant.record)
            return report_format("%s spent its budget of steps.", failure->id);
    }
    return NULL;
}

/* What ran beside the failure that makes it pointless is dropped, or the result would depend on
 * timing. */
static void drop(suite_entry *entry, char *why) {
    free(entry->remark);
    check_free_drawings(entry->outcome.drawings);
    entry->outcome = (check_outcome){.measured = NAN, .reference = NAN};
    entry->verdict = VERDICT_NOT_RUN;
    entry->remark = why;
}

static void settle(queue *work, int place) {
    suite_entry *entry = entry_at(work, place);
    if (entry->verdict == VERDICT_NOT_APPLICABLE && !entry->outcome.declined)
        return;
    char *why = why_pointless(work, entry);
    if (why || work->stopped)
        drop(entry, why);
    if (entry->verdict == VERDICT_FAIL) {
        work->failures[work->failure_count++] = place;
        work->failed_seconds += entry->trace.budget ? entry->seconds : 0;
        work->stopped = work->options->fail_fast || entry->stuck;
    }
    if (work->options->progress && entry_ran(entry))
        work->options->progress(work->suite, entry, place + 1);
}

static void start_next(queue *work, suite_workers *workers) {
    turn *next = &work->turns[work->started];
    const suite_entry *entry = entry_at(work, work->started++);
    char *why = why_pointless(work, entry);
    next->done = why || entry->verdict != VERDICT_NOT_RUN;
    if (!next->done)
        workers_give(workers, next->key[2]);
    free(why);
}

static void finish_one(queue *work, suite_workers *workers) {
    suite_entry result;
    const int index = workers_take(workers, &result);
    work->suite->entries[index] = result;
    for (int place = work->settled; place < work->started; place++)
        work->turns[place].done |= work->turns[place].key[2] == index;
}

void suite_run(check_suite *suite, const suite_options *options) {
    const int threads = options->threads > 0 ? options->threads : omp_get_max_threads();
    suite_workers *workers = workers_create(suite, threads, options->patience, check_backend());
    queue work = {suite, options, choose_turns(suite, options),
                  .failures = report_allocate((size_t)suite->count, sizeof(int))};
    while (work.settled < suite->count) {
        if (work.stopped || work.turns[work.settled].done)
            settle(&work, work.settled++);
        else if (work.started < suite->count && workers_load(workers) < threads)
            start_next(&work, workers);
        else
            finish_one(&work, workers);
    }
    workers_destroy(workers);
    free(work.turns);
    free(work.failures);
}

void suite_try_other_backend(check_suite *suite, const suite_options *options, int index) {
    suite_entry result;
    const bool plain = check_backend() == ESBGK_PLAIN;
    suite_workers *workers = workers_create(suite, 1, options->patience * (plain ? 1 : PLAIN_COST),
                                            plain ? ESBGK_FASTEST : ESBGK_PLAIN);
    workers_give(workers, index);
    workers_take(workers, &result);
    workers_destroy(workers);
    suite->entries[index].on_other_backend = result.verdict;
    drop(&result, NULL);
}
