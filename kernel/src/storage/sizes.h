/* The back end, the threads and the memory that a resolved configuration gets. */
#ifndef SL_SIZES_H
#define SL_SIZES_H

#include "solver.h"

enum { SL_CACHE_LINE = 64 };

void *sl_allocate(size_t bytes); /* zeroed and aligned for any vector; free() releases it */

const sl_backend *sl_backend_for(const esbgk_config *config);
int sl_thread_count(const esbgk_config *config);
int sl_pack_count(const esbgk_config *config);
size_t sl_plane_stride(const esbgk_config *config); /* in doubles */
double sl_level_bytes(const esbgk_config *config);
double sl_scratch_bytes(const esbgk_config *config); /* per thread */

#endif
