/* The processes that mpirun or srun started. Without them there is one rank, and MPI is never
 * initialised. Call these from the main thread. All ranks must make the calls marked collective.
 * The build takes either ranks_mpi.c or ranks_serial.c. */
#ifndef RUN_RANKS_H
#define RUN_RANKS_H

#include "esbgk.h"

bool ranks_built_in(void);
esbgk_status ranks_start(esbgk_error *error);
void ranks_stop(void);

int ranks_index(void);
int ranks_count(void);

/* How many processes the launcher says it started; 1 without a launcher. */
int ranks_launched(void);

/* Collective, and so a barrier. Gives all ranks the status and error of the first that failed.
 * The first rank, which prints, is told which one that was if it did not fail itself. */
esbgk_status ranks_agree(esbgk_status status, esbgk_error *error);

/* Collective. Replaces each value by its sum over the ranks, the same bits on each. */
void ranks_sum(double *values, int count);

/* Collective. The sum over the ranks that share this machine's memory. */
double ranks_sum_on_node(double value);

/* Collective. Copies the first rank's bytes to all. */
void ranks_broadcast(void *data, size_t bytes);

/* Messages between two ranks arrive in the order sent. */
typedef struct {
    int peer;
    bool outgoing;
    void *data;
    size_t bytes; /* below 2 GiB */
} rank_message;

/* Starts sending or receiving. Leave the data alone until ranks_wait has ended all messages. */
void ranks_post(const rank_message *message);
void ranks_wait(void);

#endif
