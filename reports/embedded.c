#include "reports/embedded.h"

#include <string.h>

/* Written by embed.cmake. */
extern const embedded_file embedded_files[];
extern const int embedded_file_count;

const embedded_file *embedded_at(int index) {
    return index >= 0 && index < embedded_file_count ? &embedded_files[index] : NULL;
}

const embedded_file *embedded_find(const char *path) {
    for (int i = 0; i < embedded_file_count; i++)
        if (strcmp(embedded_files[i].path, path) == 0)
            return &embedded_files[i];
    return NULL;
}
