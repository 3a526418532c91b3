#include "run/halos.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdlib.h>

#include <cmocka.h>

/* Overlapping solids that fill much of the left half. */
static const esbgk_solid solids[] = {
    {.min = {0, 0}, .max = {40, 20}, .wall.temperature = 1},
    {.min = {30, 10}, .max = {50, 30}, .wall.temperature = 1},
};

enum { GAS_CELLS = 120 * 40 - 40 * 20 - 20 * 20 + 10 * 10 };

static esbgk_config make_config(double cfl) {
    esbgk_config config = {.gas = {.gas_constant = 1, .relaxation_time = 1},
                           .model = esbgk_model_named("bgk"),
                           .length = {120, 40},
                           .cells = {120, 40},
                           .solids = solids,
                           .solid_count = 2,
                           .initial = {.density = 1, .temperature_translational = 1},
                           .cfl = cfl};
    assert_int_equal(esbgk_resolve(&config, NULL, NULL, NULL), ESBGK_OK);
    return config;
}

static void parts_tile_the_domain_and_share_the_gas(void **state) {
    (void)state;
    esbgk_config config = make_config(1);
    for (int count = 1; count <= 24; count++) {
        domain_split split = {.count = count};
        assert_int_equal(split_domain(&split, &config, NULL), ESBGK_OK);
        size_t cells = 0, gas = 0;
        for (int k = 0; k < count; k++) {
            size_t own = box_gas_cells(&config, split.parts[k]);
            assert_in_range(own * (size_t)count, GAS_CELLS * 9 / 10, GAS_CELLS * 11 / 10);
            gas += own;
            cells += box_cells(split.parts[k]);
            for (int other = 0; other < k; other++)
                assert_int_equal(box_cells(box_overlap(split.parts[k], split.parts[other])), 0);
        }
        assert_int_equal(cells, 120 * 40);
        assert_int_equal(gas, GAS_CELLS);
        split_free(&split);
    }
}

static void more_ranks_than_cells_are_refused(void **state) {
    (void)state;
    esbgk_config config = make_config(1);
    domain_split split = {.count = 120 * 40 + 1};
    assert_int_equal(split_domain(&split, &config, NULL), ESBGK_BAD_INPUT);
    split_free(&split);
}

static size_t cells_moved(const halo_exchange *halos, int peer, bool outgoing) {
    size_t cells = 0;
    for (int k = 0; k < halos->count; k++)
        if (halos->blocks[k].message.peer == peer && halos->blocks[k].message.outgoing == outgoing)
            cells += box_cells(halos->blocks[k].cells);
    return cells;
}

/* The domain is periodic, and at this CFL number a halo reaches past the neighbouring parts. */
static void every_halo_cell_is_sent_once(void **state) {
    (void)state;
    enum { COUNT = 23 };
    esbgk_config config = make_config(9);
    domain_split split = {.count = COUNT};
    assert_int_equal(split_domain(&split, &config, NULL), ESBGK_OK);
    halo_exchange halos[COUNT];
    for (split.index = 0; split.index < COUNT; split.index++)
        halos_plan(&halos[split.index], &split, &config);
    for (int k = 0; k < COUNT; k++) {
        size_t stored = box_cells(split.parts[k]);
        for (int peer = 0; peer < COUNT; peer++) {
            assert_int_equal(cells_moved(&halos[k], peer, false),
                             cells_moved(&halos[peer], k, true));
            stored += cells_moved(&halos[k], peer, false);
        }
        assert_int_equal(stored, box_cells(esbgk_stored_box(&config, split.parts[k])));
    }
    for (int k = 0; k < COUNT; k++)
        halos_free(&halos[k]);
    split_free(&split);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(parts_tile_the_domain_and_share_the_gas),
        cmocka_unit_test(more_ranks_than_cells_are_refused),
        cmocka_unit_test(every_halo_cell_is_sent_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
