/* Checks of a reader, written as data. verification/checks/specimens/FAMILY/TOPIC.txt holds inputs,
 * each with the whole text that the reader should make of it:
 *
 *     Whatever stands before the first specimen is a comment.
 *
 *     === a name that says what the specimen shows
 *     the input, up to the next line that starts with "--- "
 *     --- file walls/left.csv
 *     a further input; there may be any number, or none
 *     --- gives
 *     the expected text; blank lines at its end do not count
 *     --- gives with an argument
 *     another reading of the same input; the reader gets "with an argument"
 *
 * Inputs, arguments and expected texts may hold these escapes:
 *
 *     \n \r \t \\ \xE9   as in C, with exactly two hexadecimal digits
 *     \ at a line's end  leaves out the line break
 *     \{300:text\}       the text 300 times; in it, \# counts from 1
 *     \<name>            the input of an earlier specimen of the same file
 *     \*                 if expected: any text within a line, such as a library's own wording
 *
 * A record names its topics, and each is a variant:
 *
 *     {.id = "table/reading", .claim = "...", .reference = "...", SPECIMEN_COUNTS,
 *      .parameter = CHECK_NAMES("tecplot", "openfoam"), .measure = measure_reading}
 *
 * where measure_reading returns specimens_measure(variant, outcome, read_table, error). */
#ifndef CHECKS_SUPPORT_SPECIMENS_H
#define CHECKS_SUPPORT_SPECIMENS_H

#include "checks/check.h"

typedef struct {
    const char *name;
    const char *input; /* followed by a zero byte, and may hold others */
    size_t size;
    const char *argument; /* may be "" */
    /* The temporary folder of the further inputs, or NULL if there are none. "FOLDER/" is taken out
     * of the reader's text before it is compared. */
    const char *folder;
} specimen;

/* Writes what was understood of a specimen, or why it was refused. */
typedef void specimen_reader(const specimen *sample, FILE *out);

/* Counts the readings of variant->name that differ, and notes the first line that does. FAMILY is
 * the start of the record's id. A file that is missing, malformed or without readings fails. */
esbgk_status specimens_measure(const check_variant *variant, check_outcome *outcome,
                               specimen_reader *reader, esbgk_error *error);

#define SPECIMEN_COUNTS                                                                            \
    .unit = "specimens", .metric = METRIC_ABSOLUTE, .tolerance = 0,                                \
    .tolerance_reason = "Whole texts are compared, and none may differ."

#endif
