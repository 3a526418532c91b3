/* Warnings go to the caller once, from the first rank, and into the summary. */
#include "reports/system.h"
#include "run/state.h"

#include <stdlib.h>

enum { MISSED_HEAT_FLUX = 1 << ESBGK_SIDES }; /* in odd_sides, after the bits of the sides */

void run_warn(run_state *run, const char *key, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *message = report_vformat(format, arguments);
    va_end(arguments);
    esbgk_error warning;
    esbgk_fail(&warning, ESBGK_OK, key, "%s", message);
    free(message);
    case_locate(run->flow, &warning);
    case_keep_warning(run->warnings, warning.message);
    progress_clear(&run->progress);
    if (run->first && run->options.warn)
        run->options.warn(run->options.context, warning.key, warning.message);
}

static void pass_on(void *run, const char *key, const char *message) {
    run_warn(run, key, "%s", message);
}

void warn_of_velocity_grid(run_state *run) {
    esbgk_check_velocity_grid(run->solver, pass_on, run);
}

static bool is_odd(const esbgk_flux *flux) {
    return flux->reversed_faces > 0 || flux->supersonic_faces > 0;
}

void note_odd_sides(run_state *run) {
    for (int side = 0; side < ESBGK_SIDES; side++)
        if (is_odd(&run->result.flux[side]))
            run->record.odd_sides |= 1 << side;
    for (int index = 0; index < ESBGK_SIDES + run->flow->config.solid_count; index++)
        if (run->result.flux[index].missed_faces > 0)
            run->record.odd_sides |= MISSED_HEAT_FLUX;
}

static const char stream_advice[] =
    "an inlet feeds at most the speed of sound; for a supersonic stream use type = reservoir with "
    "velocity_x or velocity_y";

static void warn_of_open_side(run_state *run, int side, const char *key) {
    const esbgk_flux *flux = &run->result.flux[side];
    const bool inlet = run->flow->config.boundary[side].type == ESBGK_INLET;
    if (flux->reversed_faces > 0)
        run_warn(run, key,
                 "the flow is reversed at %d faces of this boundary; move it further from the "
                 "disturbance, or use type = reservoir",
                 flux->reversed_faces);
    if (flux->supersonic_faces > 0)
        run_warn(run, key,
                 "the flow is supersonic at %d faces of this boundary, so its pressure does not "
                 "hold there: %s",
                 flux->supersonic_faces, inlet ? stream_advice : "the outlet is choked");
    if (!is_odd(flux) && run->record.odd_sides & 1 << side)
        run_warn(run, key,
                 "the flow at this boundary was reversed or supersonic earlier in the run%s%s",
                 inlet ? "; " : "", inlet ? stream_advice : "");
}

static void warn_of_missed_heat_flux(run_state *run) {
    bool missed = false;
    for (int index = 0; index < ESBGK_SIDES + run->flow->config.solid_count; index++) {
        const int faces = run->result.flux[index].missed_faces;
        if (faces == 0)
            continue;
        char *key = index < ESBGK_SIDES ? report_format("boundary.%s.heat_flux", side_names[index])
                                        : report_format("solid.%d.heat_flux", index - ESBGK_SIDES);
        run_warn(run, key,
                 "at %d faces the wall does not give this heat flux, and walls.csv has what it "
                 "gives: the gas there is too thin, or the wall would be hotter or colder than the "
                 "velocity grid allows. Raise velocity.max and velocity.points, or ask for less",
                 faces);
        free(key);
        missed = true;
    }
    if (!missed && run->record.odd_sides & MISSED_HEAT_FLUX)
        run_warn(
            run, NULL,
            "earlier in the run a wall did not give its heat flux: the gas there was too "
            "thin, or the wall would have been hotter or colder than the velocity grid allows");
}

void warn_of_boundaries(run_state *run) {
    warn_of_missed_heat_flux(run);
    for (int side = 0; side < ESBGK_SIDES; side++) {
        char *key = report_format("boundary.%s.type", side_names[side]);
        warn_of_open_side(run, side, key);
        free(key);
    }
}

/* Comes before the first step, since such a run is a waste of time. */
void warn_of_supersonic_inlets(run_state *run) {
    for (int side = 0; side < ESBGK_SIDES; side++) {
        char *key = report_format("boundary.%s.type", side_names[side]);
        if (run->flow->config.boundary[side].type == ESBGK_INLET &&
            run->result.flux[side].supersonic_faces > 0)
            run_warn(run, key, "the gas beside this inlet starts supersonic, but %s",
                     stream_advice);
        free(key);
    }
}

void warn_of_fall_backs(run_state *run) {
    const run_result *result = &run->result;
    const esbgk_config *config = &run->flow->config;
    const double updates = (double)result->steps * config->cells[0] * config->cells[1];
    if (result->repaired_cells > 0)
        run_warn(
            run, NULL,
            "in %ld cell updates (%.3g%% of all) a cell would have stopped being a gas, and was "
            "repaired from its neighbours. That conserves, but is less accurate there; it is "
            "usual at a jump or beside a vacuum",
            result->repaired_cells, 100 * (double)result->repaired_cells / updates);
    if (result->uncollided_cells > 0)
        run_warn(run, NULL,
                 "in %ld cell updates (%.3g%% of all) a cell skipped its collisions, because the "
                 "velocity grid could not carry its attractor; if that is more than a few, raise "
                 "velocity.points or velocity.max",
                 result->uncollided_cells, 100 * (double)result->uncollided_cells / updates);
}
