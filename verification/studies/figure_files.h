/* The files of a figure, and the gallery of a directory of them. See docs/figures.md. */
#ifndef STUDIES_FIGURE_FILES_H
#define STUDIES_FIGURE_FILES_H

#include "studies/publish.h"

void figure_remove_files(const char *directory, const char *name);

/* The pictures, their data and script, the LaTeX snippet and the table. */
bool figure_write_files(const figure_sheet *sheet, const char *directory, report_error *error);

/* NAME.json: the commit, the solver, the caption or the failure, and every run's case. */
bool figure_write_record(const figure_sheet *sheet, const publish_options *options,
                         report_error *error);

/* index.html and figures.tex, from the records that the directory holds. */
bool figure_write_index(const publish_options *options, report_error *error);

#endif
