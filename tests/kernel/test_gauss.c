/* The half-range Gauss rule. */
#include "problems.h"

#include <math.h>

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
        cmocka_unit_test(half_range_gauss_has_the_nodes_of_its_moments),
        cmocka_unit_test(large_gauss_rules_integrate_a_half_maxwellian),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
