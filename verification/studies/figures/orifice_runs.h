/* The orifice runs of a preset, and what their figures share. */
#ifndef STUDIES_FIGURES_ORIFICE_RUNS_H
#define STUDIES_FIGURES_ORIFICE_RUNS_H

#include "studies/figure.h"
#include "studies/orifice.h"

enum { OUTLET_DENSE, OUTLET_RAREFIED, OUTLETS };
enum { INLETS = 4 };

extern const double outlet_pressures[OUTLETS]; /* Pa */

/* Pa: 1.25, 1.5, 1.75 and 2 times the outlet's. */
double inlet_pressure(int outlet, int inlet);

const study_run *orifice_run(figure_sheet *sheet, int model, int outlet, int inlet);

/* The times of the paper's pictures, s. */
#define MOVING_TIMES 3.11372e-6, 4.10444e-6, 4.52904e-6
const study_run *moving_run(figure_sheet *sheet);

/* The references of an outlet: how many there are, and the source and the pen of each. */
int reference_count(int outlet);
orifice_source reference_source(int outlet, int index);
plot_series reference_pen(orifice_source source);

/* States the grid of the figure's runs at this outlet, and judges it by the coarser ones. */
void orifice_say_resolution(figure_sheet *sheet, int outlet);
void moving_say_resolution(figure_sheet *sheet);

/* One quantity against x in micrometres. */
const char *centreline_label(int quantity);
void draw_centreline(figure_sheet *sheet, plot_series pen, int quantity,
                     const orifice_centreline *line);

/* A map in micrometres of one column of fields.csv, divided by `unit`. Free its values. */
plot_map orifice_map(const flow_fields *fields, const char *column, double unit, const char *label);

#endif
