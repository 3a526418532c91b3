/* All the calls to MPI. Its default error handler ends every rank if one of them fails. */
#include "reports/system.h"
#include "run/ranks.h"

#include <mpi.h>
#include <omp.h>
#include <stdlib.h>
#include <unistd.h>

extern char **environ; /* NOLINT(readability-redundant-declaration): not every unistd.h has it */

static rank_group world = {.count = 1};
static bool started;
static MPI_Comm node;
static MPI_Request *pending;
static int pending_count;

static int least(void *context, int value) {
    (void)context;
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_INT, MPI_MIN, MPI_COMM_WORLD);
    return value;
}

/* MPI_Allreduce does not promise the same bits on every rank. */
static void sum(void *context, double *values, int count) {
    (void)context;
    MPI_Reduce(world.index ? values : MPI_IN_PLACE, world.index ? NULL : values, count, MPI_DOUBLE,
               MPI_SUM, 0, MPI_COMM_WORLD);
    MPI_Bcast(values, count, MPI_DOUBLE, 0, MPI_COMM_WORLD);
}

static double sum_on_node(void *context, double value) {
    (void)context;
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_SUM, node);
    return value;
}

static void broadcast(void *context, int sender, void *data, size_t bytes) {
    (void)context;
    MPI_Bcast(data, (int)bytes, MPI_BYTE, sender, MPI_COMM_WORLD);
}

static void post(void *context, const rank_message *message) {
    (void)context;
    pending = report_resize(pending, (size_t)pending_count + 1, sizeof(MPI_Request));
    MPI_Request *request = &pending[pending_count++];
    int bytes = (int)message->bytes;
    if (message->outgoing)
        MPI_Isend(message->data, bytes, MPI_BYTE, message->peer, 0, MPI_COMM_WORLD, request);
    else
        MPI_Irecv(message->data, bytes, MPI_BYTE, message->peer, 0, MPI_COMM_WORLD, request);
}

static void wait_for_all(void *context) {
    (void)context;
    if (pending_count > 0)
        MPI_Waitall(pending_count, pending, MPI_STATUSES_IGNORE);
    pending_count = 0;
}

bool ranks_built_in(void) {
    return true;
}

/* Ranks that are not bound to cores would each start a thread on every core. */
static void share_cores(void) {
    int neighbours = 1;
    MPI_Comm_size(node, &neighbours);
    int share = (int)sysconf(_SC_NPROCESSORS_ONLN) / neighbours;
    if (!getenv("OMP_NUM_THREADS") && share < omp_get_max_threads())
        omp_set_num_threads(share > 1 ? share : 1);
}

esbgk_status ranks_start(esbgk_error *error) {
    if (ranks_launched(environ) == 1)
        return ESBGK_OK;
    int support = 0;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &support);
    started = true;
    world = (rank_group){.least = least,
                         .sum = sum,
                         .sum_on_node = sum_on_node,
                         .broadcast = broadcast,
                         .post = post,
                         .wait = wait_for_all};
    MPI_Comm_rank(MPI_COMM_WORLD, &world.index);
    MPI_Comm_size(MPI_COMM_WORLD, &world.count);
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    share_cores();
    if (world.count != ranks_launched(environ))
        return esbgk_fail(error, ESBGK_BAD_INPUT, NULL,
                          "started on %d ranks, but MPI sees %d: the launcher belongs to another "
                          "MPI than this build",
                          ranks_launched(environ), world.count);
    if (support < MPI_THREAD_FUNNELED)
        return esbgk_fail(error, ESBGK_FAILED, NULL, "this MPI does not allow threads in a rank");
    return ESBGK_OK;
}

void ranks_stop(void) {
    if (!started)
        return;
    free(pending);
    MPI_Comm_free(&node);
    MPI_Finalize();
}

const rank_group *ranks_world(void) {
    return &world;
}
