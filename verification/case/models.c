#include "case/models.h"

#include "case/words.h"
#include "reports/system.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    esbgk_model loaded[MODELS_MAX];
    model_origin origin[MODELS_MAX];
    int loaded_count;
    bool chosen[MODELS_MAX]; /* by models_index */
    bool narrowed;
} model_list;

static model_list shared_list;
static _Thread_local model_list *list = &shared_list;

void models_begin_private(void) {
    list = report_allocate(1, sizeof *list);
}

void models_end_private(void) {
    for (int k = 0; k < list->loaded_count; k++) {
        free((char *)list->loaded[k].label);
        free((char *)list->origin[k].path);
        free((char *)list->origin[k].digest);
    }
    free(list);
    list = &shared_list;
}

static int built_in_count(void) {
    int count = 0;
    while (esbgk_model_at(count))
        count++;
    return count;
}

static const esbgk_model *loaded_named(const char *name) {
    for (int k = 0; k < list->loaded_count; k++)
        if (words_equal(list->loaded[k].name, name))
            return &list->loaded[k];
    return NULL;
}

static const esbgk_model *built_in_named(const char *name) {
    for (int k = 0; esbgk_model_at(k); k++)
        if (words_equal(esbgk_model_at(k)->name, name))
            return esbgk_model_at(k);
    return NULL;
}

const esbgk_model *models_named(const char *name) {
    const esbgk_model *own = loaded_named(name);
    return own ? own : built_in_named(name);
}

const esbgk_model *models_known_at(int index) {
    if (esbgk_model_at(index))
        return models_named(esbgk_model_at(index)->name);
    int place = built_in_count();
    for (int k = 0; k < list->loaded_count; k++)
        if (!built_in_named(list->loaded[k].name) && place++ == index)
            return &list->loaded[k];
    return NULL;
}

int models_index(const esbgk_model *model) {
    for (int k = 0; models_known_at(k); k++)
        if (models_known_at(k) == model)
            return k;
    return -1;
}

bool models_is_chosen(const esbgk_model *model) {
    const int index = models_index(model);
    return index >= 0 && (!list->narrowed || list->chosen[index]);
}

const esbgk_model *models_at(int index) {
    for (int k = 0, place = 0; models_known_at(k); k++)
        if ((!list->narrowed || list->chosen[k]) && place++ == index)
            return models_known_at(k);
    return NULL;
}

int models_count(void) {
    int count = 0;
    while (models_at(count))
        count++;
    return count;
}

bool models_has_vibration(const esbgk_model *model) {
    for (int m = 0; esbgk_mode_at(model, m).name; m++)
        if (esbgk_mode_at(model, m).energy != esbgk_rotational_energy)
            return true;
    return false;
}

bool models_needs_collision_number(const esbgk_model *model, const esbgk_gas *gas) {
    const esbgk_mode first = esbgk_mode_at(model, 0);
    return gas->internal_dof > 0 || (first.energy && first.energy != esbgk_rotational_energy &&
                                     first.energy != esbgk_vibrational_energy);
}

bool models_exclude_path(const char *path) {
    char *words = report_format("%s", path), *rest = NULL;
    bool excluded = false;
    for (char *word = strtok_r(words, "/", &rest); word; word = strtok_r(NULL, "/", &rest))
        excluded |= models_named(word) && !models_is_chosen(models_named(word));
    free(words);
    return excluded;
}

const model_origin *models_origin(const esbgk_model *model) {
    for (int k = 0; k < list->loaded_count; k++)
        if (&list->loaded[k] == model)
            return &list->origin[k];
    return NULL;
}

const esbgk_model *models_first_loaded(void) {
    return list->loaded_count ? &list->loaded[0] : NULL;
}

bool models_name_is_sound(const char *name) {
    return words_is_name(name, "-_.") && *name != '.' && !words_equal(name, "all");
}

/* A copy of a known model must not pass for it in a legend. */
static const char *own_label(const esbgk_model *model, const char *path) {
    const char *label = model->label ? model->label : model->name, *slash = strrchr(path, '/');
    bool taken = built_in_named(model->name) != NULL;
    for (int k = 0; models_known_at(k); k++)
        taken |= strcmp(models_known_at(k)->label, label) == 0;
    return taken ? report_format("%s (%s)", label, slash ? slash + 1 : path)
                 : report_format("%s", label);
}

esbgk_status models_add(const esbgk_model *model, model_origin origin, esbgk_warn *warn,
                        esbgk_error *error) {
    const esbgk_model *twin = loaded_named(model->name);
    if (twin)
        return esbgk_fail(error, ESBGK_BAD_INPUT, NULL,
                          "%s and %s both define a model named '%s'; give each its own .name",
                          models_origin(twin)->path, origin.path, model->name);
    if (built_in_count() + list->loaded_count >= MODELS_MAX)
        return esbgk_fail(error, ESBGK_BAD_INPUT, NULL, "%s: at most %d models can be loaded",
                          origin.path, list->loaded_count);
    if (built_in_named(model->name)) {
        char *message = report_format("the model in %s is named '%s', and takes the place of the "
                                      "built-in one; give it another .name to have both",
                                      origin.path, model->name);
        warn(NULL, "model.type", message);
        free(message);
    }
    list->loaded[list->loaded_count] = *model;
    list->loaded[list->loaded_count].label = own_label(model, origin.path);
    list->origin[list->loaded_count++] =
        (model_origin){report_format("%s", origin.path), report_format("%s", origin.digest)};
    return ESBGK_OK;
}

static esbgk_status choose_one(const char *name, esbgk_error *error) {
    bool found = false;
    char *known = NULL;
    for (int k = 0; models_known_at(k); k++) {
        report_append(&known, "%s, ", models_known_at(k)->name);
        if (words_equal(name, "all") || words_equal(name, models_known_at(k)->name))
            found = list->chosen[k] = true;
    }
    if (!found)
        esbgk_fail(error, ESBGK_BAD_INPUT, NULL,
                   "--models: unknown model '%s'; the choices are %sor all", name, known);
    free(known);
    return found ? ESBGK_OK : ESBGK_BAD_INPUT;
}

esbgk_status models_choose(const char *names, esbgk_error *error) {
    esbgk_status status = ESBGK_OK;
    list->narrowed = true;
    for (bool more = true; more && status == ESBGK_OK;) {
        names += strspn(names, " ");
        const size_t length = strcspn(names, ", ");
        char *name = report_format("%.*s", (int)length, names);
        status = choose_one(name, error);
        free(name);
        names += length + strspn(names + length, " ");
        more = *names != '\0';
        names += *names == ',';
    }
    return status;
}

bool models_were_chosen(void) {
    return list->narrowed;
}

void models_prefer_loaded(void) {
    if (list->narrowed || list->loaded_count == 0)
        return;
    list->narrowed = true;
    for (int k = 0; k < list->loaded_count; k++)
        list->chosen[models_index(&list->loaded[k])] = true;
}
