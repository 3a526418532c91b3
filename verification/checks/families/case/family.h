/* What the files of the case reader's checks share. Its specimens are in checks/specimens/case/. */
#ifndef CHECKS_FAMILIES_CASE_FAMILY_H
#define CHECKS_FAMILIES_CASE_FAMILY_H

#include "case/case.h"
#include "checks/support/specimens.h"

/* keys.c: each key against the same setting in C. */
const char *case_checked_key_at(int index); /* NULL past the end */
check_measure case_measure_key, case_measure_parameters, case_count_unchecked;

/* spelling.c: the reader's small parts, each alone. */
specimen_reader spelling_of_word, spelling_of_number, spelling_of_unit, spelling_of_formula,
    spelling_of_settings;
void case_write_refusal(esbgk_status status, const esbgk_error *error, FILE *out);

/* threads.c */
check_measure case_measure_threads;

/* reading.c: a whole case. */
specimen_reader case_read_specimen;

/* questions.c. The second returns false if the question needs a case. */
void case_answer(const flow_case *flow, const char *question, FILE *out);
bool case_answer_from_tables(const char *question, FILE *out);

/* model_list.c. Changes or shows the thread's list of models; false for an unknown command. */
bool case_command_models(char *command, FILE *out);

/* What follows `word` and a blank at the start of `text`, or NULL if it starts otherwise. */
const char *case_after_word(const char *text, const char *word);

#endif
