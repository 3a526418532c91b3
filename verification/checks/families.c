#include "checks/check.h"

/* One row a family. Cheap, broad families come first, so that --fail-fast stops early.
 * Steady flows wait: a faulty kernel can take very long to reach them. */
// clang-format off
#define FAMILIES(ROW) \
    ROW(model_family) \
    ROW(relaxation_family) \
    ROW(structure_family) \
    ROW(solids_family) \
    ROW(solver_family) \
    ROW(setup_family) \
    ROW(open_family) \
    ROW(table_family) \
    ROW(case_family) \
    ROW(output_family) \
    ROW(driver_family) \
    ROW(fourier_family) \
    ROW(couette_family) \
    ROW(accommodation_family) \
    ROW(steady_family) \
    ROW(published_family) \
    ROW(box_family) \
    ROW(oblique_family) \
    ROW(navier_stokes_family) \
    ROW(asymptotic_family) \
    ROW(convergence_family) \
    ROW(free_stream_family) \
    ROW(wall_family) \
    ROW(channel_family) \
    ROW(shock_family) \
    ROW(slit_family) \
    ROW(orifice_family) \
    ROW(moving_orifice_family) \
    ROW(paper_family) \
    /* end of the table */
// clang-format on

#define DECLARE(family) extern const check_family family;
#define ADDRESS(family) &(family),
FAMILIES(DECLARE)
static const check_family *const families[] = {FAMILIES(ADDRESS)};

const check_family *check_family_at(int index) {
    return index < CHECK_COUNT(families) ? families[index] : NULL;
}
