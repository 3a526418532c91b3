#include "moments.h"
#include "gas.h"
#include "storage/parallel.h"

/* The total energy: E = <|v|^2 f1> / 2 + <f2> / 2 + <f3>. */
static double total_energy(const sl_sums *sums) {
    return (sums->xx + sums->yy + sums->zz) / 2 + sums->internal;
}

esbgk_moments sl_central_moments(const sl_sums *sums, const double velocity[2]) {
    const double volume = 1 / sums->mass, u = velocity[ESBGK_X], v = velocity[ESBGK_Y];
    const double mean_x = sums->x * volume, mean_y = sums->y * volume;
    const esbgk_tensor covariance = {.xx = sums->xx * volume - u * (2 * mean_x - u),
                                     .xy = sums->xy * volume - u * mean_y - v * (mean_x - u),
                                     .yy = sums->yy * volume - v * (2 * mean_y - v),
                                     .zz = sums->zz * volume};
    /* The energy flux, less the energy carried along and the work of the stress. */
    const double energy = total_energy(sums);
    const double work_x = sums->mass * (covariance.xx * u + covariance.xy * v);
    const double work_y = sums->mass * (covariance.xy * u + covariance.yy * v);
    const double kinetic = sums->mass * (u * u + v * v) / 2;
    return (esbgk_moments){
        .density = sums->mass,
        .covariance = covariance,
        .internal_energy = sums->internal * volume,
        .heat_flux = {sums->energy_flux[ESBGK_X] - u * energy - work_x - kinetic * (mean_x - u),
                      sums->energy_flux[ESBGK_Y] - v * energy - work_y - kinetic * (mean_y - v)},
    };
}

esbgk_state sl_state_of(const esbgk_solver *solver, sl_cells cell) {
    const double r = solver->config.gas.gas_constant, delta = sl_internal_dof(&solver->config);
    sl_sums sums;
    solver->backend->sum(solver, cell, true, &sums);
    const double velocity[2] = {sums.x / sums.mass, sums.y / sums.mass};
    const esbgk_moments moments = sl_central_moments(&sums, velocity);
    const double t_tr = sl_translational_temperature(&solver->config.gas, moments.covariance);
    const double t_int = delta > 0 ? 2 * moments.internal_energy / (delta * r) : t_tr;
    const double pressure = moments.density * r * t_tr;
    return (esbgk_state){
        .density = moments.density,
        .velocity = {velocity[0], velocity[1]},
        .temperature = sl_equilibrium_temperature(delta, t_tr, t_int),
        .temperature_translational = t_tr,
        .temperature_internal = t_int,
        .pressure = pressure,
        .stress = sl_blend(-pressure, moments.density, moments.covariance),
        .heat_flux = {moments.heat_flux[0], moments.heat_flux[1]},
    };
}

sl_relaxation sl_gaussian_of(const esbgk_solver *solver, const esbgk_state *state) {
    const esbgk_gas *gas = &solver->config.gas;
    const double r = gas->gas_constant, delta = sl_internal_dof(&solver->config);
    return (sl_relaxation){
        .mass = state->density,
        .velocity = {state->velocity[0], state->velocity[1]},
        .covariance =
            sl_blend(r * state->temperature_translational, 1 / state->density, state->stress),
        .internal_energy = sl_internal_energy(gas, delta, state->temperature_internal),
        .heat_flux = {state->heat_flux[0], state->heat_flux[1]},
    };
}

bool sl_write_maxwellian(const esbgk_solver *solver, double density, const double velocity[2],
                         double temperature, double *cell, void *scratch) {
    const esbgk_state state = {.density = density,
                               .velocity = {velocity[0], velocity[1]},
                               .temperature_translational = temperature,
                               .temperature_internal = temperature};
    const sl_relaxation gaussian = sl_gaussian_of(solver, &state);
    const sl_cells packed = {cell, (size_t)solver->backend->lanes, 1};
    return solver->backend->relax(solver, packed, &gaussian, scratch) < 0;
}

esbgk_state esbgk_cell_state(const esbgk_solver *solver, int i, int j) {
    return sl_state_of(solver, sl_one_cell(solver, i, j));
}

esbgk_totals esbgk_get_totals(const esbgk_solver *solver) {
    long double total[4] = {0}; /* a million cells would else cost three digits */
    for (const sl_run *run = solver->runs; run < solver->runs + solver->run_count; run++)
        for (int i = run->begin; i < run->end; i += SL_BATCH) {
            const sl_cells cells = sl_batch(solver, run, i);
            sl_sums sums[SL_BATCH];
            solver->backend->sum(solver, cells, false, sums);
            for (const sl_sums *cell = sums; cell < sums + cells.count; cell++) {
                total[0] += cell->mass;
                total[1] += cell->x;
                total[2] += cell->y;
                total[3] += total_energy(cell);
            }
        }
    double values[4];
    for (int k = 0; k < 4; k++)
        values[k] = (double)total[k] * sl_cell_area(&solver->config);
    sl_sum_over_parts(solver, values, 4);
    return (esbgk_totals){values[0], {values[1], values[2]}, values[3]};
}
