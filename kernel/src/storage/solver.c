/* Creates and destroys a solver. */
#include "boundary.h"
#include "parallel.h"
#include "setup/setup.h"
#include "sizes.h"

#include <stdlib.h>

/* Within a quadrant the nodes run by |v_x|, then |v_y|. Spare lanes repeat the last one. */
static void pack_velocities(esbgk_solver *solver) {
    const int half_x = solver->axis[ESBGK_X].count / 2, half_y = solver->axis[ESBGK_Y].count / 2;
    const int lanes = solver->backend->lanes, quadrant = solver->packs / 4 * lanes;
    for (int slot = 0; slot < solver->packs * lanes; slot++) {
        const int node = sl_min(slot % quadrant, half_x * half_y - 1);
        const int a = node / half_y, b = node % half_y;
        const int x = sl_direction(solver, slot / lanes, ESBGK_X) > 0 ? half_x + a : half_x - 1 - a;
        const int y = sl_direction(solver, slot / lanes, ESBGK_Y) > 0 ? half_y + b : half_y - 1 - b;
        solver->velocity[ESBGK_X][slot] = solver->axis[ESBGK_X].node[x];
        solver->velocity[ESBGK_Y][slot] = solver->axis[ESBGK_Y].node[y];
        if (node == slot % quadrant) {
            solver->weight[slot] =
                solver->axis[ESBGK_X].weight[x] * solver->axis[ESBGK_Y].weight[y];
            solver->slot[x * 2 * half_y + y] = slot;
        }
    }
}

static bool make_velocities(esbgk_solver *solver) {
    const esbgk_velocity_grid *grid = &solver->config.velocity;
    const size_t slots = (size_t)solver->packs * (size_t)solver->backend->lanes;
    for (int axis = 0; axis < 2; axis++) {
        sl_make_quadrature(grid->rule, grid->points[axis], grid->max[axis], &solver->axis[axis]);
        solver->velocity[axis] = sl_allocate(slots * sizeof(double));
    }
    solver->weight = sl_allocate(slots * sizeof(double));
    solver->slot = calloc(slots, sizeof(int));
    if (!solver->velocity[0] || !solver->velocity[1] || !solver->weight || !solver->slot)
        return false;
    pack_velocities(solver);
    return true;
}

static bool make_storage(esbgk_solver *solver) {
    const esbgk_config *config = &solver->config;
    if (esbgk_memory_need(config) > 1e15) /* sizes below would overflow */
        return false;
    solver->stored = esbgk_stored_box(config, config->part);
    solver->plane_stride = sl_plane_stride(config);
    solver->row_stride = solver->plane_stride * (size_t)solver->planes;
    solver->level_size = solver->row_stride * (size_t)sl_extent(solver->stored, ESBGK_Y);
    for (int level = 0; level < config->order; level++) {
        solver->level[level] = sl_allocate(solver->level_size * sizeof(double));
        if (!solver->level[level])
            return false;
    }
    solver->scratch_size = ((size_t)sl_scratch_bytes(config) / SL_CACHE_LINE + 2) * SL_CACHE_LINE;
    solver->scratch = sl_allocate(solver->scratch_size * (size_t)config->threads);
    solver->keep = calloc((size_t)sl_extent(config->part, 0) * (size_t)sl_extent(config->part, 1),
                          sizeof(double));
    solver->emission = sl_allocate(2 * (size_t)sl_boundary_count(config) * sl_packed_size(solver) *
                                   sizeof(double));
    return solver->scratch && solver->keep && solver->emission;
}

static bool make_solver(esbgk_solver *solver) {
    esbgk_config *config = &solver->config;
    config->threads = sl_thread_count(config);
    solver->backend = sl_backend_for(config);
    solver->distributions = sl_distributions(config);
    solver->packs = sl_pack_count(config);
    solver->planes = solver->packs * solver->distributions;
    solver->solids = calloc((size_t)config->solid_count + 1, sizeof(esbgk_solid));
    if (!solver->solids)
        return false;
    for (int i = 0; i < config->solid_count; i++)
        solver->solids[i] = config->solids[i];
    config->solids = solver->solids;
    return make_storage(solver) && make_velocities(solver) && sl_make_feet(solver) &&
           sl_make_geometry(solver);
}

static esbgk_status start(esbgk_solver *solver, esbgk_error *error) {
    const esbgk_config *config = &solver->config;
    const bool split = sl_extent(config->part, ESBGK_X) < config->cells[ESBGK_X] ||
                       sl_extent(config->part, ESBGK_Y) < config->cells[ESBGK_Y];
    if (split && !config->exchange)
        return esbgk_fail(error, ESBGK_BAD_INPUT, NULL, "a part of a domain needs an exchange");
    esbgk_status status = ESBGK_OK;
    if (!make_solver(solver))
        status = esbgk_fail(error, ESBGK_NO_MEMORY, NULL, "no memory for a solver of %.3g GB",
                            esbgk_memory_need(config) / 1e9);
    if (status == ESBGK_OK)
        status = sl_make_emission(solver, error);
    if (status == ESBGK_OK)
        status = sl_set_initial_state(solver, error);
    return sl_agree(solver, status, error);
}

esbgk_status esbgk_create(const esbgk_config *config, esbgk_solver **solver, esbgk_error *error) {
    *solver = NULL;
    esbgk_solver *created = calloc(1, sizeof *created);
    if (!created)
        return esbgk_fail(error, ESBGK_NO_MEMORY, NULL, "no memory for a solver");
    created->config = *config;
    esbgk_status status = esbgk_resolve(&created->config, NULL, NULL, error);
    if (status == ESBGK_OK)
        status = start(created, error);
    if (status != ESBGK_OK) {
        esbgk_destroy(created);
        return status;
    }
    esbgk_restart(created, NULL);
    *solver = created;
    return ESBGK_OK;
}

void esbgk_destroy(esbgk_solver *solver) {
    if (!solver)
        return;
    sl_free_geometry(solver);
    sl_free_feet(solver);
    for (int i = 0; i < 2; i++) {
        free(solver->level[i]);
        free(solver->velocity[i]);
    }
    free(solver->weight);
    free(solver->slot);
    free(solver->keep);
    free(solver->emission);
    free(solver->scratch);
    free(solver->solids);
    free(solver);
}

const esbgk_config *esbgk_get_config(const esbgk_solver *solver) {
    return &solver->config;
}

esbgk_axis esbgk_velocity_axis(const esbgk_solver *solver, int axis) {
    const sl_quadrature *grid = &solver->axis[axis];
    return (esbgk_axis){grid->count, grid->node, grid->weight};
}
