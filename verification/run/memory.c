#include "run/memory.h"

#include "reports/system.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

static char *read_text(const char *directory, const char *name) {
    char *path = report_format("%s/%s", directory, name);
    report_error ignored;
    char *text = report_read(path, NULL, &ignored);
    free(path);
    return text;
}

/* The number after `label` in a file. INFINITY if there is none, as for a limit of "max". */
static double read_number(const char *directory, const char *name, const char *label) {
    char *text = read_text(directory, name), *end = NULL;
    const char *start = text ? strstr(text, label) : NULL;
    double number = start ? strtod(start + strlen(label), &end) : INFINITY;
    if (start && end == start + strlen(label))
        number = INFINITY;
    free(text);
    return number;
}

/* The least limit of a group and its ancestors. `marker` comes before the group's path in `groups`,
 * the text of /proc/self/cgroup. */
static double group_limit(const char *root, const char *groups, const char *marker,
                          const char *mount, const char *file) {
    const char *group = strstr(groups, marker);
    if (!group)
        return INFINITY;
    group += strlen(marker);
    char *path = report_format("%s%s%.*s/", root, mount, (int)strcspn(group, "\n"), group);
    double limit = INFINITY;
    for (char *slash; (slash = strrchr(path + strlen(root) + strlen(mount), '/'));) {
        *slash = '\0';
        limit = fmin(limit, read_number(path, file, ""));
    }
    free(path);
    return limit;
}

double memory_available(const char *root) {
    double bytes = 1024 * read_number(root, "proc/meminfo", "MemAvailable:");
    char *groups = read_text(root, "proc/self/cgroup");
    if (groups) {
        bytes = fmin(bytes, group_limit(root, groups, "0::", "/sys/fs/cgroup", "memory.max"));
        bytes = fmin(bytes, group_limit(root, groups, ":memory:", "/sys/fs/cgroup/memory",
                                        "memory.limit_in_bytes"));
    }
    free(groups);
    return bytes;
}

double memory_process_limit(void) {
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
        return INFINITY;
    return (double)limit.rlim_cur;
}

size_text memory_text(double bytes) {
    static const char *const units[] = {"B", "kB", "MB", "GB", "TB", "PB"};
    int unit = 0;
    for (; unit < 5 && bytes >= 999.5; unit++)
        bytes /= 1000;
    size_text size;
    snprintf(size.text, sizeof size.text, "%.3g %s", bytes, units[unit]);
    return size;
}
