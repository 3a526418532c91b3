/* muParser and UDUNITS-2 keep shared state, which the reader guards with locks. */
#include "case/formula.h"
#include "case/units.h"
#include "checks/families/case/family.h"

#include <pthread.h>

enum { THREADS = 3, ROUNDS = 150, VALUES_IN_A_ROUND = 400 };

typedef struct {
    formula *shared;
    int number, wrong;
} worker;

static void *work(void *argument) {
    worker *own = argument;
    for (int round = 0; round < ROUNDS; round++) {
        formula *fresh = NULL;
        formula_create("x + 1", "x", MARK_POINT, &fresh, NULL);
        own->wrong += !fresh || formula_value(fresh, round, 0, 0) != round + 1;
        formula_destroy(fresh);
        for (int k = 0; k < VALUES_IN_A_ROUND; k++)
            own->wrong += formula_value(own->shared, own->number, k, 0) != 1000 * own->number + k;
        for (int k = 0; k < VALUES_IN_A_ROUND / 20; k++) {
            double value = 0;
            units_read(k % 2 ? "2 kN/m2" : "20 hPa", "Pa", MARK_POINT, &value, NULL);
            own->wrong += value != 2000;
        }
    }
    return NULL;
}

esbgk_status case_measure_threads(const check_variant *variant, check_outcome *outcome,
                                  esbgk_error *error) {
    (void)variant;
    formula *shared = NULL;
    if (formula_create("1000 * x + y", "xy", MARK_POINT, &shared, error))
        return ESBGK_FAILED;
    worker workers[THREADS];
    pthread_t threads[THREADS];
    int started = 0, wrong = 0;
    for (; started < THREADS; started++) {
        workers[started] = (worker){shared, started, 0};
        if (pthread_create(&threads[started], NULL, work, &workers[started]) != 0)
            break;
    }
    for (int k = 0; k < started; k++) {
        pthread_join(threads[k], NULL);
        wrong += workers[k].wrong;
    }
    formula_destroy(shared);
    if (started < THREADS)
        return esbgk_fail(error, ESBGK_FAILED, NULL, "only %d threads could start", started);
    outcome->measured = wrong;
    outcome->reference = 0;
    return ESBGK_OK;
}
