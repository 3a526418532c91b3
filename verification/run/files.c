#include "run/files.h"

#include "reports/system.h"

#include <dirent.h>
#include <fnmatch.h>
#include <unistd.h>

esbgk_status write_file(const char *directory, const char *name, file_writer *writer,
                        const void *content, esbgk_error *error) {
    report_file file;
    report_error cause;
    if (report_open(&file, directory, name, &cause)) {
        writer(file.stream, content);
        if (report_commit(&file, &cause))
            return ESBGK_OK;
    }
    return esbgk_fail(error, ESBGK_FAILED, NULL, "%s", cause.message);
}

void remove_files(const char *directory, const char *pattern) {
    DIR *listing = opendir(directory);
    if (!listing)
        return;
    for (const struct dirent *entry; (entry = readdir(listing));)
        if (fnmatch(pattern, entry->d_name, 0) == 0)
            unlinkat(dirfd(listing), entry->d_name, 0);
    closedir(listing);
}
