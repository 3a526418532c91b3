#include "run/progress.h"

#include <math.h>
#include <stdarg.h>
#include <time.h>
#include <unistd.h>

static const double terminal_period = 0.25, file_period = 60; /* s */

double wall_clock(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

run_progress progress_begin(FILE *log) {
    return (run_progress){.log = log,
                          .terminal = log && isatty(fileno(log)),
                          .next_time = wall_clock() + terminal_period,
                          .first_gap = NAN};
}

bool progress_is_due(const run_progress *progress) {
    return progress->log && wall_clock() >= progress->next_time;
}

static void print_time_left(const run_progress *progress, double gap, double now) {
    double seconds = (now - progress->first_time) * gap / (progress->first_gap - gap);
    if (!(gap > 0 && seconds > 0 && seconds < 1e9))
        return;
    long whole = lround(seconds);
    fprintf(progress->log, ", about %ld:%02ld:%02ld left", whole / 3600, whole / 60 % 60,
            whole % 60);
}

void progress_show(run_progress *progress, double gap, const char *format, ...) {
    double now = wall_clock();
    bool first = progress->first_time == 0;
    if (!(gap < progress->first_gap)) {
        progress->first_gap = isfinite(gap) ? gap : NAN;
        progress->first_time = now;
    }
    progress->next_time = now + (progress->terminal ? terminal_period : file_period);
    if (first && !progress->terminal)
        return;
    progress_clear(progress);
    va_list arguments;
    va_start(arguments, format);
    vfprintf(progress->log, format, arguments);
    va_end(arguments);
    print_time_left(progress, gap, now);
    progress->line_open = progress->terminal;
    if (!progress->terminal)
        fputc('\n', progress->log);
    fflush(progress->log);
}

void progress_clear(run_progress *progress) {
    if (progress->line_open)
        fputs("\r\033[K", progress->log);
    progress->line_open = false;
}

void progress_note(run_progress *progress, const char *format, ...) {
    if (!progress->log)
        return;
    progress_clear(progress);
    va_list arguments;
    va_start(arguments, format);
    vfprintf(progress->log, format, arguments);
    va_end(arguments);
    fputc('\n', progress->log);
    fflush(progress->log);
}
