/* Data files built into the program, so that it works wherever it is moved. A CMakeLists.txt adds
 * files with esbgk_embed(GLOB...), each glob relative to the repository's root. */
#ifndef REPORTS_EMBEDDED_H
#define REPORTS_EMBEDDED_H

#include <stddef.h>

typedef struct {
    const char *path; /* from the repository's root: "reports/style.gp" */
    const char *text; /* followed by a zero byte */
    size_t size;
} embedded_file;

/* NULL if there is no such file. */
const embedded_file *embedded_find(const char *path);

/* The files in order of path. NULL past the end. */
const embedded_file *embedded_at(int index);

#endif
