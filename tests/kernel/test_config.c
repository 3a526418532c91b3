/* Defaults, refusals and warnings. */
#include "problems.h"

#include <math.h>
#include <string.h>

static void keep_warning(void *context, const char *key, const char *message) {
    esbgk_fail(context, ESBGK_OK, key, "%s", message);
}

/* Returns the last warning. */
static esbgk_error resolve(esbgk_config *config) {
    esbgk_error warning = {"", ""};
    assert_int_equal(esbgk_resolve(config, keep_warning, &warning, NULL), ESBGK_OK);
    return warning;
}

static void refused(esbgk_config config, const char *key, const char *value) {
    esbgk_solver *solver;
    esbgk_error error;
    assert_int_equal(esbgk_create(&config, &solver, &error), ESBGK_BAD_INPUT);
    assert_null(solver);
    assert_string_equal(error.key, key);
    if (!strstr(error.message, value))
        fail_msg("'%s' does not quote %s", error.message, value);
}

#define REFUSED(field, bad, key, quoted)                                                           \
    do {                                                                                           \
        esbgk_config config = channel("polyatomic-esbgk", 10);                                     \
        config.field = bad;                                                                        \
        refused(config, key, quoted);                                                              \
    } while (0)

static void impossible_settings_are_named(void **state) {
    (void)state;
    REFUSED(gas.viscosity, NAN, "gas.viscosity", "nan");
    REFUSED(gas.prandtl, 0.6, "gas.prandtl", "0.6");
    REFUSED(gas.collision_number, 0.5, "gas.collision_number", "0.5");
    REFUSED(cells[ESBGK_Y], 0, "domain.cells_y", "0");
    REFUSED(velocity.points[ESBGK_X], 13, "velocity.points", "13");
    REFUSED(boundary[ESBGK_RIGHT].temperature, -3, "boundary.right.temperature", "-3");
    REFUSED(boundary[ESBGK_LEFT].velocity[ESBGK_X], 7, "boundary.left.velocity_x", "7");
    REFUSED(boundary[ESBGK_LEFT].type, ESBGK_PERIODIC, "boundary.left.type", "periodic");
    REFUSED(initial.density, -1, "initial.density", "-1");
    REFUSED(initial.stress.xx, 1, "initial.stress", "trace");
    REFUSED(order, 3, "time.order", "3");
    REFUSED(model, NULL, "model.type", "model");
}

static void resolving_twice_changes_nothing(void **state) {
    (void)state;
    for (uint64_t seed = 1; seed <= 30; seed++) {
        problem p;
        random_problem(seed, false, &p);
        p.config.end_time = seed % 2 ? 0 : 3.3e-6;
        p.config.velocity.points[ESBGK_Y] = 0;
        resolve(&p.config);
        esbgk_config again = p.config;
        resolve(&again);
        assert_true(again.time_step == p.config.time_step && again.cfl == p.config.cfl);
        assert_true(again.velocity.max[ESBGK_Y] == p.config.velocity.max[ESBGK_Y]);
        assert_int_equal(again.velocity.points[ESBGK_Y], p.config.velocity.points[ESBGK_Y]);
    }
}

static void doubtful_settings_are_warned_of(void **state) {
    (void)state;
    const esbgk_config sound = channel("polyatomic-esbgk", 10);
    esbgk_config config = sound;
    assert_string_equal(resolve(&config).key, "");

    config = sound;
    config.velocity = (esbgk_velocity_grid){.rule = ESBGK_UNIFORM, .max = {2000, 0}};
    assert_non_null(strstr(resolve(&config).message, "cuts off"));

    config = sound;
    config.velocity =
        (esbgk_velocity_grid){.rule = ESBGK_UNIFORM, .points = {0, 6}, .max = {0, 7000}};
    assert_non_null(strstr(resolve(&config).message, "under-resolves"));

    config = sound; /* air */
    config.gas.prandtl = 0.71;
    config.gas.collision_number = 5;
    assert_string_equal(resolve(&config).key, "gas.prandtl");

    config = sound;
    config.acceleration[ESBGK_Y] = 1e9;
    assert_string_equal(resolve(&config).key, "force.acceleration_y");

    config = sound;
    config.cfl = 9;
    assert_string_equal(resolve(&config).key, "time.cfl");
    assert_float_equal(config.cfl, 4, 1e-6);
}

/* The two-point rule for exp(-x^2) on x > 0 follows from the four moments
 * Gamma((k + 1) / 2) / 2: its nodes are the roots of x^2 - b x + c. */
static void half_range_gauss_has_the_nodes_of_its_moments(void **state) {
    (void)state;
    const double m[4] = {tgamma(0.5), tgamma(1), tgamma(1.5), tgamma(2)};
    const double b = (m[0] * m[3] - m[1] * m[2]) / (m[0] * m[2] - m[1] * m[1]);
    const double root = sqrt(b * b / 4 - (b * m[1] - m[2]) / m[0]);
    esbgk_config config = channel("bgk", 10);
    config.velocity.points[ESBGK_X] = 4;
    esbgk_solver *solver = created(&config);
    const esbgk_axis axis = esbgk_velocity_axis(solver, ESBGK_X);
    assert_true(fabs(axis.node[2] / axis.node[3] - (b / 2 - root) / (b / 2 + root)) < 1e-13);
    assert_true(axis.node[0] == -axis.node[3] && axis.weight[1] == axis.weight[2]);
    esbgk_destroy(solver);
}

static void large_gauss_rules_integrate_a_half_maxwellian(void **state) {
    (void)state;
    for (int points = 32; points <= 128; points *= 2) {
        esbgk_config config = channel("bgk", 10);
        config.velocity.points[ESBGK_X] = points;
        esbgk_solver *solver = created(&config);
        const esbgk_axis axis = esbgk_velocity_axis(solver, ESBGK_X);
        const double scale = axis.node[points - 1] / 6;
        for (int k = 0; k < 4; k++) {
            double sum = 0;
            for (int i = points / 2; i < points; i++) {
                const double x = axis.node[i] / scale;
                sum += axis.weight[i] / scale * pow(x, k) * exp(-x * x);
            }
            assert_true(fabs(2 * sum / tgamma((k + 1) / 2.0) - 1) < 1e-11);
        }
        esbgk_destroy(solver);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(impossible_settings_are_named),
        cmocka_unit_test(resolving_twice_changes_nothing),
        cmocka_unit_test(doubtful_settings_are_warned_of),
        cmocka_unit_test(half_range_gauss_has_the_nodes_of_its_moments),
        cmocka_unit_test(large_gauss_rules_integrate_a_half_maxwellian),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
