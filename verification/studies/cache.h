/* The cache of runs. An entry is the directory CACHE/SOLVER/CASE, both names being hashes. It holds
 * what `esbgk run` writes, and once the run has finished, its key as case.ini. */
#ifndef STUDIES_CACHE_H
#define STUDIES_CACHE_H

#include "studies/study.h"

/* Made at build time by identity.cmake. */
extern const char solver_identity[]; /* a hash of the kernel's sources, compiler and flags */
extern const char solver_commit[];

/* Sets the key and the directory of a run whose case has been read. */
esbgk_status cache_place(const char *cache, study_run *run);

bool cache_holds(const study_run *run);

/* Makes or resumes the run, unless another process does so first. A failure is kept in the entry,
 * for cache_load to report. */
esbgk_status cache_fill(const study_run *run, int threads, const study_options *options,
                        esbgk_error *error);

/* Sets the run's status, and its result or error. A damaged entry is marked as unfinished. */
void cache_load(study_run *run);

#endif
