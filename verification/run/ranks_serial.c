/* A build without MPI: one rank, which has nobody to talk to. */
#include "run/ranks.h"

bool ranks_built_in(void) {
    return false;
}

esbgk_status ranks_start(esbgk_error *error) {
    if (ranks_launched() == 1)
        return ESBGK_OK;
    return esbgk_fail(error, ESBGK_BAD_INPUT, NULL,
                      "started on %d ranks, but built without MPI; install Open MPI and rebuild",
                      ranks_launched());
}

void ranks_stop(void) {
}

int ranks_index(void) {
    return 0;
}

int ranks_count(void) {
    return 1;
}

esbgk_status ranks_agree(esbgk_status status, esbgk_error *error) {
    (void)error;
    return status;
}

void ranks_sum(double *values, int count) {
    (void)values;
    (void)count;
}

double ranks_sum_on_node(double value) {
    return value;
}

void ranks_broadcast(void *data, size_t bytes) {
    (void)data;
    (void)bytes;
}

void ranks_post(const rank_message *message) {
    (void)message;
}

void ranks_wait(void) {
}
