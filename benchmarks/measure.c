#include "benchmarks/measure.h"

#include "benchmarks/machine.h"
#include "benchmarks/work_count.h"
#include "benchmarks/workload.h"

#include <math.h>
#include <string.h>

/* Google Benchmark calls a benchmark several times, and a large solver takes seconds to set up. */
static struct {
    esbgk_solver *solver;
    char step_name[WORKLOAD_NAME_SIZE];
    bool spoiled; /* by a phase, so that it may not step again */
} kept;

void bench_release(void) {
    if (kept.solver)
        esbgk_destroy(kept.solver);
    kept.solver = NULL;
}

static double memory_limit = INFINITY;

void bench_limit_memory(double bytes) {
    memory_limit = bytes;
}

esbgk_status bench_make_room(double bytes, esbgk_error *error) {
    bench_release();
    if (bytes > memory_limit)
        return esbgk_fail(error, ESBGK_NO_MEMORY, NULL, "needs %.1f GB, and %.1f GB are free",
                          bytes / 1e9, memory_limit / 1e9);
    return ESBGK_OK;
}

static double stated_bytes(const workload *work, const esbgk_config *config) {
    return esbgk_memory_need(config) +
           (work->task == TASK_STEADY ? esbgk_steady_memory_need(config, NULL) : 0);
}

static esbgk_status keep_solver(const workload *work, esbgk_error *error) {
    workload step = *work;
    step.task = TASK_STEP;
    char name[WORKLOAD_NAME_SIZE];
    const bool fits = kept.solver && strcmp(workload_name(&step, name), kept.step_name) == 0 &&
                      !(kept.spoiled && work->task == TASK_STEP);
    kept.spoiled = work->task != TASK_STEP;
    if (fits)
        return ESBGK_OK;
    workload_name(&step, kept.step_name);
    esbgk_config config;
    esbgk_status status = workload_config(work, &config, error);
    if (status == ESBGK_OK)
        status = bench_make_room(stated_bytes(work, &config), error);
    return status == ESBGK_OK ? workload_create(work, &kept.solver, error) : status;
}

static void count_work(shim_state *state, const workload *work, const esbgk_config *config) {
    const work_count count = count_work_of(work->task, config);
    shim_count_rate(state, "updates_per_second", workload_updates(config));
    shim_count_rate(state, "bytes_per_second", count.bytes);
    if (work->backend != ESBGK_PLAIN)
        shim_count_rate(state, "flops_per_second", count.flops);
}

void bench_workload(shim_state *state, const void *argument) {
    const workload *work = argument;
    esbgk_error error;
    esbgk_status status = keep_solver(work, &error);
    while (status == ESBGK_OK && shim_running(state))
        status = workload_run(work, kept.solver, &error);
    if (status == ESBGK_OK) {
        count_work(state, work, esbgk_get_config(kept.solver));
    } else {
        shim_fail(state, error.message);
        bench_release();
    }
}

/* Writing the acceleration's whole memory stands for the many cycles that would fill it. */
static esbgk_status fill_steady_memory(esbgk_solver *solver, esbgk_error *error) {
    esbgk_steady *steady = NULL;
    esbgk_steady_report report;
    esbgk_status status = esbgk_steady_create(solver, NULL, &steady, error);
    if (status != ESBGK_OK)
        return status;
    status = esbgk_steady_advance(steady, &report, error);
    size_t bytes = 0;
    volatile char *block = esbgk_steady_memory(steady, &bytes);
    for (size_t k = 0; k < bytes; k += 1024)
        block[k] = block[k];
    esbgk_steady_destroy(steady);
    return status;
}

static void count_copies(shim_state *state, const workload *work, const esbgk_config *config,
                         double peak_bytes) {
    shim_count(state, "peak_bytes", peak_bytes);
    shim_count(state, "copies", peak_bytes / workload_copy_bytes(config));
    shim_count(state, "stated_copies", stated_bytes(work, config) / workload_copy_bytes(config));
}

void bench_peak_memory(shim_state *state, const void *argument) {
    const workload *work = argument;
    bench_release();
    const double before = machine_reset_peak_bytes();
    if (isnan(before)) {
        shim_fail(state, "this system cannot reset a process's peak memory");
        return;
    }
    esbgk_error error;
    esbgk_status status = ESBGK_OK;
    while (status == ESBGK_OK && shim_running(state)) {
        status = keep_solver(work, &error);
        if (status == ESBGK_OK)
            status = work->task == TASK_STEADY ? fill_steady_memory(kept.solver, &error)
                                               : esbgk_step(kept.solver, &error);
    }
    if (status == ESBGK_OK)
        count_copies(state, work, esbgk_get_config(kept.solver), machine_peak_bytes() - before);
    else
        shim_fail(state, error.message);
    bench_release();
}
