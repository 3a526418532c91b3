/* The one list of models: the built-in ones, then those loaded from files. Only the command line
 * changes it, before a command starts; after that any thread may read it. */
#ifndef CASE_MODELS_H
#define CASE_MODELS_H

#include "esbgk.h"

enum { MODELS_MAX = 48 };

/* The chosen models, which checks, figures and benchmarks go through. NULL past the end. */
const esbgk_model *models_at(int index);
int models_count(void);
bool models_is_chosen(const esbgk_model *model);

/* All known models, chosen or not. NULL past the end, or if the name is unknown. */
const esbgk_model *models_known_at(int index);
const esbgk_model *models_named(const char *name);

/* A model's place among the known ones, which gives it one colour in every figure; or -1. */
int models_index(const esbgk_model *model);

/* Whether it has a mode other than rotation, and so reads gas.vibrational_temperature. */
bool models_has_vibration(const esbgk_model *model);

/* Whether the gas needs a collision number: it rotates, or the model's first mode is its own. */
bool models_needs_collision_number(const esbgk_model *model, const esbgk_gas *gas);

/* Whether a word of a name like "step/bgk/order2" is a known model that is not chosen. */
bool models_exclude_path(const char *path);

/* Where a loaded model came from. */
typedef struct {
    const char *path;   /* as the user gave it */
    const char *digest; /* of the source, with all that it includes */
} model_origin;

const model_origin *models_origin(const esbgk_model *model); /* NULL for a built-in one */

const esbgk_model *models_first_loaded(void); /* or NULL */

/* A name stands in cases, in the ids of checks and in the names of files. */
#define MODELS_NAME_RULE "a name of at most 32 letters, digits, '-', '_' and '.', other than 'all'"
bool models_name_is_sound(const char *name);

/* Adds a copy of a loaded model. It displaces a built-in one of the same name, with a warning. */
esbgk_status models_add(const esbgk_model *model, model_origin origin, esbgk_warn *warn,
                        esbgk_error *error);

/* Chooses the models in `names`, as "bgk,rykov" or "all". The first call drops all others. */
esbgk_status models_choose(const char *names, esbgk_error *error);
bool models_were_chosen(void);

/* If models were loaded and none were chosen by name, chooses the loaded ones alone. */
void models_prefer_loaded(void);

/* Between these two calls the calling thread has a list of its own, which starts with the built-in
 * models alone. A check can thus load and choose models while others run. */
void models_begin_private(void);
void models_end_private(void);

#endif
