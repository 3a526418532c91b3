/* What the files behind plot.h share. Lengths on the page are in mm, from its top left corner. */
#ifndef REPORTS_PLOT_PARTS_H
#define REPORTS_PLOT_PARTS_H

#include "reports/plot.h"

typedef struct {
    plot_axes axes;
    int number;          /* in the CSV file, from 1 */
    plot_series *series; /* bars are given by `low` and `high` alone */
    int series_count;
    plot_map map; /* absent if it has no values */
} plot_panel;

struct plot {
    plot_layout layout;
    const char *notice;
    plot_panel *panels;
    int panel_count;
    void **copies; /* all that the panels point to */
    int copy_count;
};

typedef struct {
    double min, max;
    bool log;
    double step; /* between ticks: a difference, or a factor; zero for 1, 2, 5, 10, ... */
    bool even;   /* the step is a difference */
    double label_width;
} plot_scale;

typedef struct {
    double left, top, width, height;
} plot_box;

typedef struct {
    const plot_series *series;
    double left, middle;
} plot_legend_entry;

/* Where a panel stands, and what it spans. */
typedef struct {
    plot_box box;
    plot_scale x, y, colour;
} plot_frame;

typedef struct {
    double width, height;
    plot_frame *frames; /* one a panel */
    plot_legend_entry *legend;
    int legend_count;
} plot_page;

/* Room beside the axes' box. */
#define PLOT_LINE_HEIGHT 3.9
#define PLOT_LETTER_WIDTH 1.6
#define PLOT_TICK_ROOM 3.4
#define PLOT_COLOUR_BAR_GAP 2.0
#define PLOT_COLOUR_BAR_WIDTH 2.5

plot_frame plot_find_scales(const plot_panel *panel);

/* Spaces the ticks so that there are at most about this many intervals. */
void plot_choose_ticks(plot_scale *scale, double intervals);

/* Free the page's two arrays. */
plot_page plot_arrange(const plot *figure);

#endif
