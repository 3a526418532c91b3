/* The steady iteration at every step length, and in sealed chambers. */
#include "problems.h"

#include <math.h>

static long solve(esbgk_solver *solver, const esbgk_steady_options *options) {
    esbgk_error error;
    if (esbgk_solve_steady(solver, options, 20000, NULL, &error) != ESBGK_OK)
        fail_msg("%s", error.message);
    return esbgk_get_progress(solver).steps;
}

/* A molecule that crosses nearly one cell in a step is the hardest for the sweep beside a wall.
 * From a CFL number of 1 on, one that crosses a whole cell along both axes is barely damped in a
 * corner. */
static void sweeps_converge_at_every_step_length(void **state) {
    (void)state;
    for (int tenths = 3; tenths <= 20; tenths++) {
        esbgk_config config = channel("bgk", 5);
        config.cells[ESBGK_X] = 24;
        config.cells[ESBGK_Y] = 12;
        config.length[ESBGK_Y] = 0.5e-3;
        config.boundary[ESBGK_BOTTOM] = config.boundary[ESBGK_LEFT];
        config.boundary[ESBGK_TOP] = config.boundary[ESBGK_RIGHT];
        config.velocity.points[ESBGK_X] = config.velocity.points[ESBGK_Y] = 8;
        config.cfl = tenths / 10.0;
        esbgk_solver *solver = created(&config);
        assert_in_range(solve(solver, NULL), 1, tenths < 10 ? 200 : 2000);
        esbgk_destroy(solver);
    }
}

static void denser_on_the_left(void *context, double x, double y, esbgk_state *state) {
    (void)context;
    (void)y;
    state->density *= x < 0.5e-3 ? 2 : 1;
}

static double mass_of_first_cells(const esbgk_solver *solver, int count) {
    double mass = 0;
    for (int i = 0; i < count; i++)
        mass += esbgk_cell_state(solver, i, 0).density;
    return mass;
}

static void sealed_chambers_keep_their_own_mass(void **state) {
    (void)state;
    const esbgk_solid plate = {
        .min = {7e-3 / 16, 0}, .max = {9e-3 / 16, 1e-3}, .wall.temperature = 350};
    esbgk_config config = channel("bgk", 30);
    config.solids = &plate;
    config.solid_count = 1;
    config.initial_function = denser_on_the_left;
    esbgk_solver *solver = created(&config);
    const double before = mass_of_first_cells(solver, 7);
    solve(solver, NULL);
    assert_true(fabs(mass_of_first_cells(solver, 7) / before - 1) < 1e-7);
    esbgk_destroy(solver);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sweeps_converge_at_every_step_length),
        cmocka_unit_test(sealed_chambers_keep_their_own_mass),

    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
