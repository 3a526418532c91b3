/* While a batch of cells collides, it asks the memory for the next: plane by plane, which is the
 * order of addresses, and at an even pace, since the processor drops a burst of requests. Four
 * loops pass over the tiles of each cell, and each pass asks for half a block for every tile. */
#ifndef SL_LOOK_AHEAD_H
#define SL_LOOK_AHEAD_H

#include "pack.h"

enum { SUMS_PASS, SAMPLE_PASS, MOMENTS_PASS, UPDATE_PASS };

typedef struct {
    const pack *batch;            /* the next one, in the first plane */
    ptrdiff_t stride, half_block; /* in packs */
    unsigned asked;               /* half blocks, counted through all planes */
} look_ahead;

/* For a cell that has this place in its batch. */
static inline look_ahead look_ahead_of(const sl_layout *layout, const double *cell, size_t stride,
                                       int place, int pass) {
    return (look_ahead){packs_of(cell + (LANES - place) * layout->block),
                        (ptrdiff_t)(stride / LANES), layout->distributions,
                        (unsigned)((pass * LANES + place) * layout->planes / 2)};
}

/* `packs` is the half block's size, or else a constant near it. */
SPECIALISED void ask_ahead(look_ahead *ahead, const int packs) {
    const unsigned n = ahead->asked++;
    prefetch(ahead->batch + n / (2 * LANES) * ahead->stride + n % (2 * LANES) * ahead->half_block,
             packs);
}

#endif
