/* Creates and destroys a solver. */
#include "solver.h"

#include <stdlib.h>

enum { RUN_LENGTH = 64 };

/* The owned cells that no other part stores as halo. */
static esbgk_box core_of(const esbgk_config *config) {
    esbgk_box core = config->part;
    for (int axis = 0; axis < 2; axis++)
        if (sl_extent(core, axis) < config->cells[axis]) {
            core.min[axis] += sl_halo_depth(config, axis);
            core.max[axis] -= sl_halo_depth(config, axis);
        }
    return core;
}

static void add_runs(esbgk_solver *solver, const sl_span *span, int from, int to) {
    to = sl_min(to, span->end);
    for (int begin = sl_max(from, span->begin); begin < to; begin += RUN_LENGTH)
        solver->runs[solver->run_count++] =
            (sl_run){span->line, begin, sl_min(begin + RUN_LENGTH, to)};
}

static void list_runs(esbgk_solver *solver, bool rim) {
    const esbgk_box part = solver->config.part, core = core_of(&solver->config);
    for (int n = 0; n < solver->grid.span_count[ESBGK_X]; n++) {
        const sl_span *span = &solver->grid.spans[ESBGK_X][n];
        if (span->line < part.min[ESBGK_Y] || span->line >= part.max[ESBGK_Y])
            continue;
        const bool has_core = sl_holds(core, core.min[ESBGK_X], span->line);
        const int from = has_core ? core.min[ESBGK_X] : part.max[ESBGK_X];
        const int to = has_core ? core.max[ESBGK_X] : part.max[ESBGK_X];
        add_runs(solver, span, rim ? part.min[ESBGK_X] : from, rim ? from : to);
        if (rim)
            add_runs(solver, span, to, part.max[ESBGK_X]);
    }
}

bool sl_make_geometry(esbgk_solver *solver) {
    sl_grid *grid = &solver->grid;
    solver->backend->release(solver);
    solver->run_count = 0;
    if (!sl_find_spans(grid))
        return false;
    const size_t cells = sl_cell_count(grid->window);
    free(solver->runs);
    solver->runs =
        calloc(cells / RUN_LENGTH + 3 * (size_t)grid->span_count[ESBGK_X] + 1, sizeof(sl_run));
    if (!solver->runs)
        return false;
    list_runs(solver, true);
    solver->rim_count = solver->run_count;
    list_runs(solver, false);
    return solver->backend->prepare(solver);
}

static void make_grid(esbgk_solver *solver, const sl_envelope *envelope) {
    const esbgk_config *config = &solver->config;
    const esbgk_velocity_grid *velocity = &config->velocity;
    sl_grid *grid = &solver->grid;
    grid->config = config;
    grid->equation = sl_equation_of(config->model, &config->gas);
    grid->nodes = velocity->points[ESBGK_X] * velocity->points[ESBGK_Y];
    grid->distributions = SL_F3 + grid->equation.modes.count;
    grid->window = esbgk_stored_box(config, config->part);
    grid->vacuum = sl_vacuum_density(envelope);
    grid->coldest = config->gas.gas_constant * envelope->temperature[0];
    for (int axis = 0; axis < 2; axis++)
        sl_make_quadrature(velocity->rule, velocity->points[axis], velocity->max[axis],
                           &grid->axis[axis]);
    const sl_linear_equation linear =
        sl_linearise(&grid->equation, envelope->density[1],
                     (envelope->temperature[0] + envelope->temperature[1]) / 2);
    for (int k = 0; k < grid->equation.unknowns; k++)
        grid->decay[k] = linear.decay[k][k] > 0 ? linear.decay[k][k] : 0;
}

static bool make_storage(esbgk_solver *solver) {
    const esbgk_config *config = &solver->config;
    const sl_grid *grid = &solver->grid;
    if (esbgk_memory_need(config) > 1e15) /* sizes below would overflow */
        return false;
    const sl_layout *layout = &solver->layout;
    solver->layout = sl_layout_for(config);
    for (int level = 0; level < sl_level_count(solver); level++) {
        solver->level[level] = sl_allocate(layout->level_size * sizeof(double));
        if (!solver->level[level])
            return false;
    }
    const size_t scratch = (size_t)solver->backend->scratch_need(config, layout);
    solver->scratch_size = (scratch / SL_CACHE_LINE + 2) * SL_CACHE_LINE;
    solver->scratch = sl_allocate(solver->scratch_size * (size_t)config->threads);
    const size_t cells = sl_cell_count(grid->window);
    solver->repaired = calloc(cells, sizeof(bool));
    solver->keep = calloc(cells, sizeof(double));
    solver->place = calloc((size_t)grid->nodes, sizeof(size_t));
    for (int piece = 0; solver->place && piece < layout->pieces; piece++)
        for (int lane = 0, node[2]; lane < layout->width; lane++)
            if (sl_piece_node(layout, piece, lane, node))
                solver->place[node[ESBGK_X] * layout->points[ESBGK_Y] + node[ESBGK_Y]] =
                    sl_piece_offset(layout, piece) + (size_t)lane;
    return solver->scratch && solver->keep && solver->repaired && solver->place;
}

static bool make_solver(esbgk_solver *solver, const sl_envelope *envelope) {
    esbgk_config *config = &solver->config;
    config->threads = sl_thread_count(config);
    solver->progress.levels = 1;
    solver->backend = sl_backend_for(config);
    solver->solids = calloc((size_t)config->solid_count + 1, sizeof(esbgk_solid));
    if (!solver->solids)
        return false;
    for (int i = 0; i < config->solid_count; i++)
        solver->solids[i] = config->solids[i];
    config->solids = solver->solids;
    make_grid(solver, envelope);
    return make_storage(solver) && sl_make_geometry(solver);
}

static esbgk_status start(esbgk_solver *solver, const sl_envelope *envelope, esbgk_error *error) {
    const esbgk_config *config = &solver->config;
    const bool split = sl_extent(config->part, ESBGK_X) < config->cells[ESBGK_X] ||
                       sl_extent(config->part, ESBGK_Y) < config->cells[ESBGK_Y];
    if (split && !config->exchange)
        return esbgk_fail(error, ESBGK_BAD_INPUT, NULL, "a part of a domain needs an exchange");
    solver->envelope = *envelope;
    esbgk_status status = ESBGK_OK;
    if (!make_solver(solver, envelope))
        status = esbgk_fail(error, ESBGK_NO_MEMORY, NULL, "no memory for a solver of %.3g GB",
                            esbgk_memory_need(config) / 1e9);
    if (status == ESBGK_OK)
        status = sl_set_faces(solver, error);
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
    sl_envelope envelope;
    esbgk_status status = sl_resolve(&created->config, &envelope, NULL, NULL, error);
    if (status == ESBGK_OK)
        status = start(created, &envelope, error);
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
    if (solver->backend)
        solver->backend->release(solver);
    sl_free_spans(&solver->grid);
    for (int level = 0; level < ESBGK_MAX_LEVELS; level++)
        free(solver->level[level]);
    free(solver->place);
    free(solver->keep);
    free(solver->repaired);
    free(solver->runs);
    free(solver->scratch);
    free(solver->solids);
    free(solver);
}

const esbgk_config *esbgk_get_config(const esbgk_solver *solver) {
    return &solver->config;
}

esbgk_axis esbgk_velocity_axis(const esbgk_solver *solver, int axis) {
    const sl_quadrature *grid = &solver->grid.axis[axis];
    return (esbgk_axis){grid->count, grid->node, grid->weight};
}
