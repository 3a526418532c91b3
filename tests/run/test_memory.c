#include "run/memory.h"
#include "scratch.h"

#include <math.h>
#include <string.h>

static void put(const char *directory, const char *name, const char *text) {
    put_file(directory, name, text, strlen(text));
}

static void the_tightest_limit_counts(void **state) {
    (void)state;
    assert_true(isinf(memory_available(".")));
    put("proc", "meminfo", "MemTotal: 9000 kB\nMemAvailable:   8000 kB\n");
    assert_true(memory_available(".") == 8000 * 1024);

    put("proc/self", "cgroup", "0::/job/step\n");
    put("sys/fs/cgroup/job/step", "memory.max", "max\n");
    assert_true(memory_available(".") == 8000 * 1024);
    put("sys/fs/cgroup/job", "memory.max", "5000000\n");
    assert_true(memory_available(".") == 5e6);
    put("sys/fs/cgroup", "memory.max", "4000000\n"); /* as a container sees its own limit */
    assert_true(memory_available(".") == 4e6);

    put("proc/self", "cgroup", "5:cpu:/other\n4:memory:/old\n");
    put("sys/fs/cgroup/memory/old", "memory.limit_in_bytes", "6000000\n");
    assert_true(memory_available(".") == 6e6);
}

static void sizes_have_three_digits(void **state) {
    (void)state;
    assert_string_equal(memory_text(999.6e3).text, "1 MB");
    assert_string_equal(memory_text(83.14e9).text, "83.1 GB");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(the_tightest_limit_counts),
        cmocka_unit_test(sizes_have_three_digits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
