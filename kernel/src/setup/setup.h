/* From a user's configuration to a solver at t = 0. resolve.c calls the parts in turn. */
#ifndef SL_SETUP_H
#define SL_SETUP_H

#include "config.h"
#include "error.h"

/* validate.c: refuses impossible settings. The initial state is checked cell by cell. */
esbgk_status sl_validate(const esbgk_config *config, esbgk_error *error);
esbgk_status sl_validate_solid(const esbgk_solid *solid, int index, esbgk_error *error);
esbgk_status sl_validate_state(const esbgk_config *config, const esbgk_state *state, int i, int j,
                               esbgk_error *error);

/* The extremes of the initial and boundary data. */
typedef struct {
    double temperature[2], pressure[2]; /* lowest, highest */
    double velocity[2][2];              /* [axis][lowest, highest] */
    double free_path;                   /* m, the longest */
} sl_envelope;

/* velocity_choice.c: fills in the velocity grid's defaults, and warns of a poor grid. */
void sl_choose_velocity_grid(esbgk_config *config, const sl_envelope *envelope, esbgk_warn *warn,
                             void *context);

/* time_step.c: needs the velocity grid. */
esbgk_status sl_choose_time_step(esbgk_config *config, const sl_envelope *envelope,
                                 esbgk_warn *warn, void *context, esbgk_error *error);

/* initial.c: the initial state of a cell, checked and with T_int filled in; and that of all. */
esbgk_status sl_initial_state(const esbgk_config *config, int i, int j, esbgk_state *state,
                              esbgk_error *error);
esbgk_status sl_set_initial_state(esbgk_solver *solver, esbgk_error *error);

#endif
