#include "theory/equation.h"

#include "theory/root.h"

#include <gsl/gsl_interp.h>
#include <math.h>

static const double hot = 1e6; /* K: a mode without energy here is one that the gas lacks */

/* Of the temperature, for a difference of fourth order: both its errors are near 1e-12. */
static const double difference_step = 3e-4;

enum { MAX_BRACKET_STEPS = 40, ALL_MODES = -1 };

/* ---- The gas's laws ---- */

static double tabulated_viscosity(const esbgk_gas *gas, double temperature) {
    const double *t = gas->table_temperature, *mu = gas->table_viscosity;
    size_t row = gsl_interp_bsearch(t, temperature, 0, (size_t)gas->table_rows - 1);
    double fraction = log(temperature / t[row]) / log(t[row + 1] / t[row]);
    return pow(mu[row], 1 - fraction) * pow(mu[row + 1], fraction);
}

double gas_viscosity(const esbgk_gas *gas, double temperature) {
    if (gas->viscosity_law == ESBGK_TABLE)
        return tabulated_viscosity(gas, temperature);
    double ratio = temperature / gas->viscosity_temperature;
    if (gas->viscosity_law == ESBGK_POWER_LAW)
        return gas->viscosity * pow(ratio, gas->viscosity_exponent);
    double s = gas->sutherland_temperature;
    return gas->viscosity * sqrt(ratio) * (1 + s / gas->viscosity_temperature) /
           (1 + s / temperature);
}

/* Parker: Z = Z_hot / (1 + pi^(3/2) / 2 sqrt(T* / T) + (pi + pi^2 / 4) T* / T), but at least 1. */
double gas_collision_number(const esbgk_gas *gas, double temperature) {
    if (gas->collision_number == 0)
        return INFINITY;
    if (!(gas->parker_temperature > 0))
        return gas->collision_number;
    double x = M_PI * gas->parker_temperature / temperature;
    double number = gas->collision_number / (1 + M_PI_2 * sqrt(x) + (1 + M_PI_4) * x);
    return number < 1 ? 1 : number;
}

/* ---- Energies ---- */

/* A polyatomic model that lists no mode has rotation alone. */
static bool has_implied_rotation(const esbgk_model *model, int mode) {
    return model->polyatomic && mode == 0 && !model->mode[0].energy;
}

const char *equation_mode_name(const model_equation *equation, int mode) {
    return has_implied_rotation(equation->model, mode) ? "rotational"
                                                       : equation->model->mode[mode].name;
}

double equation_mode_energy(const model_equation *equation, int mode, double temperature) {
    const esbgk_model *model = equation->model;
    const esbgk_gas *gas = &equation->gas;
    if (has_implied_rotation(model, mode))
        return gas->internal_dof * gas->gas_constant * temperature / 2;
    return model->polyatomic && model->mode[mode].energy
               ? model->mode[mode].energy(gas, temperature)
               : 0;
}

static bool has_energy(const model_equation *equation, int mode) {
    return equation_mode_energy(equation, mode, hot) > 0;
}

model_equation equation_of(const esbgk_model *model, const esbgk_gas *gas) {
    model_equation equation = {.model = model, .gas = *gas};
    for (int i = 0; i < ESBGK_MAX_PARAMETERS && model->parameter[i].name; i++) {
        if (!gas->parameter_given[i])
            equation.gas.parameter[i] = model->parameter[i].default_value;
        equation.gas.parameter_given[i] = true;
    }
    for (int m = 0; m < ESBGK_MAX_MODES; m++)
        if (has_energy(&equation, m))
            equation.modes = m + 1;
    return equation;
}

double equation_mode_capacity(const model_equation *equation, int mode, double temperature) {
    double h = difference_step * temperature, rise[2];
    for (int k = 0; k < 2; k++)
        rise[k] = equation_mode_energy(equation, mode, temperature + (k + 1) * h) -
                  equation_mode_energy(equation, mode, temperature - (k + 1) * h);
    return (8 * rise[0] - rise[1]) / (12 * h);
}

double equation_thermal_energy(const model_equation *equation, double temperature) {
    double energy = 1.5 * equation->gas.gas_constant * temperature;
    for (int m = 0; m < equation->modes; m++)
        energy += equation_mode_energy(equation, m, temperature);
    return energy;
}

double equation_heat_capacity(const model_equation *equation, double temperature) {
    double capacity = 1.5 * equation->gas.gas_constant;
    for (int m = 0; m < equation->modes; m++)
        capacity += equation_mode_capacity(equation, m, temperature);
    return capacity;
}

typedef struct {
    const model_equation *equation;
    int mode; /* or ALL_MODES, with translation */
    double energy;
} energy_balance;

static double energy_excess(double temperature, void *context) {
    const energy_balance *balance = context;
    double energy = balance->mode == ALL_MODES
                        ? equation_thermal_energy(balance->equation, temperature)
                        : equation_mode_energy(balance->equation, balance->mode, temperature);
    return energy - balance->energy;
}

/* Most energies are proportional to the temperature, so that is tried first. */
static double temperature_holding(energy_balance balance, double guess) {
    double scaled = guess * balance.energy / (energy_excess(guess, &balance) + balance.energy);
    if (scaled > 0 && fabs(energy_excess(scaled, &balance)) < 1e-15 * balance.energy)
        return scaled;
    double low = guess, high = guess;
    for (int i = 0; i < MAX_BRACKET_STEPS && energy_excess(low, &balance) >= 0; i++)
        low /= 2;
    for (int i = 0; i < MAX_BRACKET_STEPS && energy_excess(high, &balance) <= 0; i++)
        high *= 2;
    return root_between(energy_excess, &balance, low, high);
}

double equation_temperature(const model_equation *equation, double thermal_energy) {
    if (!(thermal_energy > 0))
        return NAN;
    return temperature_holding((energy_balance){equation, ALL_MODES, thermal_energy},
                               thermal_energy / (1.5 * equation->gas.gas_constant));
}

static double mode_temperature(const model_equation *equation, int mode, double energy,
                               double translational) {
    if (mode >= equation->modes || !has_energy(equation, mode))
        return translational;
    if (!(translational > 0) || isnan(energy))
        return NAN;
    return energy > 0 ? temperature_holding((energy_balance){equation, mode, energy}, translational)
                      : 0;
}

/* ---- The equation at one place ---- */

static double trace(esbgk_tensor tensor) {
    return tensor.xx + tensor.yy + tensor.zz;
}

gas_moments equation_equilibrium(const model_equation *equation, double density,
                                 double temperature) {
    double rt = equation->gas.gas_constant * temperature;
    gas_moments moments = {.density = density, .covariance = {.xx = rt, .yy = rt, .zz = rt}};
    for (int m = 0; m < equation->modes; m++)
        moments.mode[m].energy = equation_mode_energy(equation, m, temperature);
    return moments;
}

esbgk_local equation_local(const model_equation *equation, const gas_moments *moments) {
    const esbgk_gas *gas = &equation->gas;
    double rt = trace(moments->covariance) / 3, thermal_energy = 1.5 * rt;
    for (int m = 0; m < equation->modes; m++)
        thermal_energy += moments->mode[m].energy;
    esbgk_local local = {.density = moments->density,
                         .temperature = rt / gas->gas_constant,
                         .equilibrium_temperature = equation_temperature(equation, thermal_energy),
                         .pressure = moments->density * rt,
                         .covariance = moments->covariance,
                         .heat_flux = {moments->heat_flux[0], moments->heat_flux[1]}};
    local.viscosity = gas->relaxation_time > 0 ? local.pressure * gas->relaxation_time
                                               : gas_viscosity(gas, local.temperature);
    local.collision_number = gas_collision_number(gas, local.equilibrium_temperature);
    for (int m = 0; m < ESBGK_MAX_MODES; m++)
        local.mode[m].temperature =
            mode_temperature(equation, m, moments->mode[m].energy, local.temperature);
    for (int m = 0; m < equation->modes; m++) {
        local.mode[m].energy = moments->mode[m].energy;
        local.mode[m].equilibrium_energy =
            equation_mode_energy(equation, m, local.equilibrium_temperature);
        for (int axis = 0; axis < 2; axis++)
            local.mode[m].heat_flux[axis] = moments->mode[m].heat_flux[axis];
    }
    return local;
}

static void hide_heat_fluxes(esbgk_local *local) {
    for (int axis = 0; axis < 2; axis++) {
        local->heat_flux[axis] = 0;
        for (int m = 0; m < ESBGK_MAX_MODES; m++)
            local->mode[m].heat_flux[axis] = 0;
    }
}

/* `relax` knows one mode, and the heat flux of translation and that mode together. */
static double equation_from_relax(const model_equation *equation, const esbgk_local *local,
                                  esbgk_attractor *attractor) {
    esbgk_moments moments = {.density = local->density,
                             .covariance = local->covariance,
                             .internal_energy = local->mode[0].energy};
    for (int axis = 0; axis < 2; axis++)
        moments.heat_flux[axis] = local->heat_flux[axis] + local->mode[0].heat_flux[axis];
    esbgk_target target = equation->model->relax(&equation->gas, &moments, 0);
    esbgk_add_term(attractor, (esbgk_term){.weight = 1,
                                           .covariance = target.covariance,
                                           .heat_flux = {target.heat_flux[0], target.heat_flux[1]},
                                           .mode = {{.energy = target.internal_energy}}});
    return target.collision_rate;
}

collision_term equation_collisions(const model_equation *equation, const gas_moments *moments) {
    const esbgk_model *model = equation->model;
    esbgk_local local = equation_local(equation, moments);
    if (!model->uses_heat_flux)
        hide_heat_fluxes(&local);
    collision_term collisions = {.density = moments->density};
    esbgk_attractor *attractor = &collisions.attractor;
    if (model->equation)
        collisions.rate = model->equation(&equation->gas, &local, attractor);
    else if (model->relax)
        collisions.rate = equation_from_relax(equation, &local, attractor);
    if (equation->gas.relaxation_time > 0)
        collisions.rate = 1 / equation->gas.relaxation_time;
    if (attractor->count < 1 || attractor->count > ESBGK_MAX_TERMS)
        return (collision_term){.rate = NAN, .density = moments->density};
    return collisions;
}

/* ---- The attractor ---- */

static void add_tensor(esbgk_tensor *sum, double factor, esbgk_tensor tensor) {
    sum->xx += factor * tensor.xx;
    sum->xy += factor * tensor.xy;
    sum->yy += factor * tensor.yy;
    sum->zz += factor * tensor.zz;
}

gas_moments attractor_moments(const collision_term *collisions) {
    const esbgk_attractor *attractor = &collisions->attractor;
    gas_moments sum = {0};
    for (int t = 0; t < attractor->count; t++)
        if (!attractor->term[t].grad_only)
            sum.density += attractor->term[t].weight * collisions->density;
    for (int t = 0; t < attractor->count; t++) {
        const esbgk_term *term = &attractor->term[t];
        double mass = term->grad_only ? 0 : term->weight * collisions->density / sum.density;
        add_tensor(&sum.covariance, mass, term->covariance);
        add_tensor(&sum.covariance, term->weight / sum.density, term->stress);
        for (int m = 0; m < ESBGK_MAX_MODES; m++)
            sum.mode[m].energy += mass * term->mode[m].energy;
        for (int axis = 0; axis < 2; axis++) {
            sum.heat_flux[axis] += term->weight * term->heat_flux[axis];
            for (int m = 0; m < ESBGK_MAX_MODES; m++)
                sum.mode[m].heat_flux[axis] += term->weight * term->mode[m].heat_flux[axis];
        }
    }
    return sum;
}

static double plane_determinant(esbgk_tensor tensor) {
    return tensor.xx * tensor.yy - tensor.xy * tensor.xy;
}

/* Solves tensor x = b in the plane. */
static void solve_plane(esbgk_tensor tensor, const double b[2], double x[2]) {
    double determinant = plane_determinant(tensor);
    x[0] = (tensor.yy * b[0] - tensor.xy * b[1]) / determinant;
    x[1] = (tensor.xx * b[1] - tensor.xy * b[0]) / determinant;
}

/* trace(C) C + 2 C^2 is C times trace(C) I + 2 C. */
void term_cubic_vector(const esbgk_term *term, double density, double a[2]) {
    esbgk_tensor factor =
        esbgk_blend(density * trace(term->covariance), 2 * density, term->covariance);
    double half_way[2];
    solve_plane(term->covariance, term->heat_flux, half_way);
    solve_plane(factor, half_way, a);
}

/* Over v_z, the mean of c_z^2 / C_zz is 1, and with the weight c_z^2 it is 3. */
static void add_term_at(const esbgk_term *term, double density, const double c[2],
                        double value[MAX_REDUCED]) {
    esbgk_tensor covariance = term->covariance, stress = term->stress;
    double w[2], a[2], determinant = plane_determinant(covariance);
    solve_plane(covariance, c, w);
    term_cubic_vector(term, density, a);
    double square = c[0] * w[0] + c[1] * w[1], skew = a[0] * c[0] + a[1] * c[1];
    double gaussian = term->weight * density * exp(-square / 2) / (2 * M_PI * sqrt(determinant));
    if (!(covariance.xx > 0 && covariance.zz > 0))
        gaussian = NAN;
    double strain = stress.xx * (w[0] * w[0] - covariance.yy / determinant) +
                    2 * stress.xy * (w[0] * w[1] + covariance.xy / determinant) +
                    stress.yy * (w[1] * w[1] - covariance.xx / determinant);
    double shape = (term->grad_only ? 0 : 1) + strain / (2 * density) + skew * (square - 4);
    value[REDUCED_F1] += gaussian * shape;
    value[REDUCED_F2] += gaussian * (covariance.zz * (shape + 2 * skew) + stress.zz / density);
    for (int m = 0; m < ESBGK_MAX_MODES; m++) {
        const double *q = term->mode[m].heat_flux;
        value[REDUCED_MODES + m] +=
            gaussian * (term->mode[m].energy * shape + (w[0] * q[0] + w[1] * q[1]) / density);
    }
}

void attractor_at(const collision_term *collisions, double c_x, double c_y,
                  double value[MAX_REDUCED]) {
    for (int k = 0; k < MAX_REDUCED; k++)
        value[k] = 0;
    for (int t = 0; t < collisions->attractor.count; t++)
        add_term_at(&collisions->attractor.term[t], collisions->density, (double[]){c_x, c_y},
                    value);
}

/* ---- What the solvers ask of an equation ---- */

static double thermal_energy(const model_equation *equation, const gas_moments *gas) {
    double energy = (gas->covariance.xx + gas->covariance.yy + gas->covariance.zz) / 2;
    for (int m = 0; m < equation->modes; m++)
        energy += gas->mode[m].energy;
    return energy;
}

esbgk_status equation_check_conservation(const model_equation *equation, const gas_moments *gas,
                                         esbgk_error *error) {
    const double round_off = 1e-9; /* leaves room for a model that finds a root of its own */
    collision_term collisions = equation_collisions(equation, gas);
    gas_moments kept = attractor_moments(&collisions);
    double mass = kept.density / gas->density - 1;
    double energy = thermal_energy(equation, &kept) / thermal_energy(equation, gas) - 1;
    if (!(collisions.rate >= 0 && isfinite(collisions.rate + mass + energy)))
        return esbgk_fail(error, ESBGK_FAILED, NULL,
                          "the equation of the model %s gives no finite rate and attractor",
                          equation->model->name);
    if (fabs(mass) <= round_off && fabs(energy) <= round_off)
        return ESBGK_OK;
    bool loses_mass = fabs(mass) > round_off;
    return esbgk_fail(error, ESBGK_FAILED, NULL,
                      "the model %s does not conserve %s: its attractor's differs from the gas's "
                      "by the fraction %.2g, so no independent solver takes it",
                      equation->model->name, loses_mass ? "mass" : "energy",
                      loses_mass ? mass : energy);
}

esbgk_status equation_check(const model_equation *equation, double density, double temperature,
                            esbgk_error *error) {
    gas_moments gas = equation_equilibrium(equation, density, temperature);
    double rt = gas.covariance.xx, flux = density * rt * sqrt(rt);
    gas.covariance = (esbgk_tensor){1.06 * rt, 0.02 * rt, 0.99 * rt, 1.01 * rt};
    gas.heat_flux[0] = 0.03 * flux;
    for (int m = 0; m < equation->modes; m++)
        gas.mode[m].energy *= 0.97 - 0.02 * m;
    return equation_check_conservation(equation, &gas, error);
}
