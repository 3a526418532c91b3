/* Another solver's channel fluxes or profiles, as checks against our references. */
#ifndef USER_JUDGE_H
#define USER_JUDGE_H

#include "case/csv.h"
#include "checks/support/channel_run.h"

typedef struct {
    const char *label;      /* of the results in the figures */
    const char *case_path;  /* NULL: the paper's hydrogen channel */
    case_options overrides; /* of that case */
    int flow;               /* a channel_flow; negative: from the table */
    bool against_dsmc;      /* else against the converged model equations */
    double tolerance;
} judge_options;

/* The rows of a table that belong to one flow, model and pressure, for one quantity. */
typedef struct {
    const judge_options *options;
    char *id;
    channel_flow flow;
    int quantity;    /* a profile_quantity; negative for the flux */
    bool drawn;      /* a profile that gets a panel */
    bool has_dsmc;   /* the case is the paper's */
    double pressure; /* Pa, as filled */
    const esbgk_model *model;
    channel_problem problem;
    int count;
    double *x, *value, *standard_error; /* x in units of the gap */
} judged_series;

/* Starts as zeros. Free it whatever the status. The options must outlive it. */
typedef struct {
    judged_series *series;
    int count;
    check *records;
    check_family families[2]; /* Fourier and Couette flow; either may be empty */
} judgement;

esbgk_status judge_read(const char *path, const judge_options *options, judgement *result,
                        esbgk_error *error);

/* Fills in the records and families from the series. */
void judge_make_records(judgement *result);

void judge_free(judgement *result);

#endif
