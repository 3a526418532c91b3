/* Flows so steep that cells need repairs. No exact solution says what a repair should do. But it
 * must conserve, leave a gas, and not depend on the way in which the flow is laid out. */
#include "checks/families/solver/solver.h"
#include "checks/families/solver/split_run.h"
#include "checks/support/mapping.h"

#include <math.h>
#include <stdlib.h>

enum { STEPS = 6 };
enum { TUBE, BLAST, BLAST_IN_A_BOX, VACUUM, HYPERSONIC };

static const esbgk_solid block = {{0.5 * TRIAL_LENGTH, 0.14 * TRIAL_LENGTH},
                                  {0.7 * TRIAL_LENGTH, 0.35 * TRIAL_LENGTH},
                                  {.temperature = TRIAL_TEMPERATURE, .specular_fraction = 1}};

/* The stirred gas, thinned by `*context` outside a patch that touches the left and the bottom. */
static void patch(void *context, double x, double y, esbgk_state *state) {
    const double *thinning = context;
    trial_stirred(NULL, x, y, state);
    state->stress = (esbgk_tensor){0};
    if (x > 0.42 * TRIAL_LENGTH || y > 0.45 * TRIAL_LENGTH - 0.2 * x)
        state->density *= *thinning;
}

/* Two streams that part in the middle, and meet at the periodic sides. */
static void parting(void *context, double x, double y, esbgk_state *state) {
    (void)context;
    trial_stirred(NULL, x, y, state);
    state->velocity[ESBGK_X] += (x < 0.45 * TRIAL_LENGTH ? -5 : 4) * TRIAL_SPEED;
}

static esbgk_config front(int which) {
    static double thinning[] = {
        [TUBE] = 1e-4, [BLAST] = 1e-3, [BLAST_IN_A_BOX] = 1e-3, [VACUUM] = 0};
    const bool plane = which != TUBE && which != HYPERSONIC;
    esbgk_config config = trial_config(esbgk_model_named("polyatomic-esbgk"), 2, 0.05);
    trial_set_velocities(&config, ESBGK_X, which == HYPERSONIC ? 28 : 12,
                         which == HYPERSONIC ? 14 : 6);
    trial_set_velocities(&config, ESBGK_Y, which == HYPERSONIC ? 16 : 10,
                         which == HYPERSONIC ? 9 : 5);
    config.cells[ESBGK_X] = 12;
    config.cells[ESBGK_Y] = plane ? 10 : 1;
    config.cfl = 0.9;
    config.initial_function = which == HYPERSONIC ? parting : patch;
    config.initial_context = which == HYPERSONIC ? NULL : &thinning[which];
    for (int side = 0; side < ESBGK_SIDES && which == BLAST_IN_A_BOX; side++)
        config.boundary[side].type = ESBGK_SPECULAR;
    config.solids = &block;
    config.solid_count = which == BLAST_IN_A_BOX;
    return config;
}

static bool run_front(trial *run, const esbgk_config *config, esbgk_error *error) {
    trial_open(run, config, error);
    run->may_fall_back = true;
    if (trial_advance(run, STEPS) && esbgk_get_progress(run->solver).repaired_cells == 0)
        run->status = esbgk_fail(error, ESBGK_FAILED, NULL, "no cell was repaired");
    return trial_read(run);
}

static void compare_counts(const trial *first, const trial *second, trial_gap *gap) {
    const esbgk_progress a = esbgk_get_progress(first->solver),
                         b = esbgk_get_progress(second->solver);
    trial_widen(gap, "the repaired cells", (double)(a.repaired_cells - b.repaired_cells));
    trial_widen(gap, "the uncollided cells", (double)(a.uncollided_cells - b.uncollided_cells));
}

/* A cell that holds more than a trace must be a gas, of which little is negative. */
static void inspect_cells(const trial *run, trial_gap *gap) {
    const size_t nodes = distribution_nodes(&run->space);
    for (size_t cell = 0; cell < run->cells; cell++) {
        double mass = 0, negative = 0;
        for (size_t k = 0; k < nodes; k++) {
            mass += trial_cell(run, cell)[k];
            negative -= fmin(trial_cell(run, cell)[k], 0);
        }
        trial_widen(gap, "a cell's negative values",
                    fmax(negative - 0.5 * mass, 0) / TRIAL_DENSITY);
        if (mass > 1e-9 * TRIAL_DENSITY)
            trial_widen(gap, "a cell's temperature", !(trial_moments(run, cell).pressure > 0));
    }
}

esbgk_status solver_front_totals(const check_variant *variant, check_outcome *outcome,
                                 esbgk_error *error) {
    const esbgk_config config = front(variant->index);
    trial_gap gap = {0};
    trial start, run = {0};
    if (trial_open(&start, &config, error) && run_front(&run, &config, error)) {
        const esbgk_totals a = esbgk_get_totals(start.solver), b = esbgk_get_totals(run.solver);
        trial_widen(&gap, "the mass", b.mass / a.mass - 1);
        trial_widen(&gap, "the energy", b.energy / a.energy - 1);
        for (int axis = 0; axis < 2 && variant->index != BLAST_IN_A_BOX; axis++)
            trial_widen(&gap, "the momentum",
                        (b.momentum[axis] - a.momentum[axis]) / (a.mass * TRIAL_SPEED));
        inspect_cells(&run, &gap);
    }
    outcome_gap(outcome, gap);
    return trial_close_both(&start, &run);
}

esbgk_status solver_front_images(const check_variant *variant, check_outcome *outcome,
                                 esbgk_error *error) {
    const esbgk_config config = front(variant->index);
    trial_gap gap = {0};
    trial run, other;
    run_front(&run, &config, error);
    for (int k = config.solid_count; k < MAPPINGS && run.status == ESBGK_OK; k++) {
        mapped_problem image; /* at a solid's corner the step itself tells the axes apart */
        mapping_problem(mapping_at(k), &config, &image);
        if (run_front(&other, &image.config, error)) {
            mapping_compare(&run, &other, &image.map, &gap);
            compare_counts(&run, &other, &gap);
        }
        run.status = trial_close(&other);
    }
    outcome_gap(outcome, gap);
    return trial_close(&run);
}

esbgk_status solver_front_back_ends(const check_variant *variant, check_outcome *outcome,
                                    esbgk_error *error) {
    esbgk_config config = front(variant->index);
    const mapping same = {false, {1, 1}, 1, 1, 1, 1};
    trial_gap gap = {0};
    trial plain, fast;
    config.backend = ESBGK_PLAIN;
    run_front(&plain, &config, error);
    for (config.backend = ESBGK_VECTOR_128; config.backend <= ESBGK_VECTOR_512; config.backend++) {
        if (plain.status != ESBGK_OK || !esbgk_backend_available(config.backend))
            continue;
        if (run_front(&fast, &config, error)) {
            mapping_compare(&plain, &fast, &same, &gap);
            compare_counts(&plain, &fast, &gap);
        }
        plain.status = trial_close(&fast);
    }
    outcome_gap(outcome, gap);
    return trial_close(&plain);
}

/* The cuts pass along the patch's edges. */
esbgk_status solver_front_parts(const check_variant *variant, check_outcome *outcome,
                                esbgk_error *error) {
    esbgk_config config = front(variant->index);
    config.cells[ESBGK_Y] = 10;
    config.threads = 3;
    trial_gap gap = {0};
    trial run;
    if (run_front(&run, &config, error)) {
        const size_t size = run.cells * run.cell_size;
        double *parts = report_allocate(size, sizeof *parts);
        config.threads = 1;
        run.status = split_run(&config, (int[]){6, 7}, STEPS, NULL, parts, error);
        for (size_t k = 0; k < size; k++)
            trial_widen(&gap, "f", parts[k] - run.copies[0][k]);
        free(parts);
    }
    outcome_gap(outcome, gap);
    return trial_close(&run);
}
