/* The loop of a run: step, record, and now and then save. */
#include "reports/system.h"
#include "run/state.h"

#include <math.h>
#include <stdlib.h>

enum { HISTORY_ROWS = 200 }; /* of a run to a time */

static long steps_taken(const run_state *run) {
    return esbgk_get_progress(run->solver).steps;
}

static long step_nearest(const run_state *run, double time) {
    return lround(time / run->record.time_step);
}

/* ---- Checkpoints ---- */

static esbgk_status stop_here(run_state *run, esbgk_error *error) {
    if (!run->options.directory)
        return esbgk_fail(error, ESBGK_FAILED, NULL, "stopped at step %ld", steps_taken(run));
    esbgk_status status = checkpoint_write(run, error);
    if (status != ESBGK_OK)
        return status;
    return esbgk_fail(error, ESBGK_FAILED, NULL,
                      "stopped at step %ld, with a checkpoint in '%s'; go on with --resume",
                      steps_taken(run), run->options.directory);
}

/* The work so far is worth more than this one checkpoint, and there may be room for the next. */
static void save_or_warn(run_state *run) {
    esbgk_error failure;
    if (checkpoint_write(run, &failure) != ESBGK_OK)
        run_warn(run, NULL, "%s", failure.message);
    run->last_checkpoint = progress_now(&run->progress);
}

/* A signal or a clock reaches one rank before another, so they vote. */
static esbgk_status stop_or_save(run_state *run, esbgk_error *error) {
    double votes[2] = {run->options.stop && atomic_load(run->options.stop),
                       run->options.directory &&
                           progress_now(&run->progress) - run->last_checkpoint >=
                               run->flow->checkpoint_interval};
    split_sum(&run->split, votes, 2);
    if (votes[0] > 0)
        return stop_here(run, error);
    if (votes[1] > 0)
        save_or_warn(run);
    return ESBGK_OK;
}

/* ---- To a time ---- */

static bool snapshot_is_due(const run_state *run) {
    return run->next_snapshot < run->flow->snapshot_count &&
           step_nearest(run, run->flow->snapshot_times[run->next_snapshot]) <= steps_taken(run);
}

static esbgk_status record_step(run_state *run, long last_step, esbgk_error *error) {
    esbgk_status status = ESBGK_OK;
    long step = steps_taken(run), stride = (last_step - 1) / HISTORY_ROWS + 1;
    bool watched = run->options.directory || has_open_sides(&run->flow->config);
    if (watched && (step % stride == 0 || step == last_step)) {
        measure_flows(run);
        note_odd_sides(run);
        status = output_history(run, error);
    }
    while (status == ESBGK_OK && snapshot_is_due(run))
        status = output_snapshot(run, run->next_snapshot++, error);
    if (progress_is_due(&run->progress))
        progress_show(&run->progress, (double)(last_step - step), "Step %ld of %ld, t = %.4g s",
                      step, last_step, esbgk_get_progress(run->solver).time);
    return status;
}

/* Solids move after the step, so that the gas at any time has the solids of that time. */
static esbgk_status step_once(run_state *run, esbgk_error *error) {
    esbgk_status status = esbgk_step(run->solver, error);
    if (status == ESBGK_OK)
        return run_place_solids(run, esbgk_get_progress(run->solver).time, error);
    warn_of_velocity_grid(run);
    return status;
}

static esbgk_status advance_to_end(run_state *run, esbgk_error *error) {
    long last_step = step_nearest(run, run->flow->config.end_time);
    while (run->resumed && snapshot_is_due(run))
        run->next_snapshot++;
    esbgk_status status = run->resumed ? ESBGK_OK : record_step(run, last_step, error);
    while (status == ESBGK_OK && steps_taken(run) < last_step) {
        status = step_once(run, error);
        if (status == ESBGK_OK)
            status = record_step(run, last_step, error);
        if (status == ESBGK_OK && steps_taken(run) < last_step)
            status = stop_or_save(run, error);
    }
    return status;
}

/* ---- To a steady state ---- */

/* Pressure boundaries ring, so the flows in and out must agree as well. */
static bool is_steady(const run_state *run) {
    return run->record.report.converged && run->result.mass_imbalance <= run->flow->mass_balance;
}

static void show_convergence(run_state *run) {
    double distance = run->record.report.error, tolerance = run->flow->steady_options.tolerance;
    progress_show(&run->progress, log(distance / tolerance),
                  "Step %ld, error %.1e, mass imbalance %.1e", steps_taken(run), distance,
                  run->result.mass_imbalance);
}

static esbgk_status cycle_once(run_state *run, esbgk_error *error) {
    esbgk_status status = esbgk_steady_advance(run->steady, &run->record.report, error);
    if (status != ESBGK_OK) {
        warn_of_velocity_grid(run);
        return status;
    }
    if (run->options.directory || has_open_sides(&run->flow->config))
        measure_flows(run);
    if (progress_is_due(&run->progress))
        show_convergence(run);
    return output_history(run, error);
}

static esbgk_status advance_to_steady(run_state *run, esbgk_error *error) {
    esbgk_status status = ESBGK_OK;
    measure_flows(run);
    while (status == ESBGK_OK && !is_steady(run) && !run->record.report.stalled &&
           steps_taken(run) < run->flow->max_steps) {
        status = cycle_once(run, error);
        if (status == ESBGK_OK && !is_steady(run))
            status = stop_or_save(run, error);
    }
    run->result.converged = status == ESBGK_OK && is_steady(run);
    return status;
}

const char *run_advice(const esbgk_steady_report *report) {
    if (report->stalled && report->converged)
        return "The gas has settled, but its mass does not balance. A standing shock does that if "
               "an end cuts off its tail: lengthen the domain, upstream first";
    if (report->stalled)
        return "The run has stopped converging: the flow may be unsteady there, or need finer "
               "cells or a shorter step";
    return report->stagnant ? "It has not fallen lately"
                            : "It is still falling: raise steady.max_steps and go on with --resume";
}

static esbgk_status fail_to_converge(const run_state *run, esbgk_error *error) {
    const esbgk_steady_report *report = &run->record.report;
    return esbgk_fail(error, ESBGK_FAILED, NULL,
                      "no steady state after %ld steps: the error is %.2g (steady.tolerance %.2g) "
                      "and the mass imbalance %.2g (steady.mass_balance %.2g). The residual is "
                      "largest at x = %.4g m, y = %.4g m. %s",
                      run->result.steps, run->result.error, run->flow->steady_options.tolerance,
                      run->result.mass_imbalance, run->flow->mass_balance, report->place[ESBGK_X],
                      report->place[ESBGK_Y], run_advice(report));
}

/* ---- The whole run ---- */

static esbgk_status finish(run_state *run, esbgk_error *error) {
    bool unfinished = run->flow->steady && !run->result.converged;
    measure_seconds(run, &run->result.wall_seconds, &run->result.cpu_seconds);
    measure_flows(run);
    warn_of_velocity_grid(run);
    warn_of_boundaries(run);
    warn_of_fall_backs(run);
    esbgk_status status = measure_fields(run, error);
    if (status == ESBGK_OK)
        status = output_results(run, error);
    if (run->options.directory && (run->options.final_checkpoint || unfinished))
        save_or_warn(run);
    run->peak_memory = measure_peak_memory(run);
    run->result.warning_count = (int)json_array_size(run->warnings);
    if (status == ESBGK_OK && run->options.directory)
        status = split_agree(&run->split, run->first ? summary_write(run, error) : status, error);
    return status == ESBGK_OK && unfinished ? fail_to_converge(run, error) : status;
}

static esbgk_status execute(run_state *run, esbgk_error *error) {
    esbgk_status status = run_start(run, error);
    if (status == ESBGK_OK)
        status = output_begin(run, error);
    if (status != ESBGK_OK)
        return status;
    if (!run->resumed && has_open_sides(&run->flow->config)) {
        measure_flows(run);
        warn_of_supersonic_inlets(run);
    }
    measure_start_clocks(run);
    status = run->flow->steady ? advance_to_steady(run, error) : advance_to_end(run, error);
    return status == ESBGK_OK ? finish(run, error) : status;
}

static void release(run_state *run) {
    progress_clear(&run->progress);
    output_close(run);
    esbgk_steady_destroy(run->steady);
    esbgk_destroy(run->solver);
    halos_free(&run->halos);
    split_free(&run->split);
    json_decref(run->warnings);
    free(run->solids);
    case_free(run->inherited_flow);
}

esbgk_status run_case(const flow_case *flow, const run_options *options, run_result *result,
                      esbgk_error *error) {
    run_state run = {
        .flow = flow, .split.count = 1, .warnings = json_deep_copy(flow->warnings), .folder = -1};
    if (options)
        run.options = *options;
    const rank_group *ranks = run.options.ranks ? run.options.ranks : ranks_world();
    if (run.options.split)
        run.split = (domain_split){.index = ranks->index, .count = ranks->count, .ranks = ranks};
    run.record.time_step = flow->config.time_step;
    run.first = run.split.index == 0;
    run.progress =
        progress_begin(run.first ? run.options.log : NULL, run.options.clock, run.options.context);
    run.result.flux =
        report_allocate(ESBGK_SIDES + (size_t)flow->config.solid_count, sizeof(esbgk_flux));
    esbgk_error unused;
    esbgk_status status = execute(&run, error ? error : &unused);
    release(&run);
    if (result)
        *result = run.result;
    else
        run_result_free(&run.result);
    return status;
}

void run_result_free(run_result *result) {
    free(result->flux);
    fields_free(&result->fields);
    *result = (run_result){0};
}
