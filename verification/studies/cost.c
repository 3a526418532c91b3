#include "studies/cost.h"

#include <math.h>
#include <time.h>

/* Solving for a cell's Gaussian takes as long as this many updates. */
static const double cell_overhead = 40;

/* The steps that an accelerated steady run takes, in crossings of its domain by sound. */
static const double crossings_closed = 5, crossings_open = 5, crossings_restarted = 3;
static const double plain_slowdown = 10;

static double work_per_step(const esbgk_config *config) {
    double velocities = (double)config->velocity.points[0] * config->velocity.points[1];
    double share = (config->model->polyatomic ? 1 : 2.0 / 3) * (config->order == 2 ? 1 : 0.5);
    return (double)config->cells[0] * config->cells[1] * (share * velocities + cell_overhead);
}

static bool is_open(const esbgk_config *config) {
    for (int side = 0; side < ESBGK_SIDES; side++)
        if (config->boundary[side].type >= ESBGK_INLET)
            return true;
    return false;
}

static double sound_crossing_time(const esbgk_config *config) {
    double longest = 0;
    for (int axis = 0; axis < 2; axis++)
        if (config->cells[axis] > 1)
            longest = fmax(longest, config->length[axis]);
    return longest /
           sqrt(1.5 * config->gas.gas_constant * config->initial.temperature_translational);
}

static double expected_steps(const study_run *run) {
    const esbgk_config *config = &run->flow->config;
    if (!run->flow->steady)
        return config->end_time / config->time_step;
    double crossings = run->start        ? crossings_restarted
                       : is_open(config) ? crossings_open
                                         : crossings_closed;
    if (run->flow->steady_options.plain)
        crossings *= plain_slowdown;
    return fmax(100, crossings * sound_crossing_time(config) / config->time_step);
}

double cost_work(const study_run *run) {
    return expected_steps(run) * work_per_step(&run->flow->config);
}

double cost_bytes(const study_run *run) {
    const flow_case *flow = run->flow;
    return esbgk_memory_need(&flow->config) +
           (flow->steady ? esbgk_steady_memory_need(&flow->config, &flow->steady_options) : 0);
}

static double thread_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static const char sample_case[] = "[gas]\npreset = hydrogen\n[model]\ntype = polyatomic-esbgk\n"
                                  "[domain]\nlength_x = 1e-3\nlength_y = 0.5e-3\n"
                                  "cells_x = 64\ncells_y = 32\n[velocity]\npoints = 12\n"
                                  "[initial]\npressure = 100\ntemperature = 300\n"
                                  "[boundary.left]\ntype = periodic\n"
                                  "[boundary.right]\ntype = periodic\n"
                                  "[boundary.bottom]\ntype = wall\ntemperature = 310\n"
                                  "[boundary.top]\ntype = specular\n[time]\nend = steady\n";

static double time_steps(esbgk_solver *solver) {
    double work = 0, begun = 0;
    for (int step = 0; step < 4 || thread_seconds() - begun < 0.1; step++) {
        if (step == 2) { /* the first two touch fresh memory */
            begun = thread_seconds();
            work = 0;
        }
        if (esbgk_step(solver, NULL) != ESBGK_OK)
            return NAN;
        work += work_per_step(esbgk_get_config(solver));
    }
    return work / (thread_seconds() - begun);
}

double cost_measure_rate(void) {
    flow_case *flow = NULL;
    if (case_parse("sample", sample_case, sizeof sample_case - 1, NULL, &flow, NULL) != ESBGK_OK)
        return NAN;
    esbgk_config config = flow->config;
    config.threads = 1;
    esbgk_solver *solver = NULL;
    double rate = NAN;
    if (esbgk_create(&config, &solver, NULL) == ESBGK_OK) {
        rate = time_steps(solver);
        esbgk_destroy(solver);
    }
    case_free(flow);
    return rate;
}

const char *cost_duration(double seconds, char text[DURATION_TEXT_SIZE]) {
    const char *unit = seconds < 100 ? "s" : seconds < 6000 ? "min" : "h";
    double value = seconds / (seconds < 100 ? 1 : seconds < 6000 ? 60 : 3600);
    snprintf(text, DURATION_TEXT_SIZE, "%.*f %s", value < 9.95 ? 1 : 0, value, unit);
    return text;
}
