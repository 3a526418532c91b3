/* The progress of a run: one line redrawn on a terminal, or a line a minute in a log file. */
#ifndef RUN_PROGRESS_H
#define RUN_PROGRESS_H

#include <stdbool.h>
#include <stdio.h>

typedef struct {
    FILE *log;                      /* NULL shows nothing */
    double (*clock)(void *context); /* NULL for the wall clock */
    void *context;
    bool terminal, line_open;
    double next_time;             /* s */
    double first_time, first_gap; /* from which the pace is taken */
} run_progress;

run_progress progress_begin(FILE *log, double (*clock)(void *context), void *context);
double progress_now(const run_progress *progress); /* s */
bool progress_is_due(const run_progress *progress);

/* Shows a line, and the time left. `gap` is any measure that falls steadily to zero at the end;
 * NaN if there is none yet. */
void progress_show(run_progress *progress, double gap, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Clears the line, so that other text can follow. */
void progress_clear(run_progress *progress);

/* A line of its own in the log. */
void progress_note(run_progress *progress, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

#endif
