/* Swapping the axes, mirroring one or changing the units maps a run onto another. */
#include "checks/families/structure/structure.h"
#include "checks/support/mapping.h"
#include "checks/support/probe.h"

#include <math.h>

/* ---- The stirred gas in three settings, which between them have every kind of boundary ---- */

enum { PERIODIC, BOX, DEVICE, SETTINGS };

static esbgk_boundary wall(double temperature, double u, double v, double specular_fraction) {
    return (esbgk_boundary){ESBGK_WALL, temperature * TRIAL_TEMPERATURE,
                            .velocity = {u * TRIAL_SPEED, v * TRIAL_SPEED},
                            .specular_fraction = specular_fraction};
}

static esbgk_config setting(const check_variant *variant, int which, int cells_x, int cells_y) {
    static const esbgk_solid plate = {
        {0.41 * TRIAL_LENGTH, 0.12 * TRIAL_LENGTH},
        {0.6 * TRIAL_LENGTH, 0.38 * TRIAL_LENGTH},
        {ESBGK_WALL, 1.3 * TRIAL_TEMPERATURE, .velocity = {0.1 * TRIAL_SPEED, -0.2 * TRIAL_SPEED}}};
    esbgk_config config = trial_stirred_config(variant->model, variant->order, cells_x, cells_y);
    esbgk_boundary *side = config.boundary;
    config.velocity = (esbgk_velocity_grid){.points = {10, 6}};
    if (which == PERIODIC) {
        config.velocity =
            (esbgk_velocity_grid){ESBGK_UNIFORM, {10, 14}, {4.8 * TRIAL_SPEED, 5.5 * TRIAL_SPEED}};
        config.acceleration[0] = 2 * TRIAL_SPEED / TRIAL_TIME;
        config.acceleration[1] = -TRIAL_SPEED / TRIAL_TIME;
    } else if (which == BOX) {
        side[ESBGK_LEFT] = wall(0.8, 0, 0.3, 0);
        side[ESBGK_RIGHT] = wall(1.2, 0, -0.1, 0.4);
        side[ESBGK_BOTTOM] = wall(1, -0.2, 0, 0.2);
        side[ESBGK_TOP] = wall(1.3, 0.4, 0, 0);
    } else {
        side[ESBGK_LEFT] =
            (esbgk_boundary){ESBGK_INLET, TRIAL_TEMPERATURE, .pressure = 1.3 * TRIAL_PRESSURE};
        side[ESBGK_RIGHT] = (esbgk_boundary){ESBGK_OUTLET, .pressure = 0.9 * TRIAL_PRESSURE};
        side[ESBGK_BOTTOM] =
            (esbgk_boundary){ESBGK_RESERVOIR, 0.9 * TRIAL_TEMPERATURE, .pressure = TRIAL_PRESSURE};
        side[ESBGK_TOP].type = ESBGK_SPECULAR;
        config.solids = &plate;
        config.solid_count = 1;
    }
    return config;
}

/* ---- Swapping the axes, mirroring one, changing the units ---- */

/* A model may hold temperatures of its own, in kelvin, as a fitted heat capacity does. */
static bool is_in_kelvin(const esbgk_model *model, double factor) {
    esbgk_config config = trial_config(model, 1, 1);
    model_equation own = trial_theory(&config);
    mapping_gas(&(mapping){.density = 1, .length = 1, .speed = 1, .temperature = factor},
                &config.gas);
    model_equation scaled = trial_theory(&config);
    gas_moments state = probe_state(&own, TRIAL_TEMPERATURE, 0);
    collision_term a = equation_collisions(&own, &state), b = equation_collisions(&scaled, &state);
    double gap = probe_attractor_gap(&a, &b, own.modes, TRIAL_SPEED * TRIAL_SPEED);
    return !(gap + fabs(a.rate / b.rate - 1) < 1e-13) ||
           !test_gas_admitted(model, &config.gas, factor * TRIAL_TEMPERATURE, NULL);
}

/* The scheme shifts along x and then along y. Where a corner or a wall's emission breaks the
 * commutation of the two, swapping the axes changes the truncation error; so the swap is exact only
 * between periodic sides, or along one axis. */
static esbgk_config symmetric_setting(const check_variant *variant, int which) {
    if (variant->index != MAPPING_SWAP || which == PERIODIC)
        return setting(variant, which, 9, 7);
    esbgk_config config = setting(variant, which, 9, 1);
    config.boundary[ESBGK_BOTTOM] = config.boundary[ESBGK_TOP] = (esbgk_boundary){0};
    return config;
}

esbgk_status structure_symmetry(const check_variant *variant, check_outcome *outcome,
                                esbgk_error *error) {
    mapping m = mapping_at(variant->index);
    if (m.temperature != 1 && !check_is_of_paper(variant->model) &&
        is_in_kelvin(variant->model, m.temperature)) {
        m.temperature = 1;
        snprintf(
            outcome->caveat, sizeof outcome->caveat,
            "The model's file holds a temperature in kelvin, so its flows were not repeated in "
            "another unit of temperature.");
    }
    trial_gap gap = {0};
    esbgk_status status = ESBGK_OK;
    for (int k = 0; k < 2 * SETTINGS && status == ESBGK_OK; k++) {
        mapped_problem image;
        esbgk_config configs[2] = {symmetric_setting(variant, k / 2)};
        configs[0].time_step *= k % 2 ? 2 : 0.3;
        mapping_problem(m, &configs[0], &image);
        configs[1] = image.config;
        status = structure_run_twins(configs, mapping_compare, &m, &gap, error);
    }
    outcome_gap(outcome, gap);
    return status;
}

/* Sets the gap to its mean over the cells: in a corner it does not shrink. */
static void compare_swapped_mean(const trial *first, const trial *image, const void *context,
                                 trial_gap *gap) {
    int row = first->config->cells[0];
    for (size_t cell = 0; cell < first->cells; cell++) {
        esbgk_state a = trial_state(first, cell);
        esbgk_state b = esbgk_cell_state(image->solver, (int)cell / row, (int)cell % row);
        trial_gap local = {0};
        mapping_state(context, &b);
        trial_compare(&local, &a, &b);
        gap->size += local.size / (double)first->cells;
    }
}

esbgk_status structure_swapped_box(const check_variant *variant, check_outcome *outcome,
                                   esbgk_error *error) {
    mapping m = mapping_at(MAPPING_SWAP);
    convergence_curve curve = {0};
    for (int level = 0; level < 3; level++) {
        mapped_problem image;
        esbgk_config configs[2] = {setting(variant, BOX, 10 << level, 8 << level)};
        configs[0].end_time = 0.06 * TRIAL_TIME;
        configs[0].time_step = configs[0].end_time / (3 << level);
        mapping_problem(m, &configs[0], &image);
        configs[1] = image.config;
        trial_gap gap = {0};
        esbgk_status status = structure_run_twins(configs, compare_swapped_mean, &m, &gap, error);
        if (status != ESBGK_OK)
            return status;
        curve_add(&curve, 1.0 / configs[0].cells[0], gap.size);
    }
    outcome_order(variant, outcome, NULL, &curve, variant->order / (variant->order + 1.0));
    return ESBGK_OK;
}
