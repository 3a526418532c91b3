/* A validation problem: a folder of plain data that holds problem.ini, case.ini and README.md.
 * docs/formats.md gives the format. A problem has runs, which are its case with some keys
 * replaced, and comparisons, each of which sets one quantity of those runs against a table. */
#ifndef VALIDATION_PROBLEM_H
#define VALIDATION_PROBLEM_H

#include "case/case.h"

enum { PROBLEM_FORMAT_VERSION = 1 };

typedef struct {
    char *name;      /* unique in its problem, and safe in a file name */
    char *overrides; /* lines of "section.key=value" */
} problem_run;

/* One row of a reference table. Its numbers are in the table's own units. */
typedef struct {
    int run;            /* into the problem's runs */
    double abscissa;    /* in the figure; NaN if there is none */
    double position[2]; /* times length_scale gives m; NaN stands for the middle of the domain */
    double value, uncertainty;
    double scale; /* the quantity in SI units, divided by this, is in the table's units */
    double span;  /* a difference is relative to this: `value`, unless the problem says otherwise */
} problem_point;

typedef enum {
    QUANTITY_OF_RUN, /* one number of a run, named as for `esbgk sweep`: "left.heat_flux" */
    QUANTITY_FIELD,  /* a column of fields.csv, at each point's position */
    QUANTITY_SLOPE   /* the derivative of such a column along x */
} quantity_kind;

typedef struct {
    char *name, *title, *source;
    char *quantity; /* as written: "left.heat_flux", "density" or "slope.density" */
    quantity_kind kind;
    const char *field;   /* the column of a field or a slope; else NULL */
    double length_scale; /* m */
    /* If not NULL, x counts from where this column first crosses origin_value (SI), along x. */
    char *origin_field;
    double origin_value;
    double between[2]; /* a slope is the mean between these x. NaN: it is the greatest one */
    bool
        root_mean_square; /* the distance; otherwise it is the greatest difference, with its sign */
    char *only_model;     /* if not NULL, the table holds this model's own solution */
    char *x_label, *y_label;
    bool log_x;
    problem_point *points;
    int point_count;
} problem_comparison;

typedef struct {
    char *name; /* of its folder */
    char *title;
    char *definition;            /* README.md */
    char *case_path, *case_text; /* a built-in problem's path is only for messages */
    bool needs_internal_energy;  /* a monatomic model cannot pose it */
    problem_run *runs;
    int run_count;
    problem_run *coarsenings; /* each makes any run coarser in one respect */
    int coarsening_count;
    problem_comparison *comparisons;
    int comparison_count;
} validation_problem;

typedef struct {
    validation_problem *item;
    int count;
} problem_list;

/* Appends to `list`, which starts zeroed. `which` is the name of a built-in problem or a glob on
 * those names ("*" for all), or else a folder that is a problem or holds some. What has a slash is
 * always a folder. Messages are complete. Free the list whatever the status. */
esbgk_status problems_read(const char *which, problem_list *list, esbgk_error *error);
void problems_free(problem_list *list);

/* Reads the case of one run. `overrides` are further lines of "section.key=value", or NULL. */
esbgk_status problem_case(const validation_problem *problem, int run, const char *overrides,
                          flow_case **flow, esbgk_error *error);

/* Why a comparison means nothing for a model, as a sentence; NULL if it has a meaning. */
const char *problem_skips(const validation_problem *problem, const problem_comparison *comparison,
                          const esbgk_model *model);

#endif
