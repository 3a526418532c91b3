/* The back end, the threads and the memory that a resolved configuration gets. */
#include "solver.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum {
    HUGE_PAGE = 2 << 20,
    UPDATES_PER_THREAD = 40000 /* on less work, waking a thread costs more than it saves */
};

/* The widest vectors are not the fastest if they leave this many more lanes spare. */
#define MOST_PADDING 1.15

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

static sl_layout layout_on(const esbgk_config *config, const sl_backend *backend) {
    const esbgk_box window = esbgk_stored_box(config, config->part);
    return sl_layout_of(config->velocity.points,
                        SL_F3 + esbgk_mode_count(config->model, &config->gas), backend->tile,
                        sl_cell_count(window));
}

const sl_backend *sl_backend_for(const esbgk_config *config) {
    if (config->backend == ESBGK_PLAIN || !sl_has_fast_rules(config))
        return &sl_plain;
#ifdef __x86_64__
    const bool fastest = config->backend == ESBGK_FASTEST;
    const sl_layout wide = layout_on(config, &sl_fast_512),
                    narrow = layout_on(config, &sl_fast_256);
    if (config->backend == ESBGK_VECTOR_512 ||
        (fastest && esbgk_backend_available(ESBGK_VECTOR_512) &&
         wide.planes * wide.width <= MOST_PADDING * narrow.planes * narrow.width))
        return &sl_fast_512;
    if (config->backend == ESBGK_VECTOR_256 ||
        (fastest && esbgk_backend_available(ESBGK_VECTOR_256)))
        return &sl_fast_256;
#endif
    return &sl_fast_128;
}

sl_layout sl_layout_for(const esbgk_config *config) {
    return layout_on(config, sl_backend_for(config));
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

double esbgk_memory_need(const esbgk_config *resolved) {
    const esbgk_config config = sl_with_rules(resolved);
    const sl_backend *backend = sl_backend_for(&config);
    const sl_layout layout = sl_layout_for(&config);
    const esbgk_box window = esbgk_stored_box(&config, config.part);
    const double width = sl_extent(window, ESBGK_X), height = sl_extent(window, ESBGK_Y);
    return (double)sizeof(double) *
               (config.time_rule->levels * (double)layout.level_size + width * height) +
           (double)sizeof(bool) * width * height + (double)sizeof(sl_span) * (width + height) +
           backend->memory_need(&config, &layout) +
           sl_thread_count(&config) * backend->scratch_need(&config, &layout);
}
