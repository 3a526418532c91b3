/* The record of a figure, and the index that is made from a directory's records. */
#ifndef STUDIES_FIGURE_RECORD_H
#define STUDIES_FIGURE_RECORD_H

#include "studies/publish.h"

/* NAME.json: the commit, the solver, the caption or the failure, and every run's case. */
esbgk_status figure_write_record(const figure_sheet *sheet, const publish_options *options,
                                 esbgk_error *error);

/* index.html and figures.tex. */
esbgk_status figure_write_index(const publish_options *options, esbgk_error *error);

#endif
