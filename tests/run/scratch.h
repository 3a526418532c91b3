/* Setup and teardown for cmocka: a test works in an empty folder of its own. */
#ifndef TESTS_RUN_SCRATCH_H
#define TESTS_RUN_SCRATCH_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

int enter_scratch(void **state);
int leave_scratch(void **state);

#define scratch_test(test) cmocka_unit_test_setup_teardown(test, enter_scratch, leave_scratch)

void put_file(const char *directory, const char *name, const void *bytes, size_t size);

#endif
