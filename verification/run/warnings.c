/* Warnings go to the caller once, from the first rank, and into the summary. */
#include "reports/system.h"
#include "run/state.h"

#include <stdlib.h>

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
}

void warn_of_open_sides(run_state *run) {
    for (int side = 0; side < ESBGK_SIDES; side++) {
        const esbgk_flux *flux = &run->result.flux[side];
        char *key = report_format("boundary.%s.type", side_names[side]);
        if (flux->reversed_faces > 0)
            run_warn(run, key,
                     "the flow is reversed at %d faces of this boundary; move it further from the "
                     "disturbance, or use type = reservoir",
                     flux->reversed_faces);
        if (flux->supersonic_faces > 0)
            run_warn(
                run, key,
                "the flow is supersonic at %d faces of this subsonic boundary, so its pressure "
                "does not hold there; move it further away, or use type = reservoir",
                flux->supersonic_faces);
        if (!is_odd(flux) && run->record.odd_sides & 1 << side)
            run_warn(run, key,
                     "the flow at this boundary was reversed or supersonic earlier in the run");
        free(key);
    }
}
