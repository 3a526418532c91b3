#include "run/files.h"

#include "reports/system.h"

#include <dirent.h>
#include <fnmatch.h>
#include <jansson.h>
#include <stdlib.h>
#include <string.h>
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

esbgk_status write_path(const char *path, file_writer *writer, const void *content,
                        esbgk_error *error) {
    const char *slash = strrchr(path, '/');
    if (!slash)
        return write_file(".", path, writer, content, error);
    char *directory = report_format("%.*s", slash > path ? (int)(slash - path) : 1, path);
    esbgk_status status = write_file(directory, slash + 1, writer, content, error);
    free(directory);
    return status;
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

void write_json(FILE *out, const void *json) {
    json_dumpf(json, out, JSON_INDENT(2));
    fputc('\n', out);
}
