/* Creates and destroys a solver. */
#include "solver.h"

#include <math.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum {
    CACHE_LINE = 64,
    HUGE_PAGE = 2 << 20,
    UPDATES_PER_THREAD = 40000 /* on less work, waking a thread costs more than it saves */
};

void *sl_allocate(size_t bytes) {
    const size_t alignment = bytes >= HUGE_PAGE ? HUGE_PAGE : CACHE_LINE;
    void *memory;
    if (posix_memalign(&memory, alignment, bytes + CACHE_LINE) != 0)
        return NULL;
#ifdef MADV_HUGEPAGE
    if (alignment == HUGE_PAGE) /* a cell's planes lie far apart, on too many small pages */
        madvise(memory, bytes / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
#endif
    return memset(memory, 0, bytes);
}

static const sl_backend *available_backend(esbgk_backend choice) {
    const bool fastest = choice == ESBGK_FASTEST;
#ifdef __x86_64__
    if ((fastest || choice == ESBGK_VECTOR_512) && __builtin_cpu_supports("avx512f"))
        return &sl_vector_512;
    if ((fastest || choice == ESBGK_VECTOR_256) && __builtin_cpu_supports("avx2") &&
        __builtin_cpu_supports("fma"))
        return &sl_vector_256;
#endif
    if (fastest || choice == ESBGK_VECTOR_128)
        return &sl_vector_128;
    return choice == ESBGK_PLAIN ? &sl_plain : NULL;
}

bool esbgk_backend_available(esbgk_backend backend) {
    return available_backend(backend) != NULL;
}

const sl_backend *sl_backend_for(const esbgk_config *config) {
    return config->limiter && config->order == 2 ? &sl_plain : available_backend(config->backend);
}

static int pack_count(const esbgk_config *config) {
    const int quadrant = config->velocity.points[ESBGK_X] * config->velocity.points[ESBGK_Y] / 4;
    const int lanes = sl_backend_for(config)->lanes;
    return 4 * ((quadrant + lanes - 1) / lanes);
}

/* An odd number of cache lines, lest the planes of a cell all fall into the same cache sets. */
static size_t plane_stride(const esbgk_config *config) {
    const size_t line = CACHE_LINE / sizeof(double);
    const size_t doubles = (size_t)sl_extent(esbgk_stored_box(config, config->part), ESBGK_X) *
                           (size_t)sl_backend_for(config)->lanes;
    return doubles < 2 * line ? doubles : (((doubles + line - 1) / line) | 1) * line;
}

double sl_level_bytes(const esbgk_config *config) {
    return (double)(plane_stride(config) * sizeof(double)) * pack_count(config) *
           sl_distributions(config) * sl_extent(esbgk_stored_box(config, config->part), ESBGK_Y);
}

static double cell_bytes(const esbgk_config *config) {
    return (double)sizeof(double) * sl_backend_for(config)->lanes * pack_count(config) *
           sl_distributions(config);
}

/* The most that a thread needs: the rows of one plane in transport and sweeps, the cells next to
 * an edge, or the Gaussians of a batch. */
static double scratch_bytes(const esbgk_config *config) {
    const esbgk_box stored = esbgk_stored_box(config, config->part);
    const int lanes = sl_backend_for(config)->lanes;
    const int depth = sl_reach(config, ESBGK_Y, config->order);
    const bool has_edges = !sl_is_periodic(config, ESBGK_Y) || config->solid_count > 0;
    const double width = sl_extent(stored, ESBGK_X), height = sl_extent(stored, ESBGK_Y);
    /* Each solid can cut a column in two, wherever it moves. */
    const double sums =
        (depth + 2) * (2 * width * (1 + fmin(config->solid_count, height / 2)) + 3) + width;
    const double packs = lanes == 1 ? (2 * height + 3) * width : sums + 2 * width;
    const int lines = has_edges ? sl_min(SL_EDGE_LINES, sl_extent(stored, ESBGK_X)) : 0;
    return packs * lanes * (double)sizeof(double) +
           (2.0 * depth * lines + 2 + SL_BATCH) * cell_bytes(config);
}

static int thread_count(const esbgk_config *config) {
    if (config->threads > 0)
        return config->threads;
    const double updates = (double)sl_extent(config->part, 0) * sl_extent(config->part, 1) *
                           config->velocity.points[0] * config->velocity.points[1];
    const int most = omp_in_parallel() ? 1 : omp_get_max_threads();
    return updates >= (double)most * UPDATES_PER_THREAD
               ? most
               : sl_max(1, (int)(updates / UPDATES_PER_THREAD));
}

/* An upper bound on the boundary faces across an axis. */
static double face_estimate(const esbgk_config *config, int axis) {
    const esbgk_box stored = esbgk_stored_box(config, config->part);
    const int across = sl_extent(stored, 1 - axis);
    double faces = 0;
    if (!sl_is_periodic(config, axis))
        faces = across * ((stored.min[axis] == 0) + (stored.max[axis] == config->cells[axis]));
    for (int i = 0; i < config->solid_count; i++)
        faces +=
            2 * sl_min(across, sl_extent(esbgk_solid_box(config, &config->solids[i]), 1 - axis));
    return faces;
}

double esbgk_memory_need(const esbgk_config *config) {
    double extra_cells = 2 * sl_boundary_count(config);
    for (int axis = 0; axis < 2; axis++)
        for (int steps = 1; steps <= config->order; steps++)
            extra_cells += face_estimate(config, axis) * sl_reach(config, axis, steps);
    return config->order * sl_level_bytes(config) + extra_cells * cell_bytes(config) +
           thread_count(config) * scratch_bytes(config) +
           (double)sizeof(double) * sl_extent(config->part, 0) * sl_extent(config->part, 1);
}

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
    solver->plane_stride = plane_stride(config);
    solver->row_stride = solver->plane_stride * (size_t)solver->planes;
    solver->level_size = solver->row_stride * (size_t)sl_extent(solver->stored, ESBGK_Y);
    for (int level = 0; level < config->order; level++) {
        solver->level[level] = sl_allocate(solver->level_size * sizeof(double));
        if (!solver->level[level])
            return false;
    }
    solver->scratch_size = ((size_t)scratch_bytes(config) / CACHE_LINE + 2) * CACHE_LINE;
    solver->scratch = sl_allocate(solver->scratch_size * (size_t)config->threads);
    solver->keep = calloc((size_t)sl_extent(config->part, 0) * (size_t)sl_extent(config->part, 1),
                          sizeof(double));
    solver->emission = sl_allocate(2 * (size_t)sl_boundary_count(config) * sl_packed_size(solver) *
                                   sizeof(double));
    return solver->scratch && solver->keep && solver->emission;
}

static bool make_solver(esbgk_solver *solver) {
    esbgk_config *config = &solver->config;
    config->threads = thread_count(config);
    solver->backend = sl_backend_for(config);
    solver->distributions = sl_distributions(config);
    solver->packs = pack_count(config);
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
    for (int i = 0; i < SL_FEET; i++) {
        free(solver->feet[i].stencil[ESBGK_X]);
        free(solver->feet[i].stencil[ESBGK_Y]);
        free(solver->feet[i].numbers);
    }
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
