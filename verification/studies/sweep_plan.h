/* What the files behind sweep.h share. */
#ifndef STUDIES_SWEEP_PLAN_H
#define STUDIES_SWEEP_PLAN_H

#include "studies/sweep.h"
#include "studies/sweep_quantities.h"
#include "studies/sweep_reference.h"
#include "studies/sweep_values.h"

typedef struct {
    const sweep_quantity *quantity;
    reference_points reference;
} sweep_panel;

typedef struct {
    const sweep_request *request;
    sweep_axis *axes; /* the first lies along the plot, and varies fastest */
    int axis_count;
    const study_run **runs;
    int run_count;
    quantity_list quantities;
    sweep_panel *panels;
    int panel_count;
} sweep_plan;

const char *sweep_value(const sweep_plan *plan, int run, int axis);

/* "key = value, ..." of a run, from axis `first` on. Free it. */
char *sweep_describe(const sweep_plan *plan, int run, int first);

/* A figure's functions, whose data is a sweep_plan. */
void sweep_use_runs(figure_sheet *sheet);
esbgk_status sweep_draw(figure_sheet *sheet, esbgk_error *error);

/* The quantities of the panels, a row for each run. */
report_table *sweep_tabulate(const sweep_plan *plan);

/* runs.csv: every quantity of every run, in full precision. A failed run has its cause. */
esbgk_status sweep_write_runs(const sweep_plan *plan, const char *directory, esbgk_error *error);

#endif
