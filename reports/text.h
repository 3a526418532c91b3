/* Writes any UTF-8 text so that it stays text in another language. */
#ifndef REPORTS_TEXT_H
#define REPORTS_TEXT_H

#include <stdio.h>

typedef enum {
    TEXT_PLAIN,    /* for a terminal: no control characters */
    TEXT_HTML,     /* also for XML, and inside a quoted attribute */
    TEXT_MARKDOWN, /* also inside a table's cell */
    TEXT_LATEX,    /* Greek letters and common symbols become commands */
    TEXT_CSV,      /* one cell, quoted if needed; a spreadsheet will not run it */
    TEXT_GNUPLOT,  /* one quoted string */
    TEXT_SHELL     /* one word, quoted if needed */
} text_language;

/* Writes `text` letter for letter. */
void text_write(FILE *out, text_language language, const char *text);

/* The same, but _{...} is a subscript and ^{...} a superscript in HTML, LaTeX and gnuplot. Labels,
 * captions and table cells are written this way: "T_{tr} (K)", "q (W/m^{2})", "Δt/ε". */
void text_write_label(FILE *out, text_language language, const char *text);

/* The columns that a label takes on a terminal. */
int text_width(const char *text);

#endif
