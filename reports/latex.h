/* Floats for \input into a LaTeX document that loads graphicx and booktabs. Captions are labels
 * (see text.h). A `name` is a file name without its ending, and must need no escaping. */
#ifndef REPORTS_LATEX_H
#define REPORTS_LATEX_H

#include "reports/table.h"

/* Includes NAME.pdf at its own `width` (mm), or shrunk to the line, with the label fig:NAME. */
void latex_figure(FILE *out, const char *name, double width, const char *caption);

/* Has the label tab:NAME. */
void latex_table(FILE *out, const char *name, const report_table *table, const char *caption);

/* Around floats, these make a whole document. */
void latex_begin(FILE *out);
void latex_end(FILE *out);

#endif
