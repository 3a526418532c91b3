/* What a specimen may do to the list of models, as the command line would:
 *
 *     load NAME [LABEL]   adds a copy of ES-BGK with three parameters, from "dir/NAME.c". The name
 *                         "modal" gives a polyatomic model with two modes of its own instead
 *     fill                loads models until one is refused
 *     choose NAMES        --models
 *     prefer              chooses the loaded models, unless some were chosen
 *     list                shows bgk, esbgk and the loaded models, so that others may be added
 *     excludes PATH, sound NAME */
#include "case/models.h"
#include "checks/families/case/family.h"
#include "reports/system.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static double half_rt(const esbgk_gas *gas, double temperature) {
    return gas->gas_constant * temperature / 2;
}

static esbgk_model model_named(const char *name) {
    const bool modal = strcmp(name, "modal") == 0;
    esbgk_model model = *esbgk_model_named(modal ? "vibrational-esbgk" : "esbgk");
    model.name = name;
    if (modal) {
        model.mode[0] = (esbgk_mode){"spin", half_rt};
        model.mode[1] = (esbgk_mode){"Bending", half_rt};
        return model;
    }
    model.parameter[0] = (esbgk_parameter){"Alpha", "", 0.25, -1, 2};
    model.parameter[1] = (esbgk_parameter){"bound", "", INFINITY, -INFINITY, INFINITY};
    model.parameter[2] = (esbgk_parameter){"tolerance", "", 1, 0, 9};
    return model;
}

/* models_add gives its warning no context, so the stream cannot come as one. */
static _Thread_local FILE *warnings;

static void write_warning(void *context, const char *key, const char *message) {
    (void)context;
    fprintf(warnings, "warning: %s: %s\n", key, message);
}

/* The list keeps `name`, which must outlive it. */
static bool load(const char *name, const char *label, const char *folder, FILE *out) {
    esbgk_model model = model_named(name);
    model.label = label;
    char *path = report_format("%s%s.c", folder, name);
    esbgk_error error = {0};
    warnings = out;
    const esbgk_status status =
        models_add(&model, (model_origin){path, "d1"}, write_warning, &error);
    if (status)
        case_write_refusal(status, &error, out);
    free(path);
    return !status;
}

static void fill(FILE *out) {
    static const char names[] = "mmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmm";
    for (size_t k = 1; k < sizeof names && load(names + sizeof names - 1 - k, NULL, "", out);)
        k++;
    fprintf(out, "%d models\n", models_count());
}

static void write_list(FILE *out) {
    int place = 0, others = 0, others_chosen = 0;
    const esbgk_model *model;
    for (int k = 0; (model = models_known_at(k)); k++) {
        const model_origin *origin = models_origin(model);
        const bool chosen = models_is_chosen(model);
        if (models_index(model) != k || models_named(model->name) != model ||
            (chosen && models_at(place++) != model))
            fprintf(out, "%s is out of place\n", model->name);
        if (origin || strcmp(model->name, "bgk") == 0 || strcmp(model->name, "esbgk") == 0) {
            fprintf(out, "%s%s '%s'%s%s; ", chosen ? "*" : "", model->name, model->label,
                    origin ? " from " : "", origin ? origin->path : "");
        } else {
            others++;
            others_chosen += chosen;
        }
    }
    const esbgk_model stranger = *esbgk_model_at(0), *first = models_first_loaded();
    if (models_count() != place || models_index(&stranger) != -1 || models_is_chosen(&stranger))
        fputs("a model outside the list is counted\n", out);
    fprintf(out, "%s others%s%s%s\n",
            others_chosen == others ? "all"
            : others_chosen         ? "some"
                                    : "no",
            models_were_chosen() ? "; narrowed" : "", first ? "; first " : "",
            first ? first->name : "");
}

bool case_command_models(char *command, FILE *out) {
    const char *rest;
    esbgk_error error = {0};
    if ((rest = case_after_word(command, "load"))) {
        char *blank = strchr(command + (rest - command), ' ');
        if (blank)
            *blank = '\0';
        load(rest, blank ? blank + 1 : NULL, "dir/", out);
    } else if ((rest = case_after_word(command, "choose"))) {
        const esbgk_status status = models_choose(rest, &error);
        if (status)
            case_write_refusal(status, &error, out);
    } else if ((rest = case_after_word(command, "excludes"))) {
        fputs(models_exclude_path(rest) ? "excluded\n" : "kept\n", out);
    } else if ((rest = case_after_word(command, "sound"))) {
        fputs(models_name_is_sound(rest) ? "sound\n" : "unsound\n", out);
    } else if (strcmp(command, "prefer") == 0) {
        models_prefer_loaded();
    } else if (strcmp(command, "fill") == 0) {
        fill(out);
    } else if (strcmp(command, "list") == 0) {
        write_list(out);
    } else {
        return false;
    }
    return true;
}
