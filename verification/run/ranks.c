#include "run/ranks.h"

bool ranks_built_in(void) {
    return false;
}

esbgk_status ranks_start(esbgk_error *error) {
    (void)error;
    return ESBGK_OK;
}

void ranks_stop(void) {
}

int ranks_index(void) {
    return 0;
}

int ranks_count(void) {
    return 1;
}

esbgk_status ranks_agree(esbgk_status status, esbgk_error *error) {
    (void)error;
    return status;
}

void ranks_sum(double *values, int count) {
    (void)values;
    (void)count;
}
