#include "theory/linear_wave.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_linalg.h>
#include <math.h>

/* With c the velocity along the wave, w that across, e the internal energy and s^2 = w^2 + v_z^2,
 * the perturbation is a sum of normalised Hermite polynomials of c, times the Maxwellian, times one
 * of three orthonormal factors:
 *
 *     longitudinal:  1,  s^2 / 2 - 1,            (e - delta / 2) / sqrt(delta / 2)
 *     transverse:    w,  w (s^2 - 4) / sqrt(8),  w (e - delta / 2) / sqrt(delta / 2)
 *
 * The two sets do not interact. */
enum { FACTORS = 3, MAX_DEGREE = 64 };

typedef struct {
    double complex of[MAX_DEGREE][FACTORS];
} expansion;

typedef struct {
    double internal_dof, stress_rate, heat_flux_rate, exchange_rate;
    double knudsen, time; /* the relaxation time and the time, times k sqrt(R T) */
    bool transverse;
    size_t degrees;
} problem;

static void take_moments(const problem *p, const expansion *f, wave_mode *mode) {
    double complex *a = mode->amplitude;
    double root = sqrt(p->internal_dof / 2);
    if (p->transverse) {
        a[WAVE_VELOCITY_ACROSS] = f->of[0][0];
        a[WAVE_SHEAR_STRESS] = f->of[1][0];
        a[WAVE_HEAT_FLUX_ACROSS] =
            f->of[2][0] / M_SQRT2 + M_SQRT2 * f->of[0][1] + root * f->of[0][2];
        return;
    }
    double complex translational = (M_SQRT2 * f->of[2][0] + 2 * f->of[0][1]) / 3;
    a[WAVE_DENSITY] = f->of[0][0];
    a[WAVE_VELOCITY_ALONG] = f->of[1][0];
    a[WAVE_TEMPERATURE_TRANSLATIONAL] = translational;
    a[WAVE_TEMPERATURE_INTERNAL] = root > 0 ? f->of[0][2] / root : translational;
    a[WAVE_NORMAL_STRESS] = M_SQRT2 * f->of[2][0] - translational;
    a[WAVE_HEAT_FLUX_ALONG] = sqrt(1.5) * f->of[3][0] + f->of[1][1] + root * f->of[1][2];
}

static expansion grad_distribution(const problem *p, const wave_mode *mode) {
    const double complex *a = mode->amplitude;
    double root = sqrt(p->internal_dof / 2), heat_capacity = (5 + p->internal_dof) / 2;
    if (p->transverse) {
        double complex q = a[WAVE_HEAT_FLUX_ACROSS] / heat_capacity;
        return (expansion){{{a[WAVE_VELOCITY_ACROSS], M_SQRT2 * q, root * q},
                            {a[WAVE_SHEAR_STRESS]},
                            {q / M_SQRT2}}};
    }
    double complex q = a[WAVE_HEAT_FLUX_ALONG] / heat_capacity;
    double complex t = a[WAVE_TEMPERATURE_TRANSLATIONAL], stress = a[WAVE_NORMAL_STRESS];
    return (expansion){{{a[WAVE_DENSITY], t - stress / 2, root * a[WAVE_TEMPERATURE_INTERNAL]},
                        {a[WAVE_VELOCITY_ALONG], q, root * q},
                        {(t + stress) / M_SQRT2},
                        {sqrt(1.5) * q}}};
}

static expansion attractor(const problem *p, const expansion *f) {
    wave_mode mode = {0};
    take_moments(p, f, &mode);
    double complex *a = mode.amplitude;
    double complex exchange = p->exchange_rate / (3 + p->internal_dof) *
                              (a[WAVE_TEMPERATURE_TRANSLATIONAL] - a[WAVE_TEMPERATURE_INTERNAL]);
    a[WAVE_TEMPERATURE_TRANSLATIONAL] -= p->internal_dof * exchange;
    a[WAVE_TEMPERATURE_INTERNAL] += 3 * exchange;
    a[WAVE_NORMAL_STRESS] *= 1 - p->stress_rate;
    a[WAVE_SHEAR_STRESS] *= 1 - p->stress_rate;
    a[WAVE_HEAT_FLUX_ALONG] *= 1 - p->heat_flux_rate;
    a[WAVE_HEAT_FLUX_ACROSS] *= 1 - p->heat_flux_rate;
    return grad_distribution(p, &mode);
}

/* The unknowns are the coefficients, those of odd degree times i: this makes the matrix real. */
static double complex phase_of(size_t unknown) {
    return unknown / FACTORS % 2 ? I : 1;
}

static void fill_column(const problem *p, size_t column, gsl_matrix *matrix) {
    size_t degree = column / FACTORS;
    expansion unit = {0};
    unit.of[degree][column % FACTORS] = 1;
    expansion gain = attractor(p, &unit);
    for (size_t row = 0; row < matrix->size1; row++) {
        size_t n = row / FACTORS, factor = row % FACTORS;
        double rate = creal(gain.of[n][factor] - unit.of[n][factor]) / p->knudsen;
        /* Transport: c H_n = sqrt(n + 1) H_(n+1) + sqrt(n) H_(n-1). */
        if (row + FACTORS == column || column + FACTORS == row)
            rate += (n % 2 ? 1 : -1) * sqrt((double)(n > degree ? n : degree));
        gsl_matrix_set(matrix, row, column, rate * p->time);
    }
}

static expansion propagate(const gsl_matrix *propagator, const expansion *start) {
    expansion end = {0};
    for (size_t row = 0; row < propagator->size1; row++)
        for (size_t column = 0; column < propagator->size2; column++)
            end.of[row / FACTORS][row % FACTORS] += gsl_matrix_get(propagator, row, column) *
                                                    start->of[column / FACTORS][column % FACTORS] *
                                                    phase_of(column) * conj(phase_of(row));
    return end;
}

static bool solve(const problem *p, const wave_mode *start, wave_mode *end) {
    size_t size = FACTORS * p->degrees;
    gsl_matrix *matrix = gsl_matrix_alloc(size, size), *propagator = gsl_matrix_alloc(size, size);
    bool solved = matrix && propagator;
    for (size_t column = 0; solved && column < size; column++)
        fill_column(p, column, matrix);
    solved =
        solved && gsl_linalg_exponential_ss(matrix, propagator, GSL_PREC_DOUBLE) == GSL_SUCCESS;
    if (solved) {
        expansion first = grad_distribution(p, start), last = propagate(propagator, &first);
        take_moments(p, &last, end);
    }
    gsl_matrix_free(matrix);
    gsl_matrix_free(propagator);
    return solved;
}

/* The first degree left out. A signal must climb to it from the heat flux and come back; each rung
 * costs a factor that the time sets in free flight, and the Knudsen number among collisions. */
static size_t degrees_needed(const problem *p) {
    double in_flight = 1, among_collisions = 1;
    for (size_t degree = 4; degree <= MAX_DEGREE; degree++) {
        double n = (double)degree, rungs = 2 * (n - 3);
        in_flight *= n * p->time * p->time / (rungs * (rungs - 1));
        among_collisions *= n * p->knudsen * p->knudsen;
        if (fmin(in_flight, among_collisions) < 1e-8)
            return degree + (degree < MAX_DEGREE);
    }
    return 0;
}

wave_mode linear_wave_after(const model_gas *gas, double density, double temperature,
                            double wavenumber, const wave_mode *start, double time) {
    double frequency = wavenumber * sqrt(gas->input.gas_constant * temperature);
    problem p = {
        .internal_dof = gas->internal_dof,
        .stress_rate = gas->stress_rate,
        .heat_flux_rate = gas->heat_flux_rate,
        .exchange_rate = model_gas_exchange_rate(gas, temperature),
        /* Below this floor the exponential's round-off exceeds the distance to the Euler limit. */
        .knudsen = fmax(frequency * model_gas_relaxation_time(gas, density, temperature), 3e-8),
        .time = frequency * time,
    };
    p.degrees = degrees_needed(&p);
    wave_mode end = {0};
    bool solved = p.degrees > 0 && solve(&p, start, &end);
    p.transverse = true;
    if (!solved || !solve(&p, start, &end))
        for (int field = 0; field < WAVE_FIELDS; field++)
            end.amplitude[field] = NAN;
    return end;
}
