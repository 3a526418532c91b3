/* What the library offers to callers, and none of its own models and rules uses. */
#include "checks/families/solver/solver.h"

#include <math.h>

static double own_rotation(const esbgk_gas *gas, double temperature) {
    return esbgk_rotational_energy(gas, temperature);
}

static double own_vibration(const esbgk_gas *gas, double temperature) {
    return esbgk_vibrational_energy(gas, temperature);
}

/* Widens `gap` to the difference of the last readings of two runs. */
static void compare_readings(const trial *run, const trial *wanted, trial_gap *gap) {
    for (size_t cell = 0; cell < run->cells; cell++)
        trial_compare_cells(gap, &run->space, trial_cell(run, cell), trial_cell(wanted, cell));
}

/* The outlet needs the heat capacity, and the heated wall the temperature of an energy. */
esbgk_status solver_own_mode(const check_variant *variant, check_outcome *outcome,
                             esbgk_error *error) {
    esbgk_config config = trial_stirred_config(trial_vibrating_model(), variant->order, 7, 1);
    esbgk_model own = *config.model;
    own.mode[0].energy = own_rotation;
    own.mode[1].energy = own_vibration;
    config.boundary[ESBGK_LEFT] = (esbgk_boundary){ESBGK_WALL, .has_heat_flux = true,
                                                   .heat_flux = 0.1 * TRIAL_PRESSURE * TRIAL_SPEED};
    config.boundary[ESBGK_RIGHT] = (esbgk_boundary){ESBGK_OUTLET, .pressure = 0.8 * TRIAL_PRESSURE};
    trial_gap gap = {0};
    trial runs[2] = {{0}};
    bool running = true;
    for (int k = 0; k < 2 && running; k++, config.model = &own)
        running = trial_open(&runs[k], &config, error) && trial_advance(&runs[k], 4);
    for (size_t cell = 0; running && cell < runs[0].cells; cell++) {
        const esbgk_state wanted = trial_state(&runs[0], cell), found = trial_state(&runs[1], cell);
        trial_compare(&gap, &found, &wanted);
    }
    outcome_gap(outcome, gap);
    return trial_close_both(&runs[0], &runs[1]);
}

static esbgk_target relax_to_half_the_heat_flux(const esbgk_gas *gas, const esbgk_moments *moments,
                                                double step) {
    esbgk_target target = esbgk_model_named("polyatomic-esbgk")->relax(gas, moments, step);
    for (int axis = 0; axis < 2; axis++)
        target.heat_flux[axis] = moments->heat_flux[axis] / 2;
    return target;
}

/* A step of one relaxation time goes half way to the attractor. */
esbgk_status solver_own_closed_form(const check_variant *variant, check_outcome *outcome,
                                    esbgk_error *error) {
    const esbgk_model own = {"own", .polyatomic = true, .uses_heat_flux = true,
                             .relax = relax_to_half_the_heat_flux};
    const double unit = 0.01 * TRIAL_PRESSURE * TRIAL_SPEED;
    esbgk_config config = trial_config(trial_model(variant), 1, 1);
    config.model = &own;
    config.time_step = config.gas.relaxation_time = TRIAL_TIME;
    for (int axis = 0; axis < 2; axis++) {
        trial_set_velocities(&config, axis, 24, 8);
        config.initial.heat_flux[axis] = (3 - 5 * axis) * unit;
        config.initial.mode_heat_flux[0][axis] = (1 + 3 * axis) * unit;
    }
    trial_gap gap = {0};
    trial run;
    if (trial_open(&run, &config, error) && trial_advance(&run, 1))
        for (int axis = 0; axis < 2; axis++)
            trial_widen(&gap, "the heat flux",
                        trial_state(&run, 0).heat_flux[axis] / config.initial.heat_flux[axis] -
                            0.75);
    outcome_gap(outcome, gap);
    return trial_close(&run);
}

static double bdf3(int levels, double *coefficient) {
    if (levels < 3)
        return esbgk_time_rule_at(levels - 1)->coefficients(levels, coefficient);
    coefficient[0] = 18.0 / 11;
    coefficient[1] = -9.0 / 11;
    coefficient[2] = 2.0 / 11;
    return 6.0 / 11;
}

/* The gas is uniform, but has several cells, so that the start must fill their halos. */
esbgk_status solver_own_rule(const check_variant *variant, check_outcome *outcome,
                             esbgk_error *error) {
    static const esbgk_time_rule rule = {"own", 3, 3, bdf3};
    esbgk_config config = trial_config(esbgk_model_named("bgk"), 0, 1);
    config.cells[ESBGK_X] = 3;
    config.time_rule = &rule;
    config.initial.stress.xy = 0.1 * TRIAL_PRESSURE;
    config.end_time = 0.1 * TRIAL_TIME;
    config.gas.relaxation_time = config.end_time / 3;
    convergence_curve curve = {0};
    esbgk_status status = ESBGK_OK;
    for (int steps = 20; steps <= 80 && status == ESBGK_OK; steps *= 2) {
        config.time_step = config.end_time / steps;
        trial run;
        if (trial_open(&run, &config, error) && trial_finish(&run))
            curve_add(&curve, 1.0 / steps,
                      fabs(trial_state(&run, 0).stress.xy / config.initial.stress.xy - exp(-3)));
        status = trial_close(&run);
    }
    if (status == ESBGK_OK)
        outcome_order(variant, outcome, NULL, &curve, rule.order);
    return status;
}

/* Runs the phases in turn, and compares a time level with the result of a step. */
static esbgk_status compare_phases(const esbgk_config *config, const esbgk_phase phases[3],
                                   int level, trial_gap *gap, esbgk_error *error) {
    trial stepped, phased = {0};
    if (trial_open(&stepped, config, error) && trial_advance(&stepped, 1) && trial_read(&stepped) &&
        trial_open(&phased, config, error) && trial_read(&phased)) {
        for (int k = 0; k < 3; k++)
            esbgk_run_phase(phased.solver, phases[k]);
        esbgk_read_cells(phased.solver, level, phased.config->part, phased.copies[0]);
        compare_readings(&phased, &stepped, gap);
    }
    return trial_close_both(&stepped, &phased);
}

esbgk_status solver_phase_alone(const check_variant *variant, check_outcome *outcome,
                                esbgk_error *error) {
    static const esbgk_phase flight[] = {ESBGK_PHASE_MOMENTS, ESBGK_PHASE_WALLS,
                                         ESBGK_PHASE_TRANSPORT};
    static const esbgk_phase collisions[] = {ESBGK_PHASE_MOMENTS, ESBGK_PHASE_WALLS,
                                             ESBGK_PHASE_COLLISION};
    esbgk_config config = trial_stirred_config(trial_model(variant), 2, 1, 1);
    config.backend = variant->index ? ESBGK_PLAIN : ESBGK_FASTEST;
    trial_gap gap = {0};
    esbgk_status status = compare_phases(&config, collisions, 0, &gap, error);
    config.cells[ESBGK_X] = 7;
    config.gas.relaxation_time = INFINITY;
    config.boundary[ESBGK_LEFT] = config.boundary[ESBGK_RIGHT] =
        (esbgk_boundary){ESBGK_WALL, .temperature = TRIAL_TEMPERATURE};
    if (status == ESBGK_OK)
        status = compare_phases(&config, flight, 1, &gap, error);
    outcome_gap(outcome, gap);
    return status;
}
