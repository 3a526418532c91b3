/* Finds check files, and gathers the records of their sections into a family. */
#include "user/user_checks.h"

#include "reports/embedded.h"
#include "user/comparison.h"

#include <dirent.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

static esbgk_status add_section(user_checks *checks, const user_section *section,
                                esbgk_error *error) {
    int count = checks->family.count + 1;
    checks->records = report_resize(checks->records, (size_t)count, sizeof(check));
    checks->family = (check_family){"user", "Users' checks", "Cases and data brought as files.",
                                    checks->records, count};
    return user_read_record(section, &checks->records[count - 1], error);
}

static esbgk_status add_sections(user_checks *checks, const settings *list, bool built_in,
                                 esbgk_error *error) {
    esbgk_status status =
        list->count ? ESBGK_OK : settings_fail(list, NULL, error, "the file holds no [check]");
    for (int k = 0; status == ESBGK_OK && k < list->count; k++)
        status = user_check_key(list, &list->items[k], error);
    for (int k = 0; status == ESBGK_OK && k < list->count; k++) {
        int first = 0;
        while (strcmp(list->items[first].section, list->items[k].section) != 0)
            first++;
        if (first == k)
            status =
                add_section(checks, &(user_section){list, list->items[k].section, built_in}, error);
    }
    return status;
}

static esbgk_status add_file(user_checks *checks, const char *path, const embedded_file *built_in,
                             esbgk_error *error) {
    settings list = {0};
    esbgk_status status = built_in
                              ? settings_parse(path, built_in->text, built_in->size, &list, error)
                              : settings_read(path, &list, error);
    if (status == ESBGK_OK)
        status = add_sections(checks, &list, built_in != NULL, error);
    settings_free(&list);
    return status;
}

esbgk_status user_checks_add_built_in(user_checks *checks, esbgk_error *error) {
    esbgk_status status = ESBGK_OK;
    for (int k = 0; status == ESBGK_OK && embedded_at(k); k++)
        if (fnmatch("verification/user/checks/*.check", embedded_at(k)->path, 0) == 0)
            status = add_file(checks, embedded_at(k)->path, embedded_at(k), error);
    return status;
}

static int is_check_file(const struct dirent *entry) {
    return fnmatch("*.[cC][hH][eE][cC][kK]", entry->d_name, FNM_PERIOD) == 0;
}

esbgk_status user_checks_add(user_checks *checks, const char *path, esbgk_error *error) {
    struct dirent **entries;
    int count = scandir(path, &entries, is_check_file, alphasort);
    if (count < 0)
        return add_file(checks, path, NULL, error);
    esbgk_status status =
        count > 0 ? ESBGK_OK
                  : esbgk_fail(error, ESBGK_BAD_INPUT, NULL, "%s holds no *.check file", path);
    for (int k = 0; k < count; k++) {
        char *file = report_format("%s/%s", path, entries[k]->d_name);
        if (status == ESBGK_OK)
            status = add_file(checks, file, NULL, error);
        free(file);
        free(entries[k]);
    }
    free(entries);
    return status;
}

void user_checks_free(user_checks *checks) {
    for (int k = 0; k < checks->family.count; k++)
        user_free_record(&checks->records[k]);
    free(checks->records);
    *checks = (user_checks){0};
}
