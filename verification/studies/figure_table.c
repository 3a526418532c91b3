#include "studies/figure.h"

/* The paper's eight figures in its order, then what it claims and does not show. */
#define FIGURES(ROW)                                                                               \
    ROW(convergence_figure)                                                                        \
    ROW(profiles_figure)                                                                           \
    ROW(fluxes_figure)                                                                             \
    ROW(dense_orifice_figure)                                                                      \
    ROW(vortex_figure)                                                                             \
    ROW(rarefied_orifice_figure)                                                                   \
    ROW(mass_flow_figure)                                                                          \
    ROW(moving_orifice_figure)                                                                     \
    ROW(asymptotic_figure)                                                                         \
    ROW(theta_figure)                                                                              \
    ROW(cost_figure)                                                                               \
    ROW(orifice_grids_figure)                                                                      \
    ROW(animation_figure)

#define DECLARE(name) extern const figure name;
#define ADDRESS(name) &(name),

FIGURES(DECLARE)

const figure *const paper_figures[] = {FIGURES(ADDRESS)};
const int paper_figure_count = sizeof paper_figures / sizeof(figure *);
