#include "benchmarks/results.h"

#include "benchmarks/compare/statistics.h"
#include "benchmarks/suite.h"
#include "reports/system.h"

#include <stdlib.h>

static json_t *member(json_t *object, const char *key, json_t *(*create)(void)) {
    if (!json_object_get(object, key))
        json_object_set_new(object, key, create());
    return json_object_get(object, key);
}

void results_add(void *results, const char *benchmark, const char *quantity, double value) {
    json_t *quantities = member(results, benchmark, json_object);
    json_array_append_new(member(quantities, quantity, json_array), json_real(value));
}

double results_get(const json_t *results, const char *benchmark, const char *quantity) {
    const json_t *list = json_object_get(json_object_get(results, benchmark), quantity);
    const size_t count = json_array_size(list);
    double *values = report_allocate(count, sizeof *values);
    for (size_t k = 0; k < count; k++)
        values[k] = json_number_value(json_array_get(list, k));
    const double median = median_of(values, (int)count);
    free(values);
    return median;
}

double workload_result(const json_t *results, workload work, const char *quantity) {
    return results_get(results, bench_name("", &work).text, quantity);
}

double ceiling_result(const json_t *results, const char *ceiling, int threads,
                      const char *quantity) {
    return results_get(results, ceiling_name(ceiling, threads).text, quantity);
}
