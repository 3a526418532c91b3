/* A build without MPI: one rank, which has nobody to talk to. */
#include "run/ranks.h"

extern char **environ;

bool ranks_built_in(void) {
    return false;
}

esbgk_status ranks_start(esbgk_error *error) {
    if (ranks_launched(environ) == 1)
        return ESBGK_OK;
    return esbgk_fail(error, ESBGK_BAD_INPUT, NULL,
                      "started on %d ranks, but built without MPI; install Open MPI and rebuild",
                      ranks_launched(environ));
}

void ranks_stop(void) {
}

const rank_group *ranks_world(void) {
    static const rank_group alone = {.count = 1};
    return &alone;
}
