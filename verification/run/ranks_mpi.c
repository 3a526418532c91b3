/* All the calls to MPI. Its default error handler ends every rank if one of them fails. */
#include "reports/system.h"
#include "run/ranks.h"

#include <mpi.h>
#include <omp.h>
#include <stdlib.h>
#include <unistd.h>

static int own_index = 0, world_size = 1;
static bool started;
static MPI_Comm node;
static MPI_Request *pending;
static int pending_count, pending_room;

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
    if (ranks_launched() == 1)
        return ESBGK_OK;
    int support = 0;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &support);
    started = true;
    MPI_Comm_rank(MPI_COMM_WORLD, &own_index);
    MPI_Comm_size(MPI_COMM_WORLD, &world_size);
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    share_cores();
    if (world_size != ranks_launched())
        return esbgk_fail(error, ESBGK_BAD_INPUT, NULL,
                          "started on %d ranks, but MPI sees %d: the launcher belongs to another "
                          "MPI than this build",
                          ranks_launched(), world_size);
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

int ranks_index(void) {
    return own_index;
}

int ranks_count(void) {
    return world_size;
}

esbgk_status ranks_agree(esbgk_status status, esbgk_error *error) {
    if (world_size == 1)
        return status;
    /* An error that names a setting goes before one that may only echo another rank's. */
    int turn = status == ESBGK_OK ? 2 : error && error->key[0] ? 0 : 1;
    int culprit = turn * world_size + own_index;
    MPI_Allreduce(MPI_IN_PLACE, &culprit, 1, MPI_INT, MPI_MIN, MPI_COMM_WORLD);
    if (culprit >= 2 * world_size)
        return ESBGK_OK;
    culprit %= world_size;
    struct {
        esbgk_status status;
        esbgk_error error;
    } failure = {.status = status};
    if (error && culprit == own_index)
        failure.error = *error;
    MPI_Bcast(&failure, sizeof failure, MPI_BYTE, culprit, MPI_COMM_WORLD);
    if (error && status == ESBGK_OK && own_index == 0 && failure.error.message[0])
        esbgk_fail(error, failure.status, failure.error.key, "%s (on rank %d)",
                   failure.error.message, culprit);
    else if (error)
        *error = failure.error;
    return failure.status;
}

/* MPI_Allreduce does not promise the same bits on every rank. */
void ranks_sum(double *values, int count) {
    if (world_size == 1)
        return;
    MPI_Reduce(own_index == 0 ? MPI_IN_PLACE : values, own_index == 0 ? values : NULL, count,
               MPI_DOUBLE, MPI_SUM, 0, MPI_COMM_WORLD);
    MPI_Bcast(values, count, MPI_DOUBLE, 0, MPI_COMM_WORLD);
}

double ranks_sum_on_node(double value) {
    if (world_size > 1)
        MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_SUM, node);
    return value;
}

void ranks_broadcast(void *data, size_t bytes) {
    if (world_size > 1)
        MPI_Bcast(data, (int)bytes, MPI_BYTE, 0, MPI_COMM_WORLD);
}

void ranks_post(const rank_message *message) {
    if (pending_count == pending_room) {
        pending_room = 2 * pending_room + 16;
        pending = report_resize(pending, (size_t)pending_room, sizeof(MPI_Request));
    }
    MPI_Request *request = &pending[pending_count++];
    int bytes = (int)message->bytes;
    if (message->outgoing)
        MPI_Isend(message->data, bytes, MPI_BYTE, message->peer, 0, MPI_COMM_WORLD, request);
    else
        MPI_Irecv(message->data, bytes, MPI_BYTE, message->peer, 0, MPI_COMM_WORLD, request);
}

void ranks_wait(void) {
    if (pending_count > 0)
        MPI_Waitall(pending_count, pending, MPI_STATUSES_IGNORE);
    pending_count = 0;
}
