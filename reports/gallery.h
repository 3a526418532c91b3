/* A page of figures with their captions, which reads offline. */
#ifndef REPORTS_GALLERY_H
#define REPORTS_GALLERY_H

#include "reports/system.h"

/* The page shows NAME.gif or NAME.png, and NAME-table.html if there is one, and links to the other
 * files of that name. Texts are labels (see text.h). */
typedef struct {
    const char *name, *title, *caption;
    const char *origin;  /* a line on how it was made */
    const char *failure; /* if not NULL, stands in place of the picture */
} gallery_entry;

/* Writes index.html into the directory that holds the entries' files. */
bool gallery_write(const char *directory, const char *title, const gallery_entry *entries,
                   int count, report_error *error);

/* Removes every file that an entry of this name may have. */
void gallery_remove(const char *directory, const char *name);

#endif
