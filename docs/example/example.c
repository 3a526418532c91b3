#include <esbgk.h>
#include <stdio.h>

/* The heat flux through argon between two plates. */
int main(void) {
    const esbgk_config config = {
        .gas = {.gas_constant = 208.13, .viscosity = 22.7e-6, .viscosity_temperature = 300},
        .model = esbgk_model_named("bgk"),
        .length = {1e-3, 1e-3},
        .cells = {64, 1},
        .boundary = {{ESBGK_WALL, .temperature = 280}, {ESBGK_WALL, .temperature = 320}},
        .initial = {.density = 1e-4, .temperature_translational = 300}};
    esbgk_solver *solver;
    esbgk_error error;
    if (esbgk_create(&config, &solver, &error) || esbgk_solve_steady(solver, NULL, 0, NULL, &error))
        return puts(error.message), 1;
    printf("%.1f W/m^2\n", esbgk_cell_state(solver, 32, 0).heat_flux[ESBGK_X]);
    esbgk_destroy(solver);
}
