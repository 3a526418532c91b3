/* The channel and box theories, against the literature and against each other. */
#include "theory/box.h"
#include "theory/channel.h"
#include "theory/channel_data.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>

#include <cmocka.h>

#define assert_close(found, wanted, share)                                                         \
    do {                                                                                           \
        double a_ = (found), b_ = (wanted);                                                        \
        if (!(fabs(a_ - b_) <= fabs(b_) * (share)))                                                \
            fail_msg("%s is %.10g, not %.10g", #found, a_, b_);                                    \
    } while (0)

/* With sqrt(2 R T), the gap and the viscosity all 1, the pressure is the rarefaction parameter. */
static channel_problem unit_channel(double rarefaction) {
    return (channel_problem){.gas = {.gas_constant = 0.5,
                                     .viscosity = 1,
                                     .viscosity_temperature = 1,
                                     .viscosity_exponent = 0.7,
                                     .prandtl = 1},
                             .gap = 1,
                             .density = 2 * rarefaction,
                             .wall = {{.temperature = 1}, {.temperature = 1}}};
}

static channel_problem wild_channel(double rarefaction) {
    channel_problem problem = unit_channel(rarefaction);
    problem.gas.prandtl = 0.72;
    problem.gas.internal_dof = 3;
    problem.gas.collision_number = 8;
    problem.wall[0] = (channel_wall){.temperature = 0.6, .velocity = -0.4};
    problem.wall[1] = (channel_wall){.temperature = 1.5, .velocity = 1.1};
    return problem;
}

static channel_solution *solve(const channel_problem *problem, int refinement) {
    channel_solution *solution;
    esbgk_error error;
    if (channel_solve(problem, refinement, &solution, &error) != ESBGK_OK)
        fail_msg("%s", error.message);
    return solution;
}

/* A weak flow's flux over its free-molecular value, or the Poiseuille coefficient. */
static double linear_value(channel_problem problem, channel_flow flow) {
    const double amplitude = 2e-4;
    problem.wall[0].temperature -= flow == FLOW_FOURIER ? amplitude : 0;
    problem.wall[1].temperature += flow == FLOW_FOURIER ? amplitude : 0;
    problem.wall[1].velocity = flow == FLOW_COUETTE ? amplitude : 0;
    problem.acceleration = flow == FLOW_POISEUILLE ? amplitude : 0;
    channel_solution *solution = solve(&problem, 0);
    channel_flux flux = channel_wall_flux(solution, 0);
    channel_point limit = channel_free_molecular(&problem);
    double value = flow == FLOW_FOURIER ? flux.heat_flux / limit.heat_flux
                   : flow == FLOW_COUETTE
                       ? flux.shear_stress / limit.shear_stress
                       : channel_mass_flow(solution) / (problem.density * amplitude);
    channel_solution_free(solution);
    return value;
}

static void remakes_the_published_tables(void **state) {
    (void)state;
    const double rarefactions[] = {0.01, 0.1, 0.5, 1, 2, 5, 10, 20, 100};
    const double tolerance[] = {
        [FLOW_FOURIER] = 3e-6, [FLOW_COUETTE] = 1e-6, [FLOW_POISEUILLE] = 1e-4};
    int found = 0;
    for (channel_flow flow = FLOW_FOURIER; flow <= FLOW_POISEUILLE; flow++)
        for (size_t k = 0; k < sizeof rarefactions / sizeof *rarefactions; k++) {
            double published;
            if (published_value_read(flow, rarefactions[k], &published, NULL) != ESBGK_OK)
                continue;
            assert_close(linear_value(unit_channel(rarefactions[k]), flow), published,
                         tolerance[flow]);
            found++;
        }
    assert_int_equal(found, 21);
}

static void assert_slip_and_jump(const char *model, channel_equation equation) {
    const double rarefaction = 60;
    published_slip slip;
    assert_int_equal(published_slip_read(model, &slip, NULL), ESBGK_OK);
    channel_problem problem = unit_channel(rarefaction);
    problem.equation = equation;
    problem.gas.prandtl = slip.prandtl;
    double shear = linear_value(problem, FLOW_COUETTE), heat = linear_value(problem, FLOW_FOURIER);
    assert_close((sqrt(M_PI) / shear - rarefaction) / 2, slip.viscous_slip, 1e-5);
    assert_close((1.25 * sqrt(M_PI) / slip.prandtl / heat - rarefaction) / 2, slip.temperature_jump,
                 1e-5);
}

static void remakes_slip_and_jump(void **state) {
    (void)state;
    assert_slip_and_jump("bgk", CHANNEL_GAUSSIAN);
    assert_slip_and_jump("shakhov", CHANNEL_SHAKHOV);
}

static void meets_the_free_molecular_limit(void **state) {
    (void)state;
    channel_problem problem = wild_channel(1);
    problem.gas.relaxation_time = INFINITY;
    channel_solution *solution = solve(&problem, 0);
    channel_point gas = channel_at(solution, 0.3), limit = channel_free_molecular(&problem);
    assert_close(gas.velocity, limit.velocity, 1e-6);
    assert_close(gas.temperature, limit.temperature, 1e-6);
    assert_close(gas.temperature_internal, limit.temperature_internal, 1e-6);
    assert_close(gas.pressure, limit.pressure, 1e-6);
    assert_close(gas.shear_stress, limit.shear_stress, 1e-6);
    assert_close(gas.heat_flux, limit.heat_flux, 1e-6);
    assert_close(gas.heat_flux_along, limit.heat_flux_along, 1e-6);
    channel_solution_free(solution);
}

static void meets_the_continuum_limit(void **state) {
    (void)state;
    channel_problem problem = wild_channel(2000);
    problem.wall[0].velocity = 0;
    problem.wall[1].velocity = 1e-3;
    problem.viscous_slip = 1.02;
    problem.temperature_jump = 1.7;
    channel_solution *solution = solve(&problem, 1);
    channel_point gas = channel_at(solution, 0.3), limit = channel_continuum(&problem, 0.3);
    assert_close(gas.density, limit.density, 2e-4);
    assert_close(gas.velocity, limit.velocity, 2e-4);
    assert_close(gas.temperature, limit.temperature, 2e-4);
    assert_close(gas.shear_stress, limit.shear_stress, 2e-4);
    assert_close(gas.heat_flux, limit.heat_flux, 2e-4);
    channel_solution_free(solution);
}

static void the_continuum_limit_reaches_both_walls(void **state) {
    (void)state;
    channel_problem problem = wild_channel(100);
    assert_close(channel_continuum(&problem, 0).temperature, 0.6, 1e-14);
    assert_close(channel_continuum(&problem, 1).temperature, 1.5, 1e-14);
}

static esbgk_theory false_declaration(const esbgk_gas *gas, double temperature) {
    (void)gas;
    (void)temperature;
    return (esbgk_theory){.prandtl = 0.5, .gaussian = true};
}

static void only_a_new_model_is_taken_at_its_word(void **state) {
    (void)state;
    esbgk_model model = {.name = "bgk", .theory = false_declaration};
    esbgk_config config = {
        .gas = wild_channel(1).gas,
        .model = &model,
        .boundary = {{ESBGK_WALL, .temperature = 1}, {ESBGK_WALL, .temperature = 2}}};
    channel_problem problem;
    assert_int_equal(channel_from_config(&config, &problem, NULL), ESBGK_OK);
    assert_close(problem.gas.prandtl, 1, 0);
    model.name = "new";
    assert_int_equal(channel_from_config(&config, &problem, NULL), ESBGK_OK);
    assert_close(problem.gas.prandtl, 0.5, 0);
}

static void walls_take_the_force_and_its_work(void **state) {
    (void)state;
    channel_problem problem = wild_channel(3);
    problem.acceleration = 0.5;
    problem.wall[0].specular_fraction = 0.4;
    channel_solution *solution = solve(&problem, 0);
    double momentum = 0, energy = 0;
    for (int side = 0; side < 2; side++) {
        channel_flux flux = channel_wall_flux(solution, side);
        momentum += (2 * side - 1) * flux.shear_stress;
        energy +=
            (2 * side - 1) * (flux.heat_flux + problem.wall[side].velocity * flux.shear_stress);
    }
    assert_close(momentum, problem.acceleration * problem.density, 1e-8);
    assert_close(energy, problem.acceleration * channel_mass_flow(solution), 1e-8);
    channel_solution_free(solution);
}

static void a_specular_wall_is_a_plane_of_symmetry(void **state) {
    (void)state;
    channel_problem whole = wild_channel(3);
    whole.wall[1] = whole.wall[0];
    whole.acceleration = 1;
    channel_problem half = whole;
    half.gap /= 2;
    half.wall[1].specular_fraction = 1;
    channel_solution *a = solve(&whole, 0), *b = solve(&half, 0);
    assert_close(channel_at(b, 0.4).temperature, channel_at(a, 0.4).temperature, 1e-5);
    assert_close(2 * channel_mass_flow(b), channel_mass_flow(a), 1e-6);
    channel_solution_free(a);
    channel_solution_free(b);
}

static void refinement_changes_the_sixth_digit_at_most(void **state) {
    (void)state;
    channel_problem problem = wild_channel(40);
    channel_solution *coarse = solve(&problem, 0), *fine = solve(&problem, 3);
    assert_close(channel_wall_flux(coarse, 0).heat_flux, channel_wall_flux(fine, 0).heat_flux,
                 1e-7);
    assert_close(channel_at(coarse, 0.25).temperature, channel_at(fine, 0.25).temperature, 1e-5);
    channel_solution_free(coarse);
    channel_solution_free(fine);
}

static void refuses_what_it_cannot_solve(void **state) {
    (void)state;
    channel_solution *solution;
    channel_problem problem = unit_channel(1e6);
    assert_int_equal(channel_solve(&problem, 0, &solution, NULL), ESBGK_BAD_INPUT);
    problem = unit_channel(1);
    assert_int_equal(channel_solve(&problem, 4, &solution, NULL), ESBGK_BAD_INPUT);
    problem.equation = CHANNEL_OTHER_MODEL;
    assert_int_equal(channel_solve(&problem, 0, &solution, NULL), ESBGK_BAD_INPUT);
    assert_null(solution);
}

static void a_long_free_box_is_a_channel(void **state) {
    (void)state;
    channel_problem problem = wild_channel(1);
    problem.wall[0].velocity = problem.wall[1].velocity = 0;
    free_box box = {{1, 1e7}, {0.6, 1.5, 1, 1}, problem.density, 0.5, 3};
    channel_point limit = channel_free_molecular(&problem);
    assert_close(free_box_heat_rate(&box, ESBGK_RIGHT) / 1e7, limit.heat_flux, 1e-5);
    assert_close(free_box_temperature(&box, 0.2, 5e6), limit.temperature, 1e-5);
}

static void the_cavity_drag_is_converged(void **state) {
    (void)state;
    cavity_flow coarse, fine;
    assert_int_equal(cavity_solve(1, 1, 24, &coarse, NULL), ESBGK_OK);
    assert_int_equal(cavity_solve(1, 1, 48, &fine, NULL), ESBGK_OK);
    assert_close(coarse.drag, fine.drag, 5e-4);
    assert_close(coarse.circulation, fine.circulation, 1e-2);
    assert_int_equal(cavity_solve(1, 1, 25, &fine, NULL), ESBGK_BAD_INPUT);
    assert_int_equal(cavity_solve(1, NAN, 24, &fine, NULL), ESBGK_FAILED);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(remakes_the_published_tables),
        cmocka_unit_test(remakes_slip_and_jump),
        cmocka_unit_test(meets_the_free_molecular_limit),
        cmocka_unit_test(meets_the_continuum_limit),
        cmocka_unit_test(the_continuum_limit_reaches_both_walls),
        cmocka_unit_test(only_a_new_model_is_taken_at_its_word),
        cmocka_unit_test(walls_take_the_force_and_its_work),
        cmocka_unit_test(a_specular_wall_is_a_plane_of_symmetry),
        cmocka_unit_test(refinement_changes_the_sixth_digit_at_most),
        cmocka_unit_test(refuses_what_it_cannot_solve),
        cmocka_unit_test(a_long_free_box_is_a_channel),
        cmocka_unit_test(the_cavity_drag_is_converged),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
