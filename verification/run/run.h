/* The one way to run a case: for `esbgk run`, the checks and the studies alike. It keeps no global
 * state, so several threads may run cases at once, each in its own directory or in none. */
#ifndef RUN_RUN_H
#define RUN_RUN_H

#include "case/case.h"
#include "run/fields.h"
#include "run/ranks.h"

#include <stdatomic.h>
#include <stdio.h>

/* Any member may be zero, and so may the pointer to them all: a silent run in memory. */
typedef struct {
    /* Receives the files of docs/formats.md, checkpoints among them. summary.json comes last. */
    const char *directory;
    bool resume;  /* from the directory's checkpoint; from the start if there is none */
    bool picture; /* draws quick-look.png */
    /* Leaves a checkpoint of the final state, from which a run can go on to a later end. */
    bool final_checkpoint;

    int threads; /* 0: the kernel's choice. Give 1 when cases run side by side */
    bool split;  /* over all MPI ranks, each of which makes this call; otherwise it is local */
    const rank_group *ranks;  /* for `split`, in place of MPI's */
    const flow_fields *start; /* replaces [initial]: say, the result on a coarser grid */
    const atomic_int *stop;   /* once nonzero, the run saves a checkpoint and fails */

    FILE *log; /* the memory need, and the progress */
    esbgk_warn *warn;
    /* Called at each of the case's snapshot times. An error ends the run. */
    esbgk_status (*snapshot)(void *context, int index, const flow_fields *fields,
                             esbgk_error *error);
    double (*clock)(void *context); /* s, above zero; in place of the wall clock */
    void *context;                  /* of `warn`, `snapshot` and `clock` */
} run_options;

typedef struct {
    bool converged; /* the steady state was reached; false for a run to a time */
    long steps;
    double time; /* s */
    /* (mass - initial mass) / initial mass, leaving out what moving solids took and gave. In an
     * open domain it includes the net inflow; one that starts empty is divided by its final mass.
     */
    double mass_drift;
    double mass, mass_covered, mass_uncovered; /* kg/m */
    double mass_imbalance;  /* |inflow - outflow| / the larger of them; zero in a closed domain */
    double residual, error; /* of a steady run: see esbgk_steady_report */
    double wall_seconds, cpu_seconds;      /* from the first step to the last */
    long repaired_cells, uncollided_cells; /* see esbgk_progress */
    int warning_count;

    esbgk_flux *flux;   /* [ESBGK_LEFT] ... [ESBGK_TOP], then [ESBGK_SIDES + solid] */
    flow_fields fields; /* of a split run: on the first rank only */
} run_result;

/* ESBGK_FAILED means a blow-up, no convergence, a stop or a write error. Free the result whatever
 * the status. It may be NULL. */
esbgk_status run_case(const flow_case *flow, const run_options *options, run_result *result,
                      esbgk_error *error);

/* The last sentence of the message of a run that found no steady state. */
const char *run_advice(const esbgk_steady_report *report);

/* Reads back what a finished run of `flow` wrote. Fails if it is missing, damaged or unfinished. */
esbgk_status run_load(const flow_case *flow, const char *directory, run_result *result,
                      esbgk_error *error);

void run_result_free(run_result *result); /* takes a zeroed result */

#endif
