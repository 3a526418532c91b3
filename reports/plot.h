/* The one way to draw a figure: create it, add a panel, add that panel's series or map, add the
 * next panel, write it. All arguments are copied, and a zero field takes its default. Texts are
 * labels (see text.h). style.gp sets fonts, colours and dashes. */
#ifndef REPORTS_PLOT_H
#define REPORTS_PLOT_H

#include "reports/system.h"

typedef struct plot plot;

/* Journal column widths, mm. */
enum { PLOT_ONE_COLUMN = 90, PLOT_TWO_COLUMNS = 190 };

typedef struct {
    int columns;           /* of panels; default 1 */
    double width;          /* mm; default: one journal column for one column of panels, else two */
    double panel_height;   /* mm, of the axes' box; default from the width, or a map's shape */
    bool legend_per_panel; /* default: one legend under the figure, each entry once */
    bool letters;          /* (a), (b), ... before the titles */
} plot_layout;

typedef struct {
    const char *title, *x_label, *y_label;
    bool log_x, log_y;
    double x_range[2], y_range[2]; /* default (both zero): from the data */
    /* Names in place of numbers at y = 0, 1, ..., from the top down. */
    const char *const *y_names;
    int y_name_count;
    bool continues; /* a further box of the panel before: it shares that one's letter and number */
} plot_axes;

typedef enum { PLOT_LINE, PLOT_POINTS, PLOT_LINE_POINTS } plot_mark;

/* Styles 0, 1, 2, ... each have a colour, a dash and a symbol, and repeat after PLOT_STYLES. */
enum { PLOT_STYLES = 8, PLOT_REFERENCE = -1 /* black */, PLOT_GUIDE = -2 /* thin and grey */ };

typedef struct {
    const char *label; /* NULL: not in the legend */
    plot_mark mark;
    int style;
    int variant; /* 1, 2, ...: the style's colour with another dash and an open symbol */
    int symbol;  /* 1, 2, ...: in place of the style's own; a plain line gets a few of them */
    int count;
    const double *x, *y;      /* a NaN leaves a gap */
    const double *error;      /* optional: bars of plus and minus this */
    const double *low, *high; /* optional: bars between these */
    bool horizontal_bars;     /* the bars are errors of x */
    const char *const *names; /* optional: a text beside each point; at the right edge, outside */
    const char *id;           /* in the CSV file's column "series"; default: the label */
} plot_series;

/* A field on a uniform grid, drawn with true aspect. Series are drawn over it. */
typedef struct {
    const char *label; /* of the colour bar */
    int cells[2];
    double origin[2], length[2];
    const double *values; /* [j * cells[0] + i]; NaN is drawn grey */
    double range[2];      /* default (both zero): from the data */
    const double *u, *v;  /* optional, laid out as `values`: arrows, thinned and scaled to fit */
    bool equal_arrows;    /* arrows show the direction alone */
    bool diverging;       /* the colours tell the sign: `range` is symmetric about zero */
    bool stretch;         /* fill the panel, giving up the true aspect */
} plot_map;

plot *plot_create(const plot_layout *layout); /* `layout` may be NULL */
void plot_destroy(plot *figure);              /* takes NULL */
double plot_width(const plot *figure);        /* mm */

/* A line above the panels, which no reader can miss. */
void plot_set_notice(plot *figure, const char *notice);

void plot_add_panel(plot *figure, const plot_axes *axes);
void plot_add_series(plot *figure, const plot_series *series);
void plot_add_map(plot *figure, const plot_map *map); /* at most one in a panel */

enum { PLOT_PDF = 1, PLOT_SVG = 2, PLOT_PNG = 4, PLOT_ALL = 7 };

/* Writes NAME.csv and NAME.gp into `directory`, and runs gnuplot for NAME.pdf, .svg and .png as
 * `formats` asks. There `gnuplot NAME.gp` redraws them from the CSV alone. A failure leaves no
 * picture of that name. Different figures may be written from different threads. */
bool plot_write(const plot *figure, const char *directory, const char *name, int formats,
                report_error *error);

/* Removes the pictures of that name, if there are any. */
void plot_remove(const char *directory, const char *name);

#endif
