/* An animated GIF of field maps, one above the other, in the style of the figures. */
#ifndef REPORTS_ANIMATION_H
#define REPORTS_ANIMATION_H

#include "reports/plot.h"

typedef struct animation animation;

animation *animation_create(const char *x_label, const char *y_label);
void animation_destroy(animation *movie); /* takes NULL */

/* Copies the values, thinned to at most 400 columns. All maps share one grid, of at least 2 by 2
 * cells. Their number, labels and ranges, which must be given, are those of the first frame. */
void animation_add_frame(animation *movie, const char *title, const plot_map *maps, int count);

/* Writes NAME.csv and NAME.gp, and runs gnuplot for NAME.gif. */
bool animation_write(const animation *movie, const char *directory, const char *name,
                     report_error *error);

#endif
