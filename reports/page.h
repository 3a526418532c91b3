/* A self-contained HTML page, styled by page.css for phones, print and dark mode. */
#ifndef REPORTS_PAGE_H
#define REPORTS_PAGE_H

#include "reports/system.h"

void page_begin(FILE *out, const char *title);
void page_end(FILE *out);

/* Writes <tag class="class_name">text</tag>, with the text as a label. `class_name` may be NULL. */
void page_element(FILE *out, const char *tag, const char *class_name, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

/* Copies an SVG, PNG or GIF file into the page, as an <img>. */
bool page_image(FILE *out, const char *path, const char *description, report_error *error);

#endif
