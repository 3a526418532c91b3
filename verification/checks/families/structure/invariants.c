/* What a run must keep: its totals, its bounds, the sign of its entropy production, equilibrium. */
#include "checks/families/structure/structure.h"
#include "checks/support/relaxation_gases.h"
#include "theory/uniform_gas.h"

#include <math.h>

/* Two readings: the gas, and a spare copy to work in. */
static bool make_room(trial *run) {
    trial_read(run);
    return trial_read(run);
}

/* ---- Conservation ---- */

void structure_totals(const trial *run, double totals[4]) {
    totals[0] = totals[1] = totals[2] = totals[3] = 0;
    for (size_t cell = 0; cell < run->cells; cell++) {
        esbgk_state s = distribution_state(&run->space, run->copies[0] + cell * run->cell_size);
        double mass = s.density / TRIAL_DENSITY / (double)run->cells;
        double u = s.velocity[0] / TRIAL_SPEED, v = s.velocity[1] / TRIAL_SPEED;
        double heat = (3 + run->gas.internal_dof) / 2 * s.temperature / TRIAL_TEMPERATURE;
        totals[0] += mass;
        totals[1] += mass * u;
        totals[2] += mass * v;
        totals[3] += mass * ((u * u + v * v) / 2 + heat);
    }
}

/* Between walls, only the mass. */
static esbgk_status conserve(const esbgk_config *config, trial_gap *gap, esbgk_error *error) {
    static const char *const names[] = {"mass", "x-momentum", "y-momentum", "energy"};
    double first[4], last[4];
    trial run;
    if (!trial_open(&run, config, error) || !trial_read(&run))
        return trial_close(&run);
    structure_totals(&run, first);
    if (trial_advance(&run, config->limiter ? 2 : 20) && trial_read(&run)) {
        structure_totals(&run, last);
        for (int k = 0; k < (config->boundary[ESBGK_LEFT].type == ESBGK_WALL ? 1 : 4); k++)
            trial_widen(gap, names[k], last[k] - first[k]);
    }
    return trial_close(&run);
}

esbgk_status structure_conservation(const check_variant *variant, check_outcome *outcome,
                                    esbgk_error *error) {
    enum { PLAIN, STIFF, LIMITED, LIMITED_IN_BOX, TRIALS };
    const esbgk_velocity_grid grids[] = {
        {ESBGK_HALF_RANGE_GAUSS, .points = {4, 4}},
        {ESBGK_UNIFORM, {6, 4}, {3.6 * TRIAL_SPEED, 2.6 * TRIAL_SPEED}},
        {ESBGK_UNIFORM, {12, 10}, {2.5 * TRIAL_SPEED, 2.5 * TRIAL_SPEED}},
        {0}};
    trial_gap gap = {0};
    esbgk_status status = ESBGK_OK;
    for (int k = 0; k < (variant->order == 2 ? TRIALS : LIMITED) && status == ESBGK_OK; k++) {
        esbgk_config config =
            trial_stirred_config(variant->model, variant->order, k < LIMITED ? 6 : 4, 5);
        config.velocity = grids[variant->index];
        config.gas.viscosity *= k == STIFF ? 1e-8 : 1;
        config.limiter = k >= LIMITED;
        config.time_step *= k == LIMITED ? 3 : 1;
        for (int side = 0; side < ESBGK_SIDES && k == LIMITED_IN_BOX; side++)
            config.boundary[side] = (esbgk_boundary){ESBGK_WALL, .temperature = TRIAL_TEMPERATURE};
        status = conserve(&config, &gap, error);
    }
    outcome_gap(outcome, gap);
    return status;
}

/* ---- The first proposition ---- */

static void hot_block(void *context, double x, double y, esbgk_state *state) {
    (void)context;
    bool inside = x < 0.4 * TRIAL_LENGTH && y < 0.3 * TRIAL_LENGTH;
    state->density *= inside ? 1 : 1e-3;
    state->temperature_translational *= inside ? 1.2 : 0.9;
}

/* The peaks of f^n and of G^(n+1) over all cells, for each velocity, go to copies[2]. */
static const double *find_ceiling(const trial *run) {
    size_t size = run->cell_size;
    bool collides = !isinf(run->config->gas.relaxation_time);
    double *ceiling = run->copies[2], *gaussian = ceiling + size;
    for (size_t cell = 0; cell < run->cells; cell++) {
        esbgk_state state = distribution_state(&run->space, run->copies[0] + cell * size);
        state = uniform_gas_attractor(&run->gas, state);
        distribution_gaussian(&run->space, &state, gaussian);
        for (size_t k = 0; k < size; k++)
            ceiling[k] =
                trial_max(cell ? ceiling[k] : 0,
                          trial_max(collides ? gaussian[k] : 0, run->copies[1][cell * size + k]));
    }
    return ceiling;
}

static void find_excess(const trial *run, trial_gap *gap) {
    const double *ceiling = find_ceiling(run);
    for (size_t k = 0; k < run->cells * run->cell_size; k++) {
        size_t node = k % run->cell_size;
        double excess = run->copies[0][k] / ceiling[node];
        trial_widen(gap, "the lower bound", trial_max(-excess, 0));
        trial_widen(gap, "the upper bound", trial_max(excess - 1, 0));
    }
}

static esbgk_config block_config(const esbgk_model *model, int order, double knudsen) {
    esbgk_config config = trial_config(model, order, knudsen);
    config.cells[0] = 6;
    config.cells[1] = 5;
    config.initial_function = hot_block;
    config.time_step = 0.03 * TRIAL_TIME;
    return config;
}

/* Each step starts afresh, so that at order 2 it is implicit Euler too. */
static esbgk_status keep_bounds(const esbgk_config *config, check_outcome *outcome,
                                esbgk_error *error) {
    trial_gap gap = {0};
    trial run;
    bool running = trial_open(&run, config, error) && make_room(&run);
    for (int step = 0; running && step < 4 && trial_advance(&run, 1) && trial_read(&run); step++) {
        find_excess(&run, &gap);
        trial_restart(&run);
    }
    outcome_gap(outcome, gap);
    return trial_close(&run);
}

esbgk_status structure_bounds(const check_variant *variant, check_outcome *outcome,
                              esbgk_error *error) {
    esbgk_config config = block_config(variant->model, 1, variant->value);
    trial_set_velocities(&config, ESBGK_X, 36, 10.8);
    trial_set_velocities(&config, ESBGK_Y, 36, 10.8);
    return keep_bounds(&config, outcome, error);
}

/* Without the upper bound, which on such a grid needs the corrected Gaussian. */
esbgk_status structure_positivity(const check_variant *variant, check_outcome *outcome,
                                  esbgk_error *error) {
    esbgk_config config = block_config(variant->model, 1, 1e-3);
    trial_set_velocities(&config, ESBGK_X, 8, 6);
    trial_set_velocities(&config, ESBGK_Y, 10, 7);
    if (variant->index == 1) { /* 1.9 thermal speeds between nodes: a quadratic turns negative */
        config = trial_config(variant->model, 1, 1e-3);
        trial_set_velocities(&config, ESBGK_X, 10, 9.5);
        trial_set_velocities(&config, ESBGK_Y, 10, 9.5);
        config.initial.velocity[ESBGK_X] = 0.3 * TRIAL_SPEED;
        config.initial.velocity[ESBGK_Y] = -0.5 * TRIAL_SPEED;
    }
    trial_gap gap = {0};
    trial run;
    bool running = trial_open(&run, &config, error);
    for (int step = 0; running && step < 4 && trial_advance(&run, 1) && trial_read(&run); step++)
        for (size_t k = 0; k < run.cells * run.cell_size; k++)
            trial_widen(&gap, "the values below zero", !(run.copies[0][k] >= 0));
    outcome_gap(outcome, gap);
    return trial_close(&run);
}

esbgk_status structure_limiter(const check_variant *variant, check_outcome *outcome,
                               esbgk_error *error) {
    esbgk_config config = block_config(esbgk_model_named("polyatomic-esbgk"), 2, INFINITY);
    config.velocity =
        (esbgk_velocity_grid){ESBGK_UNIFORM, {8, 8}, {3 * TRIAL_SPEED, 3 * TRIAL_SPEED}};
    config.limiter = true;
    config.time_step = 0;
    config.cfl = variant->value;
    return keep_bounds(&config, outcome, error);
}

/* ---- The H-theorem ---- */

enum { ENTROPY_STEPS = 12 };

/* Two beams with different temperatures: no Gaussian, and f2 and f3 are no multiples of f1. */
static bool start_two_beams(trial *run) {
    if (!make_room(run))
        return false;
    esbgk_state beam = run->config->initial;
    beam.stress = (esbgk_tensor){0};
    for (int k = 0; k < 2; k++) {
        beam.density = (k ? 0.7 : 0.3) * TRIAL_DENSITY;
        beam.velocity[0] = (k ? -0.5 : 1.3) * TRIAL_SPEED;
        beam.velocity[1] = (k ? 0.3 : -0.9) * TRIAL_SPEED;
        beam.temperature_translational = (k ? 0.7 : 0.5) * TRIAL_TEMPERATURE;
        beam.temperature_internal *= k ? 0.6 : 1.2;
        distribution_gaussian(&run->space, &beam, run->copies[k]);
    }
    for (size_t k = 0; k < run->cell_size; k++)
        run->copies[0][k] += run->copies[1][k];
    trial_restart(run);
    return true;
}

static esbgk_status follow_entropy(const esbgk_config *config, double h[ENTROPY_STEPS + 1],
                                   esbgk_error *error) {
    trial run;
    bool running = trial_open(&run, config, error) && start_two_beams(&run);
    for (int step = 0; running && step <= ENTROPY_STEPS; step++) {
        running = trial_advance(&run, step > 0) && trial_read(&run);
        h[step] = running ? distribution_entropy(&run.space, run.copies[0]) / TRIAL_DENSITY : NAN;
    }
    return trial_close(&run);
}

static void draw_entropy(const check_variant *variant, check_outcome *outcome, double step,
                         const double h[ENTROPY_STEPS + 1]) {
    double time[ENTROPY_STEPS + 1], fall[ENTROPY_STEPS + 1];
    for (int k = 0; k <= ENTROPY_STEPS; k++) {
        time[k] = k * step;
        fall[k] = h[k] - h[0];
    }
    plot_axes axes = {.title = "The H functional", "t / relaxation time", "(H − H_{0}) / ρ"};
    plot_series series = {
        variant->model->label,      PLOT_LINE_POINTS, check_model_style(variant->model),
        .count = ENTROPY_STEPS + 1, .x = time,        .y = fall};
    check_plot(outcome, &axes, &series);
}

esbgk_status structure_entropy(const check_variant *variant, check_outcome *outcome,
                               esbgk_error *error) {
    static const double steps[] = {0.4, 0.02, 30}; /* relaxation times */
    double rise = -INFINITY, h[ENTROPY_STEPS + 1] = {0};
    for (int k = 0; k < RELAXATION_GASES * CHECK_COUNT(steps); k++) {
        esbgk_config config;
        if (!relaxation_gas(variant->model, 1, k % RELAXATION_GASES, &config) ||
            !variant->model->theory(&config.gas, TRIAL_TEMPERATURE).has_h_theorem)
            continue;
        config.time_step = steps[k / RELAXATION_GASES] * relaxation_gas_time(&config);
        esbgk_status status = follow_entropy(&config, h, error);
        if (status != ESBGK_OK)
            return status;
        if (!(h[ENTROPY_STEPS] < h[0]))
            return esbgk_fail(error, ESBGK_FAILED, NULL, "H did not fall: it went from %g to %g",
                              h[0], h[ENTROPY_STEPS]);
        for (int step = 0; step < ENTROPY_STEPS; step++)
            rise = trial_max(rise, h[step + 1] - h[step]);
        if (k == 0)
            draw_entropy(variant, outcome, steps[0], h);
    }
    outcome->measured = isinf(rise) ? NAN : rise;
    outcome->reference = 0;
    return ESBGK_OK;
}

/* ---- The covariance ---- */

static double least_eigenvalue(esbgk_tensor t) {
    return -trial_max(-t.zz, hypot((t.xx - t.yy) / 2, t.xy) - (t.xx + t.yy) / 2);
}

/* Over gases that move along one line and have no internal energy, the hardest there are. */
static double least_covariance(const esbgk_model *model, const esbgk_gas *gas) {
    static const esbgk_tensor lines[] = {
        {3, 0, 0, 0}, {0, 0, 3, 0}, {0, 0, 0, 3}, {1.08, -1.44, 1.92, 0}};
    static const double steps[] = {0, 0.1, 10, 1e8};
    double rt = TRIAL_SPEED * TRIAL_SPEED, least = INFINITY;
    for (int k = 0; k < CHECK_COUNT(lines) * CHECK_COUNT(steps); k++) {
        esbgk_tensor line = lines[k % CHECK_COUNT(lines)];
        esbgk_moments moments = {
            TRIAL_DENSITY, .covariance = {rt * line.xx, rt * line.xy, rt * line.yy, rt * line.zz}};
        esbgk_target target =
            model->relax(gas, &moments, steps[k / CHECK_COUNT(lines)] * TRIAL_TIME);
        least = -trial_max(-least, -least_eigenvalue(target.covariance) / rt);
    }
    return least;
}

/* The least eigenvalue, NaN for a gas that the model refuses though the paper allows it, and
 * infinite for any other that it refuses. */
static double covariance_at(const esbgk_model *model, double nu, double theta, double delta) {
    esbgk_config config = trial_config(model, 1, 1);
    config.gas.prandtl = 1 / (1 - (model->polyatomic ? 1 - theta : 1) * nu);
    config.gas.collision_number = 1 / theta;
    config.gas.internal_dof = delta;
    model_gas gas;
    if (esbgk_resolve(&config, NULL, NULL, NULL) == ESBGK_OK)
        return least_covariance(model, &config.gas);
    return nu >= -0.5 && model_gas_of_paper(model->name, &config.gas, &gas) ? NAN : INFINITY;
}

esbgk_status structure_covariance(const check_variant *variant, check_outcome *outcome,
                                  esbgk_error *error) {
    enum { NUS = 128 };
    static const double thetas[] = {0.2, 0, 1.0 / 174, 0.6, 1}, deltas[] = {2, 1, 9};
    double nu[NUS], drawn[NUS], least = INFINITY;
    for (int k = 0; k < NUS * CHECK_COUNT(thetas) * CHECK_COUNT(deltas); k++) {
        int n = k % NUS, gas = k / NUS;
        double theta = thetas[gas % CHECK_COUNT(thetas)];
        nu[n] = 2.0 * n / NUS - 1;
        double value =
            covariance_at(variant->model, nu[n], theta, deltas[gas / CHECK_COUNT(thetas)]);
        if (isnan(value))
            return esbgk_fail(error, ESBGK_FAILED, NULL,
                              "the model refuses nu = %g with theta = %g, or gives NaN", nu[n],
                              theta);
        least = fmin(least, value);
        if (gas == 0)
            drawn[n] = isinf(value) ? NAN : value;
    }
    outcome->measured = isinf(least) ? NAN : least;
    outcome->reference = 0;
    plot_axes axes = {
        .title = "The covariance, at θ = 0.2 and δ = 2", "ν", "Least eigenvalue / R T_{tr}"};
    plot_series series = {.label = variant->model->label,
                          .style = check_model_style(variant->model),
                          .count = NUS,
                          .x = nu,
                          .y = drawn};
    check_plot(outcome, &axes, &series);
    return ESBGK_OK;
}

/* ---- Equilibrium ---- */

static esbgk_config resting_gas(const check_variant *variant) {
    esbgk_config config = trial_stirred_config(variant->model, variant->order, 5, 4);
    config.initial_function = NULL;
    config.time_step *= 3;
    if (variant->index == 0) {
        config.initial.velocity[0] = 0.7 * TRIAL_SPEED;
        config.initial.velocity[1] = -0.4 * TRIAL_SPEED;
        /* A model that relaxes the heat flux would act on the quadrature error in it. */
        for (int axis = 0; axis < 2 && variant->model->uses_heat_flux; axis++)
            trial_set_velocities(&config, axis, 32, 9.6);
        return config;
    }
    config.velocity = (esbgk_velocity_grid){0};
    for (int side = 0; side < ESBGK_SIDES; side++)
        config.boundary[side] =
            (esbgk_boundary){.type = side == ESBGK_TOP ? ESBGK_SPECULAR : ESBGK_WALL,
                             .temperature = TRIAL_TEMPERATURE};
    return config;
}

esbgk_status structure_equilibrium(const check_variant *variant, check_outcome *outcome,
                                   esbgk_error *error) {
    esbgk_config config = resting_gas(variant);
    trial_gap gap = {0};
    trial run;
    if (trial_open(&run, &config, error) && trial_read(&run) && trial_advance(&run, 20) &&
        trial_read(&run))
        for (size_t at = 0; at < run.cells * run.cell_size; at += run.cell_size)
            trial_compare_cells(&gap, &run.space, run.copies[0] + at, run.copies[1] + at);
    outcome_gap(outcome, gap);
    return trial_close(&run);
}

/* ---- Stability ---- */

/* A small disturbance that holds every wavelength of the grid. */
static void rough(void *context, double x, double y, esbgk_state *state) {
    (void)context;
    (void)y;
    double phase = pow(1000 * x / TRIAL_LENGTH, 2);
    state->density *= 1 + 1e-6 * sin(phase);
    state->velocity[0] = TRIAL_SPEED * (0.5 + 1e-6 * sin(1.7 * phase));
    state->velocity[1] = TRIAL_SPEED * 1e-6 * sin(2.3 * phase);
    state->temperature_translational *= 1 + 1e-6 * sin(3.1 * phase);
}

static double roughness(const trial *run) {
    trial_gap gap = {0};
    for (size_t cell = 1; cell < run->cells; cell++) {
        esbgk_state a = trial_state(run, cell - 1), b = trial_state(run, cell);
        trial_compare(&gap, &a, &b);
    }
    return gap.size;
}

esbgk_status structure_stability(const check_variant *variant, check_outcome *outcome,
                                 esbgk_error *error) {
    static const double knudsens[] = {INFINITY, 1e-2, 1e-10}, cfls[] = {0.45, 2.5, 20};
    esbgk_status status = ESBGK_OK;
    outcome->measured = 0;
    outcome->reference = 0;
    for (int k = 0; k < CHECK_COUNT(knudsens) * CHECK_COUNT(cfls) && status == ESBGK_OK; k++) {
        esbgk_config config =
            trial_config(variant->model, variant->order, knudsens[k / CHECK_COUNT(cfls)]);
        trial_set_gauss(&config, ESBGK_X, 8);
        trial_set_gauss(&config, ESBGK_Y, 6);
        config.cells[ESBGK_X] = 16;
        config.cfl = cfls[k % CHECK_COUNT(cfls)];
        config.initial_function = rough;
        trial run;
        double before = trial_open(&run, &config, error) ? roughness(&run) : NAN;
        if (trial_advance(&run, 400))
            outcome->measured = trial_max(outcome->measured, roughness(&run) / before);
        status = trial_close(&run);
    }
    return status;
}
