/* Google Benchmark, as C sees it. */
#ifndef BENCHMARKS_SHIM_H
#define BENCHMARKS_SHIM_H

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct shim_state shim_state;

/* Sets up, then does its work in `while (shim_running(state))`. Only that loop is timed. */
typedef void shim_function(shim_state *state, const void *argument);

bool shim_running(shim_state *state);
void shim_count(shim_state *state, const char *name, double value);
void shim_count_rate(shim_state *state, const char *name, double per_iteration);
void shim_fail(shim_state *state, const char *message);

/* Reads Google Benchmark's flags. False, with a message printed, if one is unknown. */
bool shim_initialise(int argc, char **argv);
const char *shim_filter(void);
void shim_add_context(const char *key, const char *value);

typedef enum { SHIM_LOOP, SHIM_ONCE } shim_iterations;

/* The name and the `size` bytes of the argument are copied. Times are wall-clock times. */
void shim_register(const char *name, shim_function *function, const void *argument, unsigned size,
                   shim_iterations iterations);

/* Receives each repetition's "seconds" and "cpu_seconds" per iteration and its counters, or else
 * "failed". */
typedef void shim_listener(void *context, const char *benchmark, const char *quantity,
                           double value);

/* Returns how many benchmarks matched the filter. */
unsigned shim_run(shim_listener *listener, void *context);

#ifdef __cplusplus
}
#endif

#endif
