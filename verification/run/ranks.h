/* The processes that mpirun or srun started. Without them there is one rank, and MPI is never
 * initialised. Call these from the main thread. All ranks must make the calls marked collective.
 * The build takes either ranks_mpi.c or ranks_serial.c. */
#ifndef RUN_RANKS_H
#define RUN_RANKS_H

#include "esbgk.h"

typedef struct {
    int peer;
    bool outgoing;
    void *data;
    size_t bytes; /* below 2 GiB */
} rank_message;

/* How one rank talks to the others: through MPI or, in the checks, between threads. A group of one
 * needs no functions. The first four are collective. */
typedef struct {
    int index, count;
    void *context;
    int (*least)(void *context, int value);
    void (*sum)(void *context, double *values, int count); /* the same bits on each rank */
    double (*sum_on_node)(void *context, double value);    /* over those that share its memory */
    void (*broadcast)(void *context, int sender, void *data, size_t bytes);
    /* Starts sending or receiving. Messages between two ranks arrive in the order sent. Leave the
     * data alone until `wait` has ended all messages. */
    void (*post)(void *context, const rank_message *message);
    void (*wait)(void *context);
} rank_group;

bool ranks_built_in(void);
esbgk_status ranks_start(esbgk_error *error);
void ranks_stop(void);
const rank_group *ranks_world(void);

/* How many processes the launcher says it started; 1 without a launcher. `environment` is a list
 * such as `environ`. */
int ranks_launched(char *const *environment);

/* Collective, and so a barrier. Gives all ranks the status and error of the first that failed.
 * The first rank, which prints, is told which one that was if it did not fail itself. */
esbgk_status group_agree(const rank_group *group, esbgk_status status, esbgk_error *error);

/* Collective. Replaces each value by its sum over the ranks. */
void group_sum(const rank_group *group, double *values, int count);

/* Collective. Copies the first rank's bytes to all. */
void group_broadcast(const rank_group *group, void *data, size_t bytes);

/* The same for ranks_world(). */
#define ranks_index() (ranks_world()->index)
#define ranks_count() (ranks_world()->count)
#define ranks_agree(status, error) group_agree(ranks_world(), status, error)
#define ranks_sum(values, count) group_sum(ranks_world(), values, count)
#define ranks_broadcast(data, bytes) group_broadcast(ranks_world(), data, bytes)

#endif
