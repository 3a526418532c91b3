/* Runs that take minutes reach run_case through the cache, which `esbgk figures` shares. */
#ifndef CHECKS_SUPPORT_CACHED_RUNS_H
#define CHECKS_SUPPORT_CACHED_RUNS_H

#include "checks/check.h"
#include "studies/study.h"

/* Adds its runs to `runs`, executes them and fills the outcome. */
typedef esbgk_status study_measure(study *runs, const check_variant *variant,
                                   check_outcome *outcome, esbgk_error *error);

/* The first member of a record's `data`. */
typedef struct {
    study_measure *measure;
} study_check;

/* A record's `measure`: calls the study_check's with an empty study on one core. */
check_measure measure_by_study;

#endif
