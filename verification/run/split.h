/* A domain cut into one box of cells for each rank. With a single part, nothing here touches MPI,
 * so that any thread of any rank may run a case by itself. */
#ifndef RUN_SPLIT_H
#define RUN_SPLIT_H

#include "run/ranks.h"

typedef struct {
    int index, count; /* this rank's part, and how many there are */
    esbgk_box *parts;
    const rank_group *ranks; /* with the same index and count; not read if that is one */
} domain_split;

size_t box_cells(esbgk_box box); /* zero if empty */
esbgk_box box_overlap(esbgk_box a, esbgk_box b);
size_t box_gas_cells(const esbgk_config *config, esbgk_box box);

/* Fills split->parts, for split->count of them, with about equal numbers of gas cells. */
esbgk_status split_domain(domain_split *split, const esbgk_config *config, esbgk_error *error);
void split_free(domain_split *split);

/* As in ranks.h, over the parts. */
esbgk_status split_agree(const domain_split *split, esbgk_status status, esbgk_error *error);
void split_sum(const domain_split *split, double *values, int count);
void split_broadcast(const domain_split *split, void *data, size_t bytes);

typedef enum { TO_FIRST_RANK, FROM_FIRST_RANK } split_direction;

/* Moves bytes between the part `owner` and the first rank. Other ranks ignore the call. */
void split_move(const domain_split *split, split_direction direction, int owner, void *data,
                size_t bytes);

/* Copies between a solver and `data`, for cells that the solver owns. */
typedef void split_visit(void *context, esbgk_box cells, void *data);

/* Collective. Moves a piece of one row between its owners and the first rank. `data` has room for
 * the piece on every rank. */
void split_move_row(const domain_split *split, split_direction direction, esbgk_box piece,
                    size_t cell_bytes, void *data, split_visit *visit, void *context);

#endif
