/* Chooses a velocity grid from the case's temperatures and speeds, and warns of a poor one. */
#include "scheme/velocities.h"
#include "setup.h"

#include <math.h>

#define DEFAULT_ERROR 2e-5 /* in the moments of any Maxwellian that the case may hold */
#define WARNING_ERROR 1e-2
#define UNIFORM_DEVIATIONS 6 /* the paper's cut-off */
/* Past USUAL_POINTS, an axis gets more points only until its error is below TOLERABLE_ERROR. A
 * hypersonic flow is dear, and settles for that sooner. */
#define TOLERABLE_ERROR 2e-3
#define THIN_GAS 0.1 /* of the greatest density */
#define HYPERSONIC 4 /* a speed over sqrt(R T) */
enum { USUAL_POINTS = 64, USUAL_HYPERSONIC_POINTS = 28, MAX_PROBES = 10 };

/* The Gaussians that an axis must integrate. */
typedef struct {
    int count;
    struct {
        double mean, deviation;
    } at[MAX_PROBES];
} probes;

static void add_probe(probes *list, double mean, double rt) {
    list->at[list->count].mean = mean;
    list->at[list->count++].deviation = sqrt(rt);
}

/* A supersonic stream that something stops turns its speed into heat, first in translation alone.
 * That gas is hotter than the state behind the stream's normal shock. */
static void add_shocked_gas(const esbgk_config *config, const sl_envelope *envelope, int axis,
                            probes *list) {
    const double cold = config->gas.gas_constant * envelope->temperature[0];
    double heat = 0;
    for (int along = 0; along < 2; along++) {
        const double *range = envelope->stream[along];
        const bool obstructed = !sl_is_periodic(config, along) || config->solid_count > 0;
        const double speed = obstructed ? fmax(-range[0], range[1]) : (range[1] - range[0]) / 2;
        heat += sl_is_active(config, along) ? speed * speed / 3 : 0;
    }
    if (heat > cold / 3)
        add_probe(list, fmax(-envelope->stream[axis][0], envelope->stream[axis][1]) / 4,
                  config->gas.gas_constant * envelope->mean_temperature + heat);
}

/* Past a pressure ratio of ten, the jet grows colder and drives a hot shock. These are the states
 * of a monatomic shock tube at a ratio of 1,000; at still higher ones, the gas beyond is too thin
 * to matter. */
static void add_strong_jet(const sl_envelope *envelope, double speed, double cold, double hot,
                           probes *list) {
    const double ratio = envelope->pressure[1] / envelope->pressure[0];
    const double strength = fmin(log10(ratio / 10) / 2, 1);
    if (!(strength > 0))
        return;
    add_probe(list, speed + (1.2 + 0.6 * strength) * sqrt(cold), cold * (0.5 - 0.2 * strength));
    add_probe(list, speed + (0.7 + 0.8 * strength) * sqrt(hot), hot * (1.4 + 1.2 * strength));
}

static probes expected_gas(const esbgk_config *config, const sl_envelope *envelope, int axis) {
    const double cold = config->gas.gas_constant * envelope->temperature[0];
    const double hot = config->gas.gas_constant * envelope->temperature[1];
    const double *range = envelope->velocity[axis];
    const double pushed = fabs(config->acceleration[axis]) * config->end_time;
    const double speed = fmax(-range[0], range[1]) + pushed;
    /* Two streams that mix turn the difference of their speeds into heat. */
    const double spread = hypot(envelope->velocity[0][1] - envelope->velocity[0][0],
                                envelope->velocity[1][1] - envelope->velocity[1][0]);
    /* A hypersonic stream that is hot does not make the cold gas as fast without heating it. */
    const double cold_speed =
        fmin(speed, pushed + fmax(envelope->speed_ratio[axis], HYPERSONIC) * sqrt(cold));
    probes list = {0};
    add_probe(&list, 0, cold);
    add_probe(&list, cold_speed, cold);
    add_probe(&list, speed, hot);
    add_probe(&list, fabs(range[0] + range[1]) / 2, hot + spread * spread / 12);
    /* A pressure ratio drives a cold jet, by Bernoulli's law, and a warm compression. */
    const double ratio = fmin(envelope->pressure[1] / envelope->pressure[0], 10);
    const double jet = sl_is_active(config, axis) ? sqrt(2 * cold * (1 - 1 / ratio)) : 0;
    const double start =
        fmin(cold_speed, pushed + HYPERSONIC * sqrt(cold)); /* else it gains little */
    add_probe(&list, start + jet, cold * pow(ratio, -0.3));
    add_probe(&list, speed + jet / 2, hot * pow(ratio, 0.15));
    add_strong_jet(envelope, start, cold, hot, &list);
    add_shocked_gas(config, envelope, axis, &list);
    return list;
}

/* The largest relative error in the moments, up to the fourth, of a Gaussian. */
static double quadrature_error(const sl_quadrature *axis, double mean, double deviation) {
    enum { MOMENTS = 5 };
    static const double exact[MOMENTS] = {1, 0, 1, 0, 3}, size[MOMENTS] = {1, 1, 1, 2, 3};
    double sum[MOMENTS] = {0}, worst = 0;
    for (int i = 0; i < axis->count; i++) {
        const double xi = (axis->node[i] - mean) / deviation;
        double term = axis->weight[i] * exp(-xi * xi / 2) / (deviation * sqrt(2 * M_PI));
        for (int k = 0; k < MOMENTS; k++) {
            sum[k] += term;
            term *= xi;
        }
    }
    for (int k = 0; k < MOMENTS; k++)
        worst = fmax(worst, fabs(sum[k] - exact[k]) / size[k]);
    return worst;
}

/* The error of a grid that is `stretch` times as wide as `axis`. */
static double worst_error(const sl_quadrature *axis, double stretch, const probes *list) {
    double worst = 0;
    for (int i = 0; i < list->count; i++)
        worst = fmax(worst, quadrature_error(axis, list->at[i].mean / stretch,
                                             list->at[i].deviation / stretch));
    return worst;
}

static double covering_speed(const probes *list, double deviations) {
    double speed = 0;
    for (int i = 0; i < list->count; i++)
        speed = fmax(speed, list->at[i].mean + deviations * list->at[i].deviation);
    return speed;
}

/* The width with the least error. Once the error is negligible the narrowest wins: it has the most
 * slow nodes, which walls need, and allows the longest step. */
static double best_gauss_max(const sl_quadrature *unit, const probes *list) {
    double best = 0, least = INFINITY;
    for (int i = 0; i < 80 && least > 1e-9; i++) {
        const double max = covering_speed(list, 2 * pow(1.025, i));
        const double error = worst_error(unit, max, list);
        if (error < least) {
            least = error;
            best = max;
        }
    }
    return best;
}

/* In a rarefied plane flow the distribution depends on the direction of even the slowest molecules.
 * With 16 points that puts a free-molecular flow 2% off, and the error falls about as the cube of
 * the points. Flows that temperature drives are small differences, and need more. */
static int fewest_in_plane(const esbgk_config *config, const sl_envelope *envelope, int axis) {
    const double knudsen = envelope->free_path[0] / fmin(config->length[0], config->length[1]);
    const bool heated = envelope->temperature[1] > 1.1 * envelope->temperature[0];
    if (knudsen > 2 && (heated || envelope->creeps[axis]))
        return 48;
    return envelope->creeps[axis] ? 40 : knudsen > 2 ? 32 : 16;
}

/* Behind a wall the distribution jumps at zero normal velocity, and needs slow nodes. */
static int fewest_points(const esbgk_config *config, const sl_envelope *envelope, int axis) {
    const bool walled = sl_is_active(config, axis) &&
                        (config->solid_count > 0 || config->boundary[2 * axis].type >= ESBGK_WALL ||
                         config->boundary[2 * axis + 1].type >= ESBGK_WALL);
    if (!walled)
        return 8;
    if (config->velocity.rule == ESBGK_UNIFORM)
        return 40;
    if (sl_is_active(config, 1 - axis))
        return fewest_in_plane(config, envelope, axis);
    /* A channel can afford to resolve the slow molecules, the only ones that collide in a thin gas.
     */
    const double knudsen = envelope->free_path[1] / config->length[axis];
    if (config->boundaries_change && knudsen > 0.2) /* their phase varies as 1 / v */
        return 56;
    return knudsen > 2 ? 56 : knudsen > 0.2 ? 32 : 24;
}

static void warn_of_axis(const sl_quadrature *grid, int axis, double error, bool cut_off,
                         esbgk_warn *warn, void *context) {
    static const char *const keys[2][2] = {{"velocity.points_x", "velocity.points_y"},
                                           {"velocity.max_x", "velocity.max_y"}};
    sl_warn(warn, context, keys[cut_off][axis],
            "the velocity grid along %c (%d points, up to %.4g m/s) %s: a Maxwellian's moments are "
            "off by %.*g%%. Raise %s",
            axis == ESBGK_X ? 'x' : 'y', grid->count, grid->node[grid->count - 1],
            cut_off ? "cuts off the gas" : "under-resolves the gas", error < 0.99 ? 2 : 6,
            error < 0.99 ? 100 * error : round(100 * error),
            cut_off ? "its max or its points" : "its points");
}

/* A wider grid helps only a gas that is cut off. */
static bool is_cut_off(const sl_quadrature *grid, const probes *list) {
    return worst_error(grid, 1.2, list) < worst_error(grid, 1, list);
}

static void choose_axis(esbgk_config *config, const probes *list, int axis, int fewest, int usual,
                        sl_quadrature *grid) {
    esbgk_velocity_grid *choice = &config->velocity;
    const int given = choice->points[axis], last = given ? given : SL_MAX_GAUSS_POINTS;
    int points = given ? given : fewest;
    double max = choice->max[axis];
    for (;; points += points < USUAL_POINTS ? 2 : 8) {
        sl_make_quadrature(choice->rule, points, 1, grid);
        if (choice->max[axis] == 0)
            max = choice->rule == ESBGK_UNIFORM ? covering_speed(list, UNIFORM_DEVIATIONS)
                                                : best_gauss_max(grid, list);
        if (points >= last ||
            worst_error(grid, max, list) < (points < usual ? DEFAULT_ERROR : TOLERABLE_ERROR))
            break;
    }
    choice->points[axis] = points;
    choice->max[axis] = max;
    sl_make_quadrature(choice->rule, points, max, grid);
}

void sl_choose_velocity_grid(esbgk_config *config, const sl_envelope *envelope, esbgk_warn *warn,
                             void *context) {
    const bool hypersonic = hypot(envelope->speed_ratio[0], envelope->speed_ratio[1]) > HYPERSONIC;
    const int usual = hypersonic ? USUAL_HYPERSONIC_POINTS : USUAL_POINTS;
    for (int axis = 0; axis < 2; axis++) {
        const probes list = expected_gas(config, envelope, axis);
        sl_quadrature grid;
        choose_axis(config, &list, axis, fewest_points(config, envelope, axis), usual, &grid);
        const double error = worst_error(&grid, 1, &list);
        if (error > WARNING_ERROR)
            warn_of_axis(&grid, axis, error, is_cut_off(&grid, &list), warn, context);
    }
}

static double greatest_density(const esbgk_solver *solver, esbgk_box part) {
    double density = 0;
    for (int j = part.min[ESBGK_Y]; j < part.max[ESBGK_Y]; j++)
        for (int i = part.min[ESBGK_X]; i < part.max[ESBGK_X]; i++)
            density = fmax(density, esbgk_cell_state(solver, i, j).density);
    return density;
}

/* Finds the local Maxwellian that an axis integrates worst, and returns its error. The edge of a
 * jet or a wake is as cold as one likes, so a thin gas counts only by its density. */
static double hardest_gas(const esbgk_solver *solver, const sl_quadrature *grid, int axis,
                          probes *hardest) {
    const esbgk_box part = esbgk_get_config(solver)->part;
    const double thin = THIN_GAS * greatest_density(solver, part);
    double worst = 0;
    for (int j = part.min[ESBGK_Y]; j < part.max[ESBGK_Y]; j++)
        for (int i = part.min[ESBGK_X]; i < part.max[ESBGK_X]; i++) {
            const esbgk_state state = esbgk_cell_state(solver, i, j);
            if (!(state.pressure > 0))
                continue;
            probes here = {0};
            add_probe(&here, state.velocity[axis], state.pressure / state.density);
            const double error =
                fmin(worst_error(grid, 1, &here), 1) * fmin(state.density / thin, 1);
            if (error > worst) {
                worst = error;
                *hardest = here;
            }
        }
    return worst;
}

/* Without collisions the gas never becomes its local Maxwellian. */
void esbgk_check_velocity_grid(const esbgk_solver *solver, esbgk_warn *warn, void *context) {
    const esbgk_config *config = esbgk_get_config(solver);
    const esbgk_velocity_grid *choice = &config->velocity;
    for (int axis = 0; axis < 2 && config->gas.relaxation_time != INFINITY; axis++) {
        sl_quadrature grid;
        probes list = {0};
        sl_make_quadrature(choice->rule, choice->points[axis], choice->max[axis], &grid);
        if (hardest_gas(solver, &grid, axis, &list) > WARNING_ERROR)
            warn_of_axis(&grid, axis, worst_error(&grid, 1, &list), is_cut_off(&grid, &list), warn,
                         context);
    }
}
