/* What must hold of the readers on any bytes at all. The fuzzers and the seeded tests share it. */
#ifndef TESTS_INPUTS_PROPERTIES_H
#define TESTS_INPUTS_PROPERTIES_H

#include <stdbool.h>
#include <stddef.h>

/* Each returns NULL, or the property that is broken. `accepted` tells whether the bytes were read.
 */
const char *case_property_broken(const void *bytes, size_t size, bool *accepted);
const char *csv_property_broken(const void *bytes, size_t size, bool *accepted);

/* For a fuzzer: aborts, naming the property, unless it is NULL. */
int abort_if_broken(const char *property);

#endif
