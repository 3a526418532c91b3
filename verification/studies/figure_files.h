/* The files of a figure that has been drawn. See docs/make-figures.md. */
#ifndef STUDIES_FIGURE_FILES_H
#define STUDIES_FIGURE_FILES_H

#include "studies/figure.h"

/* The pictures, their data and script, the LaTeX snippet and the table. */
esbgk_status figure_write_files(const figure_sheet *sheet, const char *directory,
                                esbgk_error *error);

#endif
