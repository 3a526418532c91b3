/* The panels of a figure file: planned (panel.c, overlay.c), traced as curves (trace.c), put into
 * words (caption.c) and drawn (drawing.c). */
#ifndef FIGURES_PANEL_H
#define FIGURES_PANEL_H

#include "case/csv.h"
#include "case/units.h"
#include "figures/terms.h"
#include "studies/sweep_values.h"

typedef struct {
    expression formula;
    const char *si;
    unit_conversion shown; /* from the unit of the figure to SI */
    char *name, *unit;     /* of its label */
    enum { SCALE_UNSAID, SCALE_LINEAR, SCALE_LOG } scale;
} panel_axis;

/* In SI units. A map is a curve through all cells. */
typedef struct {
    enum { OF_RUNS, OF_DATA, OF_LINE } kind;
    int count;
    double *x, *y, *error;
    term_list setting; /* the varied values that all its points share; a word's is its index */
    char *name;        /* of an overlay */
    char *label;
    plot_series pen;
    variant *last; /* of runs */
} curve;

typedef struct panel {
    key_list keys;
    enum { PANEL_PARAMETER, PANEL_PROFILE, PANEL_MAP } kind;
    bool has_runs, drawn;
    char *case_path, *case_text;
    sweep_axis *varied; /* the first changes fastest, and lies along a parameter panel */
    int varied_count;
    variant *variants;
    int variant_count;
    panel_axis x, y; /* a map has its colour in y */
    curve *curves;
    int curve_count;
    double error;  /* numerical, at its worst */
    char *remarks; /* for the caption; may be NULL */
} panel;

/* What a figure's sheet holds between planning and drawing. */
typedef struct {
    key_list keys; /* of [figure] */
    panel *panel;
    int count;
} panel_list;

/* A figure's functions. */
void panels_plan(figure_sheet *sheet);
esbgk_status panels_draw(figure_sheet *sheet, esbgk_error *error);
void panels_free(figure_sheet *sheet);

void panel_read(panel *shown, key_list keys, bool has_runs); /* takes over the keys */
void panel_free(panel *shown);
bool panel_is_of_sweep(const panel *shown);
int panel_choice(const panel *shown, int variant_index, int varied_index);
const sweep_axis *panel_varied(const panel *shown, const char *key); /* or NULL */
double varied_value(const sweep_axis *varied, int choice);

/* The case with the first of each varied value, but for those that are given. Without a model. */
variant panel_pose(const panel *shown, const term_list *given);

/* A point at which all the panel's names have a meaning. */
point panel_sample(const panel *shown, variant *of);

/* Adds the curves of the data and the lines to the panels. */
void overlays_read(panel_list *panels);

/* The line of a profile, and the formula of its default abscissa; NULL if `along` is unknown. */
const char *profile_line(const panel *shown, const flow_case *flow, case_probe *line, int *wall);

curve *panel_add_curve(panel *shown);
void curve_add_point(curve *line, double x, double y, double error);
void curve_free(curve *line);

/* Adds a curve for each variant, or for each row of them in a parameter panel; and the error. */
void panel_trace(panel *shown);

/* Whether no varied key but `except`, which may be NULL, has different values in the two. */
bool settings_match(const term_list *a, const term_list *b, const char *except);

/* Turns the curves into their differences from what the key `difference` names. With `check`, it
 * only refuses a faulty key. */
void panel_subtract(panel *shown, bool check);

/* "p_{0} = 10 Pa", of the values that tell a curve from others of its model. Free it. */
char *curve_family(const panel *shown, const curve *line, const char *only_key, bool symbols);

char *axis_label(const panel_axis *axis); /* free it */
double axis_shown(const panel_axis *axis, double value);

/* The letters that a panel takes: one for each map, and one for all boxes of a split panel. */
int panel_letters(const panel *shown);

/* The name of a sweep's curve in the CSV file, in the words of the command line. Free it. */
char *sweep_series(const panel *shown, const curve *line);

void panels_caption(figure_sheet *sheet, const panel_list *panels);
void panels_tabulate(figure_sheet *sheet, const panel_list *panels);

/* scales.c. Choose the scales before the values are fitted to them. */
void panel_remark_gaps(panel *shown);
void panel_choose_scales(panel *shown);
void panel_fit_log_scales(panel *shown);
void panel_read_range(const key_list *keys, const char *key, double range[2]);
plot_axes panel_axes(const panel *shown);

/* Before the runs, these refuse what could not be drawn or written. */
void panel_check_words(const panel_list *panels, const panel *shown);
void panels_check_drawing(const panel_list *panels);

#endif
