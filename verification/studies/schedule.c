#include "studies/schedule.h"

#include "reports/system.h"
#include "run/memory.h"
#include "run/ranks.h"
#include "studies/cache.h"
#include "studies/cost.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>

static int largest_first(const void *left, const void *right) {
    const study_job *a = left, *b = right;
    if (a->work != b->work)
        return a->work > b->work ? -1 : 1;
    return strcmp(a->run->key, b->run->key); /* the same order on every rank */
}

void schedule_assign(study_job *jobs, int count, int ranks) {
    qsort(jobs, (size_t)count, sizeof *jobs, largest_first);
    double *load = report_allocate((size_t)ranks, sizeof *load);
    for (int k = 0; k < count; k++) {
        int idlest = 0;
        for (int rank = 1; rank < ranks; rank++)
            if (load[rank] < load[idlest])
                idlest = rank;
        jobs[k].rank = idlest;
        load[idlest] += jobs[k].work;
    }
    free(load);
}

static int smaller(int a, int b) {
    return a < b ? a : b;
}

int schedule_alone(const study_job *jobs, int count, int cores, double memory) {
    int alone = 0;
    for (int k = 0; k < count; k++)
        if (jobs[k].bytes * smaller(cores, count) > memory)
            alone = k + 1;
    for (; alone < count; alone++) {
        double rest = 0;
        for (int k = alone; k < count; k++)
            rest += jobs[k].work;
        if (jobs[alone].work < 1.25 * rest / smaller(cores, count - alone))
            break;
    }
    return alone;
}

static void run_job(const study_job *job, int threads, schedule_progress *progress) {
    const study_options *options = progress->options;
    study_run *run = job->run;
    if (options->stop && atomic_load(options->stop)) {
        esbgk_fail(&run->error, ESBGK_FAILED, NULL, "interrupted before it began");
        return;
    }
    double begun = omp_get_wtime();
    run->error = (esbgk_error){0};
    esbgk_status status = cache_fill(run, threads, options, &run->error);
    int done = ++progress->done;
    if (!options->log)
        return;
    char time[DURATION_TEXT_SIZE], place[32];
    if (options->spread && ranks_count() > 1)
        snprintf(place, sizeof place, "rank %d", job->rank);
    else
        snprintf(place, sizeof place, "%d/%d", done, progress->total);
    fprintf(options->log, "[%s] %s: %s%s\n", place, run->label,
            status == ESBGK_OK ? "" : "FAILED: ",
            status == ESBGK_OK ? cost_duration(omp_get_wtime() - begun, time) : run->error.message);
    fflush(options->log);
}

/* Moves this rank's jobs to the front, and counts them. */
static int keep_own(study_job *jobs, int count, bool spread) {
    schedule_assign(jobs, count, spread ? ranks_count() : 1);
    int kept = 0, rank = spread ? ranks_index() : 0;
    for (int k = 0; k < count; k++)
        if (jobs[k].rank == rank)
            jobs[kept++] = jobs[k];
    return kept;
}

void schedule_run(study_job *jobs, int count, schedule_progress *progress) {
    count = keep_own(jobs, count, progress->options->spread);
    int cores = progress->options->threads;
    int alone = schedule_alone(jobs, count, cores, 0.8 * memory_available(""));
    for (int k = 0; k < alone; k++)
        run_job(&jobs[k], cores, progress);
    if (alone == count)
        return;

    int lanes = smaller(cores, count - alone), levels = omp_get_max_active_levels();
    if (cores / lanes > 1)
        omp_set_max_active_levels(2);
#pragma omp parallel for schedule(dynamic) num_threads(lanes)
    for (int k = alone; k < count; k++)
        run_job(&jobs[k], cores / lanes, progress);
    omp_set_max_active_levels(levels);
}
