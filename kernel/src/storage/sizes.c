#include "sizes.h"

#include <math.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum {
    HUGE_PAGE = 2 << 20,
    UPDATES_PER_THREAD = 40000 /* on less work, waking a thread costs more than it saves */
};

void *sl_allocate(size_t bytes) {
    const size_t alignment = bytes >= HUGE_PAGE ? HUGE_PAGE : SL_CACHE_LINE;
    void *memory;
    if (posix_memalign(&memory, alignment, bytes + SL_CACHE_LINE) != 0)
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

int sl_pack_count(const esbgk_config *config) {
    const int quadrant = config->velocity.points[ESBGK_X] * config->velocity.points[ESBGK_Y] / 4;
    const int lanes = sl_backend_for(config)->lanes;
    return 4 * ((quadrant + lanes - 1) / lanes);
}

/* An odd number of cache lines, lest the planes of a cell all fall into the same cache sets. */
size_t sl_plane_stride(const esbgk_config *config) {
    const size_t line = SL_CACHE_LINE / sizeof(double);
    const size_t doubles = (size_t)sl_extent(esbgk_stored_box(config, config->part), ESBGK_X) *
                           (size_t)sl_backend_for(config)->lanes;
    return doubles < 2 * line ? doubles : (((doubles + line - 1) / line) | 1) * line;
}

double sl_level_bytes(const esbgk_config *config) {
    return (double)(sl_plane_stride(config) * sizeof(double)) * sl_pack_count(config) *
           sl_distributions(config) * sl_extent(esbgk_stored_box(config, config->part), ESBGK_Y);
}

static double cell_bytes(const esbgk_config *config) {
    return (double)sizeof(double) * sl_backend_for(config)->lanes * sl_pack_count(config) *
           sl_distributions(config);
}

/* The most that a thread needs: the rows of one plane in transport and sweeps, the cells next to
 * an edge, or the Gaussians of a batch. */
double sl_scratch_bytes(const esbgk_config *config) {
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

int sl_thread_count(const esbgk_config *config) {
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
           sl_thread_count(config) * sl_scratch_bytes(config) +
           (double)sizeof(double) * sl_extent(config->part, 0) * sl_extent(config->part, 1);
}
