#include "theory/riemann.h"

#include "theory/root.h"

#include <math.h>

static double sound_speed(double gamma, euler_state state) {
    return sqrt(gamma * state.pressure / state.density);
}

/* On the Hugoniot curve if the pressure rises, else on the isentrope. */
static double density_behind(double gamma, euler_state ahead, double pressure) {
    double ratio = pressure / ahead.pressure, m = (gamma - 1) / (gamma + 1);
    return ahead.density * (ratio > 1 ? (ratio + m) / (m * ratio + 1) : pow(ratio, 1 / gamma));
}

/* The velocity that a wave gives to the gas, along its direction of travel. */
static double velocity_gain(double gamma, euler_state ahead, double pressure) {
    euler_state behind = {density_behind(gamma, ahead, pressure), 0, pressure};
    if (pressure > ahead.pressure)
        return sqrt((pressure - ahead.pressure) * fabs(1 / ahead.density - 1 / behind.density));
    return 2 / (gamma - 1) * (sound_speed(gamma, behind) - sound_speed(gamma, ahead));
}

static double contact_mismatch(double pressure, void *context) {
    const riemann_solution *s = context;
    return s->outer[1].velocity + velocity_gain(s->gamma, s->outer[1], pressure) -
           s->outer[0].velocity + velocity_gain(s->gamma, s->outer[0], pressure);
}

static void solve_side(riemann_solution *s, int side, double pressure) {
    double gamma = s->gamma, sign = side ? 1 : -1;
    euler_state outer = s->outer[side];
    euler_state inner = {density_behind(gamma, outer, pressure),
                         outer.velocity + sign * velocity_gain(gamma, outer, pressure), pressure};
    s->inner[side] = inner;
    s->head[side] = outer.velocity + sign * sound_speed(gamma, outer);
    s->tail[side] = inner.velocity + sign * sound_speed(gamma, inner);
    if (pressure > outer.pressure) {
        double mass_flux_squared =
            outer.density * ((gamma + 1) * pressure + (gamma - 1) * outer.pressure) / 2;
        s->head[side] = outer.velocity + sign * sqrt(mass_flux_squared) / outer.density;
        s->tail[side] = s->head[side];
    }
}

riemann_solution riemann_solve(double gamma, euler_state left, euler_state right) {
    riemann_solution s = {.gamma = gamma, .outer = {left, right}};
    double high = left.pressure + right.pressure;
    while (contact_mismatch(high, &s) < 0)
        high *= 2;
    double pressure = root_between(contact_mismatch, &s, 1e-30 * high, high);
    solve_side(&s, 0, pressure);
    solve_side(&s, 1, pressure);
    return s;
}

euler_state riemann_sample(const riemann_solution *s, double speed) {
    int side = speed > s->inner[0].velocity;
    double gamma = s->gamma, sign = side ? 1 : -1;
    euler_state outer = s->outer[side];
    if (sign * (speed - s->head[side]) >= 0)
        return outer;
    if (sign * (speed - s->tail[side]) <= 0)
        return s->inner[side];
    /* In the fan, speed = u + sign c, and u - sign 2 c / (gamma - 1) is that of the outer gas. */
    double outer_sound = sound_speed(gamma, outer);
    double sound = (2 * outer_sound + sign * (gamma - 1) * (speed - outer.velocity)) / (gamma + 1);
    double expansion = pow(sound / outer_sound, 2 / (gamma - 1));
    return (euler_state){outer.density * expansion, speed - sign * sound,
                         outer.pressure * pow(expansion, gamma)};
}
