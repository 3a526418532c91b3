/* The validation problems, posed for other solvers. docs/verifying.md describes the files. */
#ifndef USER_JUDGE_POSING_H
#define USER_JUDGE_POSING_H

#include "user/judge/judge.h"

#define RESULTS_FILE "results.csv"

/* Within a version, problem.json may gain members, but none changes its meaning. */
enum { SOLVER_PROTOCOL_VERSION = 1 };

/* With this exit status a solver says that it does not take a case, as a test does for CTest. */
enum { SOLVER_DECLINES = 77 };

/* Writes problem.json, case.ini and an empty results.csv. `overrides` are lines. */
esbgk_status pose_run(judge_source source, const char *overrides, const char *directory,
                      esbgk_error *error);

/* Writes a folder for each problem. A results.csv that has been filled in is kept, and named on
 * `log`. */
esbgk_status pose_problems(const problem_list *problems, const char *overrides,
                           const char *directory, FILE *log, esbgk_error *error);

/* Whether the file exists, and is more than the problem's empty table. */
bool pose_is_answered(const validation_problem *problem, const char *path);

typedef struct {
    const char *command; /* for the shell; the run's folder is appended */
    const char *directory;
    double timeout;         /* s, for one run */
    const atomic_int *stop; /* once nonzero, the solver is ended */
    FILE *log;
} solver_options;

/* Runs a solver on one run of a problem, or on all if `source.run` is negative, and adds its
 * results or its failures. Fails only if it was stopped, or a run could not be posed. */
esbgk_status solver_judge(judgement *result, judge_source source, const solver_options *options,
                          esbgk_error *error);

#endif
