/* From a case to a solver that is ready to step. */
#include "reports/system.h"
#include "run/memory.h"
#include "run/state.h"

#include <math.h>

/* ---- Memory ---- */

static double memory_need(const run_state *run, const esbgk_config *config) {
    double bytes = esbgk_memory_need(config) + (double)run->halos.bytes;
    if (run->flow->steady)
        bytes += esbgk_steady_memory_need(config, &run->flow->steady_options);
    if (run->first)
        bytes += (double)sizeof(esbgk_state) * config->cells[0] * config->cells[1];
    return bytes;
}

static esbgk_status require_room(double need, double room, const char *what, esbgk_error *error) {
    if (need <= room)
        return ESBGK_OK;
    return esbgk_fail(error, ESBGK_BAD_INPUT, NULL,
                      "this run needs %s of memory, but %s %s; use fewer cells or velocities, or "
                      "spread it over more machines with mpirun",
                      memory_text(need).text, what, memory_text(room).text);
}

static esbgk_status check_memory(run_state *run, const esbgk_config *config, esbgk_error *error) {
    double own = memory_need(run, config), total = own;
    const rank_group *ranks = run->split.ranks;
    double on_node = run->split.count > 1 ? ranks->sum_on_node(ranks->context, own) : own;
    split_sum(&run->split, &total, 1);
    progress_note(&run->progress, "%s on %d x %d cells, %d x %d velocities, time step %.3g s",
                  config->model->label, config->cells[0], config->cells[1],
                  config->velocity.points[0], config->velocity.points[1], config->time_step);
    if (run->split.count > 1)
        progress_note(&run->progress, "Memory: %s on %d ranks; the first holds %s",
                      memory_text(total).text, run->split.count, memory_text(own).text);
    else
        progress_note(&run->progress, "Memory: %s", memory_text(total).text);
    esbgk_status status = require_room(on_node, memory_available(""), "this machine offers", error);
    if (status == ESBGK_OK)
        status = require_room(own, memory_process_limit(), "ulimit -v allows", error);
    return split_agree(&run->split, status, error);
}

/* ---- Starting from other fields ---- */

typedef struct {
    flow_fields fields;
    double density_factor;
} scaled_start;

static void initial_from_fields(void *context, double x, double y, esbgk_state *state) {
    scaled_start *start = context;
    fields_initial(&start->fields, x, y, state);
    state->density *= start->density_factor;
}

static double initial_density_sum(const esbgk_config *config) {
    double sum = 0;
    for (int j = 0; j < config->cells[1]; j++)
        for (int i = 0; i < config->cells[0]; i++) {
            if (box_gas_cells(config, (esbgk_box){{i, j}, {i + 1, j + 1}}) == 0)
                continue;
            esbgk_state state = config->initial;
            if (config->initial_function)
                config->initial_function(config->initial_context,
                                         esbgk_cell_centre(config, ESBGK_X, i),
                                         esbgk_cell_centre(config, ESBGK_Y, j), &state);
            sum += state.density;
        }
    return sum;
}

/* The steady state of a closed domain depends on its mass, so that stays the case's own. */
static void start_from_fields(const run_state *run, esbgk_config *config, scaled_start *start) {
    *start = (scaled_start){*run->options.start, 1};
    config->initial_function = initial_from_fields;
    config->initial_context = start;
    if (run->flow->steady && !has_open_sides(config))
        start->density_factor =
            initial_density_sum(&run->flow->config) / initial_density_sum(config);
}

/* ---- The solver ---- */

/* The time levels lie one step apart, so a resumed run cannot fit its step to a new end time. */
static esbgk_status keep_time_step(run_state *run, esbgk_config *config, esbgk_error *error) {
    if (config->time_step == run->record.time_step)
        return ESBGK_OK;
    config->time_step = run->record.time_step;
    config->end_time = 0;
    progress_note(&run->progress,
                  "Keeping the checkpoint's time step, to the step nearest the end");
    return esbgk_resolve(config, NULL, NULL, error);
}

/* Each rank reads the case itself, and a machine may hold a stale copy. */
static esbgk_status require_one_case(const run_state *run, esbgk_error *error) {
    unsigned long own = case_checksum(run->flow), first = own;
    split_broadcast(&run->split, &first, sizeof first);
    esbgk_status status =
        own == first ? ESBGK_OK
                     : esbgk_fail(error, ESBGK_BAD_INPUT, NULL,
                                  "the case differs from the first rank's; give all ranks the same "
                                  "file and options");
    return split_agree(&run->split, status, error);
}

static esbgk_status take_part(run_state *run, esbgk_config *config, esbgk_error *error) {
    esbgk_status status = split_domain(&run->split, config, error);
    if (status != ESBGK_OK || run->split.count == 1)
        return status;
    halos_plan(&run->halos, &run->split, config);
    config->part = run->split.parts[run->split.index];
    config->exchange = &run->halos.exchange;
    return ESBGK_OK;
}

static esbgk_status create_solver(run_state *run, esbgk_config config, esbgk_error *error) {
    scaled_start start;
    if (run->options.start && !run->resumed)
        start_from_fields(run, &config, &start);
    esbgk_status status = split_agree(&run->split, halos_allocate(&run->halos, error), error);
    if (status != ESBGK_OK)
        return status;
    status = split_agree(&run->split, esbgk_create(&config, &run->solver, error), error);
    if (status == ESBGK_OK) /* other starting fields may have called for a shorter step */
        run->record.time_step = esbgk_get_config(run->solver)->time_step;
    else
        case_locate(run->flow, error);
    return status;
}

esbgk_status run_place_solids(run_state *run, double time, esbgk_error *error) {
    if (!run->flow->solids_move)
        return ESBGK_OK;
    esbgk_status status = case_solids_at(run->flow, time, run->solids, error);
    if (status != ESBGK_OK)
        return status;
    status = split_agree(&run->split, esbgk_move_solids(run->solver, run->solids, error), error);
    if (status != ESBGK_OK)
        case_locate(run->flow, error);
    return status;
}

/* The solver was made with the solids of the start, as its time step may depend on their gaps. */
static esbgk_status restore_gas(run_state *run, const esbgk_progress *progress,
                                esbgk_error *error) {
    esbgk_status status = run_place_solids(run, progress->time, error);
    return status == ESBGK_OK ? checkpoint_read_gas(run, progress, error) : status;
}

static esbgk_status create_iteration(run_state *run, esbgk_error *error) {
    esbgk_status status =
        esbgk_steady_create(run->solver, &run->flow->steady_options, &run->steady, error);
    status = split_agree(&run->split, status, error);
    if (status != ESBGK_OK)
        case_locate(run->flow, error);
    return status == ESBGK_OK && run->resumed ? checkpoint_read_iteration(run, error) : status;
}

esbgk_status run_start(run_state *run, esbgk_error *error) {
    esbgk_progress progress = {0};
    run->solids = report_allocate((size_t)run->flow->config.solid_count, sizeof(esbgk_solid));
    esbgk_status status = require_one_case(run, error);
    if (status == ESBGK_OK)
        status = output_lock(run, error);
    if (status == ESBGK_OK && run->options.resume && run->options.directory)
        status = checkpoint_read_progress(run, &progress, error);
    esbgk_config config = run->flow->config;
    config.threads = run->options.threads;
    if (status == ESBGK_OK)
        status = keep_time_step(run, &config, error);
    if (status == ESBGK_OK)
        status = take_part(run, &config, error);
    if (status == ESBGK_OK)
        status = check_memory(run, &config, error);
    if (status == ESBGK_OK)
        status = create_solver(run, config, error);
    if (status == ESBGK_OK && run->resumed)
        status = restore_gas(run, &progress, error);
    if (status == ESBGK_OK && run->flow->steady)
        status = create_iteration(run, error);
    return status;
}
