#include "scratch.h"

#include "reports/system.h"

#include <stdlib.h>
#include <unistd.h>

int enter_scratch(void **state) {
    const char *parent = getenv("TMPDIR");
    *state = report_format("%s/esbgk-test-XXXXXX", parent ? parent : "/tmp");
    return mkdtemp(*state) ? chdir(*state) : -1;
}

int leave_scratch(void **state) {
    const char *command[] = {"rm", "-rf", *state, NULL};
    bool removed = chdir("/") == 0 && report_spawn("/", command, &(report_error){0});
    free(*state);
    return removed ? 0 : -1;
}

void put_file(const char *directory, const char *name, const void *bytes, size_t size) {
    assert_true(report_make_directory(directory, &(report_error){0}));
    char *path = report_format("%s/%s", directory, name);
    FILE *file = fopen(path, "w");
    free(path);
    assert_non_null(file);
    assert_int_equal(fwrite(bytes, 1, size, file), size);
    assert_int_equal(fclose(file), 0);
}
