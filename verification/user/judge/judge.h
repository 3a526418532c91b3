/* Another solver's results, as checks against our references. Tables are read into series, each of
 * one quantity of one case, and each series becomes a check. docs/verifying.md is the manual. */
#ifndef USER_JUDGE_JUDGE_H
#define USER_JUDGE_JUDGE_H

#include "case/csv.h"
#include "checks/support/channel_run.h"
#include "theory/order_fit.h"
#include "theory/shock.h"
#include "user/quantity.h"
#include "validation/distance.h"

typedef struct {
    const char *label;     /* of the results in the figures */
    const char *case_path; /* NULL: the paper's hydrogen channel, or a problem's case */
    const char *overrides; /* lines of "section.key=value" */
    const char *columns;   /* see columns_open; may be NULL */
    const char *units;     /* see scales.h; may be NULL */
    int flow;              /* a channel_flow; negative: from the table */
    bool against_data;     /* else against the converged model equations */
    double tolerance;
    double order; /* that several grids must reach; NaN if none is asked for */
} judge_options;

typedef struct {
    char *overrides;     /* of the rows that first asked for it */
    char *family, *name; /* a series' id is FAMILY/QUANTITY/NAME */
    flow_case *flow;
    const validation_problem *problem; /* may be NULL */
    int run;
    char *varied; /* the first key that the table varies over numbers, or NULL */
    double varied_value;

    bool is_channel, has_dsmc; /* the independent solver takes it; it is the paper's */
    channel_problem channel;
    channel_flow channel_flow;
    double pressure; /* Pa, as filled */

    bool is_shock; /* a standing one along x, which the independent solver takes */
    shock_problem shock;
    shock_place shock_place;
} judged_case;

typedef struct {
    double position[2], value, uncertainty; /* SI */
    double stated_step; /* of its grid, in any unit; zero if the table does not say */
    int piece;          /* its file and zone */
    int grid;           /* from the coarsest, 0 */
    int line;
} judged_point;

/* The boundary of a channel's mass flow, which runs along the walls. */
enum { ALONG_THE_CHANNEL = -1 };

typedef struct judgement judgement;

typedef struct {
    const judgement *whole;
    const judged_case *subject;
    char *name, *id, *order_id;
    user_quantity quantity;
    bool is_flux; /* one number, judged relative to itself; else a profile or a field */
    int profile;  /* a profile_quantity of a channel, or -1 */
    judged_point *points;
    int count;
    double time; /* of the points, if the table has times */
    int grids;
    double step[ORDER_FIT_MAX_POINTS];
    char *failure; /* why a solver gave no points, or NULL */
    bool drawn, draws_data;
    const check *record;
} judged_series;

/* One comparison of a validation problem, cut down to the points that the results reach. */
typedef struct {
    const judgement *whole;
    const validation_problem *problem;
    problem_comparison comparison;
    int all_points, style; /* the style is that of the results in a figure */
    double *values;        /* in the table's units */
    double distance, uncertainty;
    char *id;
} judged_distance;

/* Starts as zeros but for `options`, which must outlive it. Free it whatever the status. */
struct judgement {
    const judge_options *options;
    judged_case **cases;
    judged_series **series;
    judged_distance *distances;
    check *records;
    check_family *families;
    int case_count, series_count, distance_count, family_count, pieces;
    char *warnings; /* lines, or NULL */
    char *scales;   /* the reference units in words, or NULL */
};

/* Where a table's cases come from: the options, or else a problem. */
typedef struct {
    const validation_problem *problem;
    int run; /* negative: from the table */
} judge_source;

/* Adds a table's results. After a refusal, some of them may have been added. */
esbgk_status judge_read(judgement *result, const char *path, judge_source source,
                        esbgk_error *error);

/* The same for a table that has been read. */
esbgk_status judge_read_table(judgement *result, const csv_table *table, judge_source source,
                              esbgk_error *error);

/* Adds a check that fails, for a run of a problem that gave no results. */
void judge_add_failure(judgement *result, judge_source source, const char *cause);

/* Once all is read: fills in the grids, distances, records and families. */
void judge_finish(judgement *result);

/* The distances from the problems' data, for a terminal or as CSV. */
void judge_write_distances(FILE *out, bool as_csv, const judgement *result);

void judge_free(judgement *result);

/* ---- For the files of this folder ---- */

/* cases.c. `overrides` are those of a row. A message gives only the cause. */
esbgk_status judge_load_case(const judge_options *options, judge_source source, channel_flow flow,
                             const char *overrides, flow_case **result, esbgk_error *error);
esbgk_status judge_find_case(judgement *result, judge_source source, channel_flow flow,
                             const char *overrides, const judged_case **found, esbgk_error *error);
judged_series *judge_find_series(judgement *result, const judged_case *subject, const char *name);

/* The axis along which a case varies, or -1 if it varies along both. */
int judge_only_axis(const flow_case *flow);

/* meaning.c: whether it is the heat flux of Fourier flow, or the shear stress of Couette flow. */
bool judge_is_the_flux(const judged_series *series);

/* grids.c: sorts a series' points into grids, and returns whether there are several. */
bool judge_split_grids(judged_series *series);

/* distances.c */
void judge_find_distances(judgement *result);

/* The points of one grid at the height `y`, or at any if that is NaN, by rising x. Free its `x`. */
solution_line judge_line(const judged_series *series, int grid, double y);

/* measure.c. The data of the first two is a series, and that of the last a distance. */
check_measure judge_measure, judge_measure_order, judge_measure_distance;

#endif
