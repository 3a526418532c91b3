#include "checks/support/cached_runs.h"

esbgk_status measure_by_study(const check_variant *variant, check_outcome *outcome,
                              esbgk_error *error) {
    const study_check *data = variant->record->data;
    study *runs = study_create(&(study_options){.threads = 1});
    const esbgk_status status = data->measure(runs, variant, outcome, error);
    study_destroy(runs);
    return status;
}
