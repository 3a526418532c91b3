/* The presets, threads and an endless file. The gate's family `case` checks the rest of the reader.
 */
#include "case/models.h"
#include "case/presets.h"
#include "reading.h"
#include "reports/system.h"

#include <stdlib.h>

static char *channel, *every_key;

static const char plates[] = "[gas]\npreset = argon\n[domain]\nlength_x = 1e-3\n"
                             "[initial]\npressure = 10\ntemperature = 300\n"
                             "[boundary.left]\ntype = wall\ntemperature = 280\n"
                             "[boundary.right]\ntype = wall\ntemperature = 320\n";

static void hydrogen_is_the_gas_of_the_channel(void **state) {
    (void)state;
    flow_case *own = good_case(channel, NULL), *preset = good_case(plates, SET("gas.preset=H2"));
    assert_memory_equal(&own->config.gas, &preset->config.gas, sizeof(esbgk_gas));
    case_free(own);
    case_free(preset);
}

/* Only a polyatomic model may have doubts, of its range or of the gas's vibration. */
static void every_preset_suits_every_model(void **state) {
    (void)state;
    for (int i = 0; preset_at(i); i++)
        for (int m = 0; models_at(m); m++) {
            char *gas = report_format("gas.preset=%s", preset_at(i)->name);
            char *model = report_format("model.type=%s", models_at(m)->name);
            reading result = read_case(plates, SET(gas, model));
            assert_string_equal(result.error.message, "");
            if (result.flow->config.gas.internal_dof == 0)
                assert_string_equal(result.warnings, "");
            case_free(result.flow);
            free(gas);
            free(model);
        }
}

/* The handbook's viscosities at 200 and 600 K, in micropascal seconds, and its 3%. */
static void presets_meet_their_source_under_both_laws(void **state) {
    (void)state;
    const double measured[][2] = {{6.8, 14.5},  {15.1, 32.2}, {15.9, 38.8}, {12.9, 29.6},
                                  {14.7, 34.7}, {13.3, 30.8}, {10.1, 28.0}, {7.7, 19.4}};
    for (int i = 0; i < 2 * (int)COUNT(measured); i++) {
        char *gas = report_format("gas.preset=%s", preset_at(i / 2)->symbol);
        flow_case *flow =
            good_case(plates, SET(gas, i % 2 ? "gas.viscosity_law=sutherland" : NULL));
        assert_int_equal(flow->config.gas.viscosity_law, i % 2);
        assert_near(esbgk_viscosity(&flow->config.gas, 200) * 1e6, measured[i / 2][0], 0.03);
        assert_near(esbgk_viscosity(&flow->config.gas, 600) * 1e6, measured[i / 2][1], 0.03);
        case_free(flow);
        free(gas);
    }
}

static void threads_read_and_share_cases(void **state) {
    (void)state;
    flow_case *shared = good_case(every_key, NULL);
    int wrong = 0;
#pragma omp parallel for num_threads(4) reduction(+ : wrong)
    for (int i = 0; i < 40; i++) {
        reading own = read_case(every_key, NULL);
        for (int k = 0; k < 200; k++) {
            esbgk_solid solid;
            case_solids_at(k % 2 && own.flow ? own.flow : shared, i, &solid, NULL);
            wrong += own.status || solid.wall.velocity[ESBGK_Y] != 1e6 * i;
        }
        case_free(own.flow);
    }
    assert_int_equal(wrong, 0);
    case_free(shared);
}

static void an_endless_file_is_refused(void **state) {
    (void)state;
    flow_case *flow;
    esbgk_error error;
    assert_int_equal(case_read("/dev/zero", NULL, &flow, &error), ESBGK_BAD_INPUT);
    assert_holds(error.message, "larger than the limit, 16 MiB");
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(hydrogen_is_the_gas_of_the_channel),
                                       cmocka_unit_test(every_preset_suits_every_model),
                                       cmocka_unit_test(presets_meet_their_source_under_both_laws),
                                       cmocka_unit_test(threads_read_and_share_cases),
                                       cmocka_unit_test(an_endless_file_is_refused)};
    channel = source_file("verification/examples/channel.ini");
    every_key = source_file("tests/inputs/every-key.ini");
    return cmocka_run_group_tests(tests, NULL, NULL);
}
