#include "checks/support/wave_studies.h"

#include <math.h>

/* Non-linear terms feed back on a mode at the square of this, round-off at 1e-16 over it. */
static const double AMPLITUDE = 2e-5;
static const double DURATION = 0.1; /* periods of the trial domain at the speed sqrt(R T) */
static const double DRIFT[2] = {0.25 * TRIAL_SPEED, -0.15 * TRIAL_SPEED};

static void wave_vector_of(const esbgk_config *config, double k[2]) {
    for (int axis = 0; axis < 2; axis++)
        k[axis] = config->cells[axis] > 1 ? 2 * M_PI / config->length[axis] : 0;
}

static void add_wave(void *context, double x, double y, esbgk_state *state) {
    const wave_start *start = context;
    const double *k = start->wave_vector;
    double c = k[0] / hypot(k[0], k[1]), s = k[1] / hypot(k[0], k[1]), a[WAVE_FIELDS];
    for (int field = 0; field < WAVE_FIELDS; field++)
        a[field] = creal(start->mode.amplitude[field] * cexp(I * (k[0] * x + k[1] * y)));
    state->density *= 1 + a[WAVE_DENSITY];
    state->velocity[0] += TRIAL_SPEED * (c * a[WAVE_VELOCITY_ALONG] - s * a[WAVE_VELOCITY_ACROSS]);
    state->velocity[1] += TRIAL_SPEED * (s * a[WAVE_VELOCITY_ALONG] + c * a[WAVE_VELOCITY_ACROSS]);
    state->temperature_translational = TRIAL_TEMPERATURE * (1 + a[WAVE_TEMPERATURE_TRANSLATIONAL]);
    state->temperature_internal = TRIAL_TEMPERATURE * (1 + a[WAVE_TEMPERATURE_INTERNAL]);
    double normal = TRIAL_PRESSURE * a[WAVE_NORMAL_STRESS];
    double shear = TRIAL_PRESSURE * a[WAVE_SHEAR_STRESS];
    state->stress = (esbgk_tensor){.xx = (c * c - s * s / 2) * normal - 2 * c * s * shear,
                                   .xy = 1.5 * c * s * normal + (c * c - s * s) * shear,
                                   .yy = (s * s - c * c / 2) * normal + 2 * c * s * shear,
                                   .zz = -normal / 2};
}

void wave_impose(esbgk_config *config, wave_start *start) {
    wave_vector_of(config, start->wave_vector);
    config->initial_function = add_wave;
    config->initial_context = start;
}

/* The fields of wave_mode for a wave along (c, s). */
static void wave_fields(const esbgk_state *g, double c, double s, double a[WAVE_FIELDS]) {
    const double *u = g->velocity, *q = g->heat_flux;
    esbgk_tensor p = g->stress;
    a[WAVE_DENSITY] = g->density / TRIAL_DENSITY;
    a[WAVE_VELOCITY_ALONG] = (c * u[0] + s * u[1]) / TRIAL_SPEED;
    a[WAVE_VELOCITY_ACROSS] = (c * u[1] - s * u[0]) / TRIAL_SPEED;
    a[WAVE_TEMPERATURE_TRANSLATIONAL] = g->temperature_translational / TRIAL_TEMPERATURE;
    a[WAVE_TEMPERATURE_INTERNAL] = g->temperature_internal / TRIAL_TEMPERATURE;
    a[WAVE_NORMAL_STRESS] = (c * c * p.xx + 2 * c * s * p.xy + s * s * p.yy) / TRIAL_PRESSURE;
    a[WAVE_SHEAR_STRESS] = (c * s * (p.yy - p.xx) + (c * c - s * s) * p.xy) / TRIAL_PRESSURE;
    a[WAVE_HEAT_FLUX_ALONG] = (c * q[0] + s * q[1]) / (TRIAL_PRESSURE * TRIAL_SPEED);
    a[WAVE_HEAT_FLUX_ACROSS] = (c * q[1] - s * q[0]) / (TRIAL_PRESSURE * TRIAL_SPEED);
}

wave_mode wave_observe(const trial *run) {
    double k[2], x[2], a[WAVE_FIELDS];
    wave_vector_of(run->config, k);
    wave_mode mode = {0};
    for (size_t cell = 0; cell < run->cells; cell++) {
        esbgk_state state = trial_state(run, cell);
        wave_fields(&state, k[0] / hypot(k[0], k[1]), k[1] / hypot(k[0], k[1]), a);
        trial_centre(run, cell, x);
        double complex weight = cexp(-I * (k[0] * x[0] + k[1] * x[1])) * 2 / (double)run->cells;
        for (int field = 0; field < WAVE_FIELDS; field++)
            mode.amplitude[field] += weight * a[field];
    }
    return mode;
}

static wave_mode scaled(wave_mode mode, double complex factor) {
    for (int field = 0; field < WAVE_FIELDS; field++)
        mode.amplitude[field] *= factor;
    return mode;
}

/* Sound, shear and heat at once, out of phase. */
static wave_mode first_mode(const wave_problem *problem) {
    wave_mode mode = {{[WAVE_DENSITY] = 0.5,
                       [WAVE_VELOCITY_ALONG] = 0.6 - 0.5 * I,
                       [WAVE_VELOCITY_ACROSS] = I,
                       [WAVE_TEMPERATURE_TRANSLATIONAL] = -0.6 + 0.5 * I,
                       [WAVE_TEMPERATURE_INTERNAL] = -0.6 + 0.5 * I}};
    if (problem->off_equilibrium) {
        mode.amplitude[WAVE_TEMPERATURE_INTERNAL] = 0.8;
        mode.amplitude[WAVE_NORMAL_STRESS] = 0.7 * I;
        mode.amplitude[WAVE_SHEAR_STRESS] = -0.9;
    }
    return mode;
}

static esbgk_config config_of(const wave_problem *problem) {
    esbgk_config config = trial_config(problem->model, problem->order, problem->knudsen);
    for (int axis = 0; axis < 2; axis++) {
        config.cells[axis] = problem->cells[axis];
        config.initial.velocity[axis] = problem->cells[axis] > 1 ? DRIFT[axis] : 0;
        trial_set_gauss(&config, axis, problem->cells[axis] > 1 ? 12 : 8);
    }
    if (problem->velocity)
        config.velocity = *problem->velocity;
    double k[2];
    wave_vector_of(&config, k);
    config.time_step = DURATION * 2 * M_PI / (hypot(k[0], k[1]) * TRIAL_SPEED) / problem->steps;
    config.limiter = problem->limiter;
    return config;
}

esbgk_status wave_solve(const wave_problem *problem, wave_mode *mode, esbgk_error *error) {
    esbgk_config config = config_of(problem);
    wave_start start = {.mode = scaled(first_mode(problem), AMPLITUDE)};
    wave_impose(&config, &start);
    trial run;
    if (trial_open(&run, &config, error) && trial_advance(&run, problem->steps))
        *mode = scaled(wave_observe(&run), 1 / AMPLITUDE);
    return trial_close(&run);
}

wave_mode wave_exact(const wave_problem *problem) {
    esbgk_config config = config_of(problem);
    model_gas gas = trial_theory(&config);
    double k[2], time = problem->steps * config.time_step;
    wave_vector_of(&config, k);
    wave_mode start = first_mode(problem);
    wave_mode at_rest =
        linear_wave_after(&gas, TRIAL_DENSITY, TRIAL_TEMPERATURE, hypot(k[0], k[1]), &start, time);
    return scaled(at_rest, cexp(-I * (k[0] * DRIFT[0] + k[1] * DRIFT[1]) * time));
}

double wave_distance(const wave_mode *a, const wave_mode *b) {
    double distance = 0;
    for (int field = 0; field < WAVE_FIELDS; field++)
        distance = trial_max(distance, cabs(a->amplitude[field] - b->amplitude[field]));
    return distance;
}

wave_problem wave_refined(wave_problem problem, int cell_factor, int step_factor) {
    for (int axis = 0; axis < 2; axis++)
        if (problem.cells[axis] > 1)
            problem.cells[axis] *= cell_factor;
    problem.steps *= step_factor;
    return problem;
}

static wave_mode extrapolated(const wave_mode *modes, int levels, int order) {
    wave_mode limit;
    for (int field = 0; field < WAVE_FIELDS; field++) {
        double real[CURVE_POINTS], imaginary[CURVE_POINTS];
        for (int level = 0; level < levels; level++) {
            real[level] = creal(modes[level].amplitude[field]);
            imaginary[level] = cimag(modes[level].amplitude[field]);
        }
        limit.amplitude[field] =
            richardson_limit(real, levels, order) + I * richardson_limit(imaginary, levels, order);
    }
    return limit;
}

esbgk_status wave_converge(const wave_problem *coarsest, int levels, wave_convergence *result,
                           esbgk_error *error) {
    if (levels < 1 || levels > CURVE_POINTS)
        return esbgk_fail(error, ESBGK_BAD_INPUT, NULL, "a study has 1 to %d grids, not %d",
                          CURVE_POINTS, levels);
    wave_mode exact = wave_exact(coarsest), modes[CURVE_POINTS] = {0};
    convergence_curve *curve = &result->curve;
    curve->count = levels;
    for (int level = 0; level < levels; level++) {
        wave_problem problem = wave_refined(*coarsest, 1 << level, 1 << level);
        esbgk_status status = wave_solve(&problem, &modes[level], error);
        if (status != ESBGK_OK)
            return status;
        curve->step[level] = 1 / fmax(problem.cells[0], problem.cells[1]);
        curve->error[level] = wave_distance(&modes[level], &exact);
    }
    curve->fit = order_fit_of(curve->step, curve->error, levels);
    wave_mode limit = extrapolated(modes, levels, coarsest->order);
    result->limit_error = wave_distance(&limit, &exact);
    return ESBGK_OK;
}

esbgk_status asymptotic_study(const esbgk_model *model, int order, double knudsen, int cells,
                              int levels, wave_convergence *result, esbgk_error *error) {
    wave_problem problem = {model, order, knudsen, {cells, 1}, .steps = (cells + 3) / 4};
    return wave_converge(&problem, levels, result, error);
}
