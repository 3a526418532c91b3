#include "run/halos.h"

#include "reports/system.h"

#include <limits.h>
#include <stdlib.h>

static void start_halos(void *context, esbgk_solver *solver, int level) {
    const halo_exchange *halos = context;
    for (int k = 0; k < halos->count; k++) {
        const halo_block *block = &halos->blocks[k];
        if (block->message.outgoing)
            esbgk_read_cells(solver, level, block->cells, block->message.data);
        halos->ranks->post(halos->ranks->context, &block->message);
    }
}

static void finish_halos(void *context, esbgk_solver *solver, int level) {
    const halo_exchange *halos = context;
    halos->ranks->wait(halos->ranks->context);
    for (int k = 0; k < halos->count; k++)
        if (!halos->blocks[k].message.outgoing)
            esbgk_write_cells(solver, level, halos->blocks[k].cells, halos->blocks[k].message.data);
}

static void sum(void *context, double *values, int count) {
    const halo_exchange *halos = context;
    group_sum(halos->ranks, values, count);
}

static esbgk_box shifted(const esbgk_config *config, esbgk_box box, int laps_x, int laps_y) {
    int x = laps_x * config->cells[0], y = laps_y * config->cells[1];
    return (esbgk_box){{box.min[0] + x, box.min[1] + y}, {box.max[0] + x, box.max[1] + y}};
}

/* How often a halo may wrap around an axis. */
static int most_laps(const esbgk_config *config, esbgk_box stored, int axis) {
    if (config->boundary[axis == ESBGK_X ? ESBGK_LEFT : ESBGK_BOTTOM].type != ESBGK_PERIODIC)
        return 0;
    return (stored.max[axis] - stored.min[axis]) / config->cells[axis] + 1;
}

/* The solver itself wraps its cells around an axis that its part spans. */
static bool solver_fills(const esbgk_config *config, esbgk_box part, int laps_x, int laps_y) {
    return (laps_x == 0 || part.max[0] - part.min[0] == config->cells[0]) &&
           (laps_y == 0 || part.max[1] - part.min[1] == config->cells[1]);
}

static void add_block(halo_exchange *halos, const esbgk_config *config, esbgk_box cells, int peer,
                      bool outgoing) {
    size_t distributions = 2 + (size_t)esbgk_mode_count(config->model, &config->gas);
    size_t bytes = box_cells(cells) * distributions * sizeof(double) *
                   (size_t)config->velocity.points[0] * (size_t)config->velocity.points[1];
    halos->blocks = report_resize(halos->blocks, (size_t)halos->count + 1, sizeof(halo_block));
    halos->blocks[halos->count++] = (halo_block){cells, {peer, outgoing, NULL, bytes}};
    halos->bytes += bytes;
}

/* One block for each periodic image of the sender's part that the receiver stores. Both ends list
 * them in the same order, which is what pairs the messages. */
static void plan_blocks(halo_exchange *halos, const domain_split *split, const esbgk_config *config,
                        int peer, bool outgoing) {
    esbgk_box sender = split->parts[outgoing ? split->index : peer];
    esbgk_box stored = esbgk_stored_box(config, split->parts[outgoing ? peer : split->index]);
    int most_x = most_laps(config, stored, ESBGK_X), most_y = most_laps(config, stored, ESBGK_Y);
    for (int y = -most_y; y <= most_y; y++)
        for (int x = -most_x; x <= most_x; x++) {
            esbgk_box cells = box_overlap(stored, shifted(config, sender, x, y));
            if (box_cells(cells) > 0 &&
                !(peer == split->index && solver_fills(config, sender, x, y)))
                add_block(halos, config, outgoing ? shifted(config, cells, -x, -y) : cells, peer,
                          outgoing);
        }
}

void halos_plan(halo_exchange *halos, const domain_split *split, const esbgk_config *config) {
    *halos =
        (halo_exchange){.exchange = {halos, start_halos, finish_halos, sum}, .ranks = split->ranks};
    /* Receives come first, so that arriving data finds its buffer. */
    for (int peer = 0; peer < split->count; peer++)
        plan_blocks(halos, split, config, peer, false);
    for (int peer = 0; peer < split->count; peer++)
        plan_blocks(halos, split, config, peer, true);
}

esbgk_status halos_allocate(halo_exchange *halos, esbgk_error *error) {
    for (int k = 0; k < halos->count; k++) {
        rank_message *message = &halos->blocks[k].message;
        if (message->bytes > INT_MAX)
            return esbgk_fail(error, ESBGK_BAD_INPUT, NULL,
                              "a halo of %zu bytes is too large for one message; use more ranks or "
                              "a lower CFL number",
                              message->bytes);
        message->data = malloc(message->bytes);
        if (!message->data)
            return esbgk_fail(error, ESBGK_NO_MEMORY, NULL, "no memory for a halo of %zu bytes",
                              message->bytes);
    }
    return ESBGK_OK;
}

void halos_free(halo_exchange *halos) {
    for (int k = 0; k < halos->count; k++)
        free(halos->blocks[k].message.data);
    free(halos->blocks);
    *halos = (halo_exchange){0};
}
