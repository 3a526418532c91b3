#include "run/progress.h"

#include "reports/system.h"

#include <math.h>
#include <omp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <unistd.h>

static const double terminal_period = 0.25, file_period = 60; /* s */

double progress_now(const run_progress *progress) {
    return progress->clock ? progress->clock(progress->context) : omp_get_wtime();
}

run_progress progress_begin(FILE *log, double (*clock)(void *context), void *context) {
    run_progress progress = {.log = log,
                             .clock = clock,
                             .context = context,
                             .terminal = log && isatty(fileno(log)),
                             .first_gap = NAN};
    progress.next_time = progress_now(&progress) + terminal_period;
    return progress;
}

bool progress_is_due(const run_progress *progress) {
    return progress->log && progress_now(progress) >= progress->next_time;
}

static void append_time_left(char **line, const run_progress *progress, double gap, double now) {
    double seconds = (now - progress->first_time) * gap / (progress->first_gap - gap);
    if (!(gap > 0 && seconds > 0 && seconds < 1e9))
        return;
    long whole = lround(seconds);
    report_append(line, ", about %ld:%02ld:%02ld left", whole / 3600, whole / 60 % 60, whole % 60);
}

/* Takes over `line`. One that is left open is replaced by the next. */
static void print_line(run_progress *progress, char *line, bool open) {
    progress_clear(progress);
    fprintf(progress->log, "%s%s", line, open ? "" : "\n");
    fflush(progress->log);
    progress->line_open = open;
    free(line);
}

void progress_show(run_progress *progress, double gap, const char *format, ...) {
    double now = progress_now(progress);
    bool first = progress->first_time == 0;
    if (!(gap < progress->first_gap)) {
        progress->first_gap = isfinite(gap) ? gap : NAN;
        progress->first_time = now;
    }
    progress->next_time = now + (progress->terminal ? terminal_period : file_period);
    if (first && !progress->terminal)
        return;
    va_list arguments;
    va_start(arguments, format);
    char *line = report_vformat(format, arguments);
    va_end(arguments);
    append_time_left(&line, progress, gap, now);
    print_line(progress, line, progress->terminal);
}

void progress_clear(run_progress *progress) {
    if (progress->line_open)
        fputs("\r\033[K", progress->log);
    progress->line_open = false;
}

void progress_note(run_progress *progress, const char *format, ...) {
    if (!progress->log)
        return;
    va_list arguments;
    va_start(arguments, format);
    print_line(progress, report_vformat(format, arguments), false);
    va_end(arguments);
}
