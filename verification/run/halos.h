/* Moves the kernel's halos and sums between the ranks of a split domain. */
#ifndef RUN_HALOS_H
#define RUN_HALOS_H

#include "run/split.h"

typedef struct {
    esbgk_box cells; /* as this rank indexes them */
    rank_message message;
} halo_block;

typedef struct {
    esbgk_exchange exchange; /* for esbgk_config; it points back at this struct */
    const rank_group *ranks;
    halo_block *blocks;
    int count;
    size_t bytes; /* of all messages, in and out */
} halo_exchange;

/* Works out the messages of one exchange. It allocates no buffers yet. */
void halos_plan(halo_exchange *halos, const domain_split *split, const esbgk_config *config);
esbgk_status halos_allocate(halo_exchange *halos, esbgk_error *error);
void halos_free(halo_exchange *halos); /* takes a zeroed one */

#endif
