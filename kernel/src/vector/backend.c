/* A vector back end. The build compiles this file once for each width, with LANES and BACKEND. */
#include "collide.h"
#include "steady/sweep.h"
#include "transport.h"

const sl_backend BACKEND = {.lanes = LANES,
                            .fill_ghosts = fill_ghosts,
                            .transport = transport,
                            .sum = sum,
                            .relax = relax,
                            .sweep = sweep};
