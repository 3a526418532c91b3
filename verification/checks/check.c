#include "checks/check.h"

/* A model states its theory for a gas. Which kind of model it is does not depend on the gas. */
static esbgk_theory theory_of(const esbgk_model *model) {
    const esbgk_gas diatomic = {.gas_constant = 1,
                                .relaxation_time = 1,
                                .prandtl = 0.72,
                                .internal_dof = 2,
                                .collision_number = 10};
    return model->theory(&diatomic, 1);
}

const char *check_needs_polyatomic(const check_variant *variant) {
    return variant->model->polyatomic ? NULL : "The model has no internal energy.";
}

const char *check_needs_monatomic(const check_variant *variant) {
    return variant->model->polyatomic ? "The reference is for a monatomic gas." : NULL;
}

const char *check_needs_gaussian(const check_variant *variant) {
    return theory_of(variant->model).gaussian ? NULL : "The model does not relax to a Gaussian.";
}

const char *check_needs_h_theorem(const check_variant *variant) {
    return theory_of(variant->model).has_h_theorem ? NULL : "The model has no H-theorem.";
}

void check_note(check_outcome *outcome, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(outcome->note, sizeof outcome->note, format, arguments);
    va_end(arguments);
}
