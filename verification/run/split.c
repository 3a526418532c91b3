#include "run/split.h"

#include "reports/system.h"

#include <math.h>
#include <stdlib.h>

size_t box_cells(esbgk_box box) {
    if (box.max[0] <= box.min[0] || box.max[1] <= box.min[1])
        return 0;
    return (size_t)(box.max[0] - box.min[0]) * (size_t)(box.max[1] - box.min[1]);
}

esbgk_box box_overlap(esbgk_box a, esbgk_box b) {
    for (int axis = 0; axis < 2; axis++) {
        a.min[axis] = a.min[axis] > b.min[axis] ? a.min[axis] : b.min[axis];
        a.max[axis] = a.max[axis] < b.max[axis] ? a.max[axis] : b.max[axis];
    }
    return a;
}

static esbgk_box with_range(esbgk_box box, int axis, int min, int max) {
    box.min[axis] = min;
    box.max[axis] = max;
    return box;
}

/* Solids may overlap, so each is cut out in turn and the four boxes around it go on to the next. */
static size_t gas_cells_from(const esbgk_config *config, esbgk_box box, int solid) {
    for (; solid < config->solid_count && box_cells(box) > 0; solid++) {
        esbgk_box hole = box_overlap(box, esbgk_solid_box(config, &config->solids[solid]));
        if (box_cells(hole) == 0)
            continue;
        size_t count = 0;
        for (int axis = 0; axis < 2; axis++) {
            esbgk_box before = with_range(box, axis, box.min[axis], hole.min[axis]);
            esbgk_box after = with_range(box, axis, hole.max[axis], box.max[axis]);
            count += gas_cells_from(config, before, solid + 1);
            count += gas_cells_from(config, after, solid + 1);
            box = with_range(box, axis, hole.min[axis], hole.max[axis]);
        }
        return count;
    }
    return box_cells(box);
}

size_t box_gas_cells(const esbgk_config *config, esbgk_box box) {
    return gas_cells_from(config, box, 0);
}

/* The face across `axis` that best shares the gas between `below` of `count` parts and the rest,
 * leaving each at least a cell. Zero if there is none. */
static int best_cut(const esbgk_config *config, esbgk_box box, int axis, int below, int count) {
    double excess = -(double)box_gas_cells(config, box) * below / count, least = INFINITY;
    int best = 0;
    for (int cut = box.min[axis] + 1; cut < box.max[axis]; cut++) {
        excess += (double)box_gas_cells(config, with_range(box, axis, cut - 1, cut));
        size_t cells = box_cells(with_range(box, axis, box.min[axis], cut));
        bool fits = cells >= (size_t)below && box_cells(box) - cells >= (size_t)(count - below);
        if (fits && fabs(excess) < least) {
            least = fabs(excess);
            best = cut;
        }
    }
    return best;
}

/* Recursive coordinate bisection. Cutting the longer side keeps the halos short. */
static bool bisect(const esbgk_config *config, esbgk_box box, esbgk_box *parts, int count) {
    parts[0] = box;
    if (count == 1)
        return true;
    int axis = box.max[1] - box.min[1] > box.max[0] - box.min[0], below = count / 2;
    int cut = best_cut(config, box, axis, below, count);
    return cut > 0 && bisect(config, with_range(box, axis, box.min[axis], cut), parts, below) &&
           bisect(config, with_range(box, axis, cut, box.max[axis]), parts + below, count - below);
}

esbgk_status split_domain(domain_split *split, const esbgk_config *config, esbgk_error *error) {
    split->parts = report_allocate((size_t)split->count, sizeof(esbgk_box));
    esbgk_box all = {.max = {config->cells[0], config->cells[1]}};
    if (bisect(config, all, split->parts, split->count))
        return ESBGK_OK;
    return esbgk_fail(error, ESBGK_BAD_INPUT, NULL,
                      "%d ranks are too many for %d x %d cells; use fewer", split->count,
                      config->cells[0], config->cells[1]);
}

void split_free(domain_split *split) {
    free(split->parts);
    split->parts = NULL;
}

esbgk_status split_agree(const domain_split *split, esbgk_status status, esbgk_error *error) {
    return split->count > 1 ? group_agree(split->ranks, status, error) : status;
}

void split_sum(const domain_split *split, double *values, int count) {
    if (split->count > 1)
        group_sum(split->ranks, values, count);
}

void split_broadcast(const domain_split *split, void *data, size_t bytes) {
    if (split->count > 1)
        group_broadcast(split->ranks, data, bytes);
}

void split_move(const domain_split *split, split_direction direction, int owner, void *data,
                size_t bytes) {
    bool first = split->index == 0;
    if (owner == 0 || !(first || split->index == owner))
        return;
    split->ranks->post(split->ranks->context,
                       &(rank_message){.peer = first ? owner : 0,
                                       .outgoing = first == (direction == FROM_FIRST_RANK),
                                       .data = data,
                                       .bytes = bytes});
    split->ranks->wait(split->ranks->context);
}

void split_move_row(const domain_split *split, split_direction direction, esbgk_box piece,
                    size_t cell_bytes, void *data, split_visit *visit, void *context) {
    for (int owner = 0; owner < split->count; owner++) {
        esbgk_box cells = box_overlap(piece, split->parts[owner]);
        if (box_cells(cells) == 0)
            continue;
        char *start = (char *)data + (size_t)(cells.min[0] - piece.min[0]) * cell_bytes;
        if (owner == split->index && direction == TO_FIRST_RANK)
            visit(context, cells, start);
        split_move(split, direction, owner, start, box_cells(cells) * cell_bytes);
        if (owner == split->index && direction == FROM_FIRST_RANK)
            visit(context, cells, start);
    }
}
