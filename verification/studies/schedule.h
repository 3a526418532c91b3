/* Shares independent runs among ranks and cores. */
#ifndef STUDIES_SCHEDULE_H
#define STUDIES_SCHEDULE_H

#include "studies/study.h"

typedef struct {
    study_run *run;
    double work, bytes;
    int rank;
} study_job;

/* Sorts the jobs, largest first, and gives each to the rank that has least work so far. */
void schedule_assign(study_job *jobs, int count, int ranks);

/* How many of these sorted jobs, from the first, should each have all `cores` in turn, because they
 * would outlast the others or not fit in `memory` bytes beside their like. */
int schedule_alone(const study_job *jobs, int count, int cores, double memory);

typedef struct {
    const study_options *options;
    int total;
    atomic_int done;
} schedule_progress;

/* Fills the cache with this rank's share of the jobs. A run that fails gets its error. */
void schedule_run(study_job *jobs, int count, schedule_progress *progress);

#endif
