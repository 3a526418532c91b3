/* The image of a problem in a mirror, with its axes swapped, or in other units. Whatever the kernel
 * does with the image must be the image of what it does with the problem. */
#ifndef CHECKS_SUPPORT_MAPPING_H
#define CHECKS_SUPPORT_MAPPING_H

#include "checks/support/trial.h"

/* It swaps the axes or changes their signs, but not both. The others are factors. */
typedef struct {
    bool swap;
    double sign[2];
    double density, length, speed, temperature;
} mapping;

enum { MAPPING_SWAP, MAPPING_MIRROR_X, MAPPING_MIRROR_Y, MAPPING_UNITS, MAPPINGS };
#define MAPPING_NAMES CHECK_NAMES("swap", "mirror-x", "mirror-y", "units")
mapping mapping_at(int index);
mapping mapping_inverse(const mapping *m);

void mapping_vector(const mapping *m, double v[2], double scale);
void mapping_state(const mapping *m, esbgk_state *state);
void mapping_gas(const mapping *m, esbgk_gas *gas);

enum { MAPPING_MOST_SOLIDS = 2 };

/* `config` points into the image, and that to the source: neither may move while it is in use. */
typedef struct {
    esbgk_config config;
    mapping map;
    const esbgk_config *source;
    esbgk_solid solids[MAPPING_MOST_SOLIDS];
} mapped_problem;

void mapping_problem(mapping m, const esbgk_config *source, mapped_problem *image);

/* Widens `gap` to the difference of two runs' fields and loads. `context` is the mapping. */
void mapping_compare(const trial *source, const trial *image, const void *context, trial_gap *gap);

#endif
