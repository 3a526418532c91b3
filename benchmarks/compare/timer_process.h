/* A running timer (see timer.c). */
#ifndef BENCHMARKS_TIMER_PROCESS_H
#define BENCHMARKS_TIMER_PROCESS_H

#include "reports/system.h"

#include <sys/types.h>

typedef struct {
    const char *path;
    pid_t id;
    int socket;
    char reply[1 << 14];
} timer_process;

bool timer_start(timer_process *timer, const char *path, report_error *error);

/* Also takes a timer that is all zero or did not start. */
void timer_stop(timer_process *timer);

/* Binds a process's main thread (0: this one's) to one of the cores that this process had at first,
 * or to all of them if `index` < 0. It does nothing outside Linux. */
void bind_to_core(pid_t process, int index);

/* Sends a line, and leaves the answer in timer->reply. Fails if the timer reports an error, dies or
 * says nothing for two minutes. */
bool timer_ask(timer_process *timer, report_error *error, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#endif
