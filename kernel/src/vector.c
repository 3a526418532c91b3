/* A vector back end. The build compiles this file once for each width, with LANES and BACKEND. */
#include "lanes/collide.h"
#include "lanes/sweep.h"
#include "lanes/transport.h"

const sl_backend BACKEND = {.lanes = LANES,
                            .fill_ghosts = fill_ghosts,
                            .transport = transport,
                            .sum = sum,
                            .relax = relax,
                            .sweep = sweep};
