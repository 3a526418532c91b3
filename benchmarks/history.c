#include "benchmarks/history.h"

#include "benchmarks/machine.h"

#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { FORMAT_VERSION = 1 };

bool history_store(const char *directory, const char *commit, const char *machine, json_t *seconds,
                   report_error *error) {
    struct timespec now;
    struct tm utc;
    char date[32], stamp[32];
    clock_gettime(CLOCK_REALTIME, &now);
    gmtime_r(&now.tv_sec, &utc);
    strftime(date, sizeof date, "%Y-%m-%dT%H:%M:%SZ", &utc);
    strftime(stamp, sizeof stamp, "%Y%m%d-%H%M%S", &utc);
    json_t *run =
        json_pack("{si ss ss ss ss sO}", "format_version", FORMAT_VERSION, "date", date, "commit",
                  commit, "compiler", machine_compiler(), "machine", machine, "seconds", seconds);
    if (!run)
        return report_fail(error, "the names of the commit and the machine must be UTF-8");
    char *name = report_format("%s-%09ld.json", stamp, now.tv_nsec);
    report_file file;
    const bool opened = report_open(&file, directory, name, error);
    if (opened) {
        json_dumpf(run, file.stream, JSON_INDENT(1) | JSON_REAL_PRECISION(6));
        fputc('\n', file.stream);
    }
    free(name);
    json_decref(run);
    return opened && report_commit(&file, error);
}

const char *history_text(const json_t *run, const char *key) {
    return json_string_value(json_object_get(run, key));
}

static bool check_run(const char *path, const json_t *run, report_error *error) {
    const json_int_t version = json_integer_value(json_object_get(run, "format_version"));
    if (version > FORMAT_VERSION)
        return report_fail(error, "%s has format version %lld; this program reads up to %d", path,
                           (long long)version, FORMAT_VERSION);
    if (version < 1 || !history_text(run, "date") || !history_text(run, "commit") ||
        !history_text(run, "compiler") || !history_text(run, "machine") ||
        !json_is_object(json_object_get(run, "seconds")))
        return report_fail(error, "%s is not a stored timing", path);
    return true;
}

static bool load_run(const char *path, json_t *machines, report_error *error) {
    json_error_t cause;
    json_t *run = json_load_file(path, 0, &cause);
    if (!run)
        return report_fail(error, "%s:%d: %s", path, cause.line, cause.text);
    const bool good = check_run(path, run, error);
    if (good && !json_object_get(machines, history_text(run, "machine")))
        json_object_set_new(machines, history_text(run, "machine"), json_array());
    if (good)
        json_array_append(json_object_get(machines, history_text(run, "machine")), run);
    json_decref(run);
    return good;
}

static int is_json(const struct dirent *entry) {
    return fnmatch("*.json", entry->d_name, FNM_PERIOD) == 0;
}

/* The names sort by date. */
bool history_load(const char *directory, json_t *machines, report_error *error) {
    struct dirent **entries;
    const int count = scandir(directory, &entries, is_json, alphasort);
    if (count < 0)
        return report_fail(error, "cannot read %s: %s", directory, strerror(errno));
    bool good = count > 0 || report_fail(error, "%s holds no stored timing", directory);
    for (int k = 0; k < count; k++) {
        char *path = report_format("%s/%s", directory, entries[k]->d_name);
        good = good && load_run(path, machines, error);
        free(path);
        free(entries[k]);
    }
    free(entries);
    return good;
}
