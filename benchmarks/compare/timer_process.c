/* For sched_setaffinity. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): the C library reads this name */
#include "benchmarks/compare/timer_process.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sched.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#ifndef __linux__
extern char **environ;
#endif

enum { PATIENCE = 120000 }; /* ms */

static int spawn(timer_process *timer, int socket) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, socket, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, socket, STDOUT_FILENO);
    /* The same name for both sides, so that their stacks start alike. */
    char *const arguments[] = {"timer", NULL};
    const int cause = posix_spawn(&timer->id, timer->path, &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    return cause;
}

bool timer_start(timer_process *timer, const char *path, report_error *error) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0)
        return report_fail(error, "cannot start %s: %s", path, strerror(errno));
    fcntl(ends[0], F_SETFD, FD_CLOEXEC);
    fcntl(ends[1], F_SETFD, FD_CLOEXEC);
    timer->path = path;
    timer->socket = ends[0];
    const int cause = spawn(timer, ends[1]);
    close(ends[1]);
    if (cause == 0)
        return true;
    close(ends[0]);
    timer->id = 0;
    return report_fail(error, "cannot start %s: %s", path, strerror(cause));
}

void timer_stop(timer_process *timer) {
    if (timer->id <= 0)
        return;
    kill(timer->id, SIGKILL);
    close(timer->socket);
    waitpid(timer->id, NULL, 0);
    timer->id = 0;
}

void bind_to_core(pid_t process, int index) {
#ifdef __linux__
    static cpu_set_t allowed;
    if (CPU_COUNT(&allowed) == 0 && sched_getaffinity(0, sizeof allowed, &allowed) != 0)
        return;
    cpu_set_t chosen = allowed;
    int position = 0;
    for (size_t core = 0; core < CPU_SETSIZE && index >= 0; core++)
        if (CPU_ISSET(core, &allowed) && position++ != index % CPU_COUNT(&allowed))
            CPU_CLR(core, &chosen);
    sched_setaffinity(process, sizeof chosen, &chosen);
#else
    (void)process;
    (void)index;
#endif
}

static bool receive_line(timer_process *timer) {
    struct pollfd waiting = {.fd = timer->socket, .events = POLLIN};
    for (size_t length = 0; length < sizeof timer->reply && poll(&waiting, 1, PATIENCE) > 0;) {
        const ssize_t got =
            read(timer->socket, timer->reply + length, sizeof timer->reply - length);
        if (got <= 0)
            return false;
        length += (size_t)got;
        if (timer->reply[length - 1] == '\n') {
            timer->reply[length - 1] = '\0';
            return true;
        }
    }
    return false;
}

bool timer_ask(timer_process *timer, report_error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *line = report_vformat(format, arguments);
    va_end(arguments);
    const size_t length = strlen(line) + 1;
    line[length - 1] = '\n';
    const bool sent = send(timer->socket, line, length, MSG_NOSIGNAL) == (ssize_t)length;
    free(line);
    if (!sent || !receive_line(timer))
        return report_fail(error, "%s crashed or hangs", timer->path);
    if (strncmp(timer->reply, "error: ", 7) == 0)
        return report_fail(error, "%s: %s", timer->path, timer->reply + 7);
    return true;
}
