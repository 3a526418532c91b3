#include "checks/sources.h"

#include "case/models.h"
#include "checks/trace.h"

#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

#define EVERY_RUN (TRAIT_FIRST_ORDER | TRAIT_SECOND_ORDER)
#define ANY_TRANSPORT (TRAIT_ALONG_X | TRAIT_ALONG_Y | TRAIT_PLANE)
#define ANY_WALL (TRAIT_WALL | TRAIT_SOLID | TRAIT_SPECULAR)

#define SUMS .fast = "fast/vector/sums.c", .plain = "scheme/moments.c"
#define GAUSSIAN                                                                                   \
    .fast = "fast/vector/attractor.c fast/vector/sample.c fast/vector/exponential.h "              \
            "fast/vector/backend.c fast/vector/gaussians.h",                                       \
    .plain = "scheme/gaussian.c scheme/step.c"
#define SHIFTS                                                                                     \
    .fast = "fast/vector/transport.c fast/vector/row.h fast/state.c",                              \
    .plain = "scheme/transport.c scheme/step.c solver/plain.c"
#define LIMITED                                                                                    \
    .fast = "fast/vector/limiter.h fast/vector/limited.c fast/vector/shift.c",                     \
    .plain = "scheme/transport.c"
#define GHOSTS                                                                                     \
    .fast = "fast/vector/ghosts.c fast/state.c fast/vector/transport.c",                           \
    .plain = "scheme/boundaries.c scheme/step.c"
#define WHOLE_STEP                                                                                 \
    .fast = "fast/vector/backend.c fast/vector/transport.c fast/vector/attractor.c "               \
            "fast/vector/ghosts.c fast/state.c",                                                   \
    .plain = "scheme/step.c scheme/transport.c scheme/gaussian.c scheme/boundaries.c"

/* A part's checks need, as far as can be, only the parts above it. So the first part that fails is
 * the likeliest to hold the fault. */
static const check_part parts[] = {
    {"the laws of the gas", "model/gas-laws", "gas.c models/modes.c", .spoils = EVERY_RUN},
    {"the model's equation", "model structure/covariance", "models/ellipsoid.h gas.c gas.h",
     .spoils = EVERY_RUN, .of_model = true},
    {"the fit of the gas to the model", "model/bulk-viscosity-ratio",
     "setup/model.c models/equation.c models/modes.c models/parameters.c", .spoils = 0},
    {"the grids and the clock", "structure/grid-and-clock",
     "scheme/velocities.c setup/time_step.c solver/step.c scheme/domain.c", .spoils = EVERY_RUN},
    {"the moments", "structure/observers", "scheme/moments.c solver/cells.c models/modes.c", SUMS,
     .spoils = EVERY_RUN},
    {"the moments", "solver/phases/*/moments", "solver/layout.c", SUMS, .of_backends = true,
     .spoils = EVERY_RUN},
    {"the initial state", "structure/initial-state",
     "solver/initial.c scheme/domain.c scheme/velocities.c setup/validate.c", GAUSSIAN,
     .spoils = EVERY_RUN},
    {"the collision step", "relaxation/implicit-step relaxation/derived-step",
     "scheme/implicit.c models/equation.c scheme/weights.c models/modes.c", GAUSSIAN,
     .spoils = TRAIT_COLLISIONS},
    {"the discrete Gaussian", "solver/phases/*/collisions relaxation/grad-terms",
     "scheme/implicit.c", GAUSSIAN, .of_backends = true, .spoils = TRAIT_COLLISIONS},
    {"the time rule", "convergence/time-rule relaxation",
     "scheme/rules.c scheme/weights.c scheme/implicit.c solver/step.c", SHIFTS,
     .spoils = EVERY_RUN},
    {"the body force", "structure/body-force", "scheme/implicit.c scheme/moments.c", GAUSSIAN,
     .spoils = TRAIT_FORCE},
    {"transport", "convergence/interpolation convergence/free-transport",
     "scheme/weights.c scheme/rules.c solver/halos.c scheme/domain.c", SHIFTS,
     .spoils = ANY_TRANSPORT},
    {"transport", "solver/phases/*/transport", "solver/halos.c", SHIFTS, .of_backends = true,
     .spoils = ANY_TRANSPORT},
    {"the whole step", "convergence/discrete-solution structure/conservation structure/galilean",
     "scheme/weights.c scheme/implicit.c scheme/rules.c solver/halos.c", WHOLE_STEP,
     .spoils = ANY_TRANSPORT},
    {"the discrete Gaussian", "structure/positivity structure/bounds structure/h-theorem",
     "scheme/implicit.c scheme/weights.c", GAUSSIAN, .spoils = TRAIT_COLLISIONS},
    {"the limiter",
     "structure/limiter structure/limiter-feet convergence/limiter asymptotic/limiter*",
     "scheme/weights.c", LIMITED, .spoils = TRAIT_LIMITER},
    {"the limiter", "solver/phases/*/limiter", "", LIMITED, .of_backends = true,
     .spoils = TRAIT_LIMITER},
    {"the walls",
     "structure/specular structure/equilibrium fourier/free-molecular couette/free-molecular "
     "accommodation/free-* box/free-* free-stream",
     "scheme/emission.c solver/faces.c scheme/weights.c scheme/velocities.c", GHOSTS,
     .spoils = ANY_WALL},
    {"the walls", "solver/phases/*/walls", "scheme/emission.c", GHOSTS, .of_backends = true,
     .spoils = ANY_WALL},
    {"the inlets, outlets and reservoirs", "open",
     "scheme/emission.c solver/faces.c scheme/implicit.c", GHOSTS, .spoils = TRAIT_OPEN},
    {"the solids", "solids", "scheme/domain.c solver/faces.c scheme/emission.c scheme/grid.c",
     GHOSTS, .spoils = TRAIT_SOLID},
    {"moving solids", "solids/moving-* solids/jump moving-orifice",
     "solver/solids.c scheme/domain.c solver/faces.c", GHOSTS},
    {"the boundaries", "solver/phases", "scheme/emission.c", GHOSTS, .of_backends = true,
     .spoils = TRAIT_OPEN | TRAIT_SOLID},
    {"the whole step", "solver/back-ends", "solver/layout.c", WHOLE_STEP, .of_backends = true,
     .spoils = EVERY_RUN},
    {"threads, parts and restarts", "solver",
     "solver/create.c solver/halos.c solver/step.c solver/parallel.c solver/cells.c", WHOLE_STEP},
    {"the repair of spoilt cells", "solver/blow-up solver/fallback solver/front-*",
     "solver/repair.c scheme/implicit.c solver/step.c", WHOLE_STEP},
    {"the whole step, at a front", "solver/front-back-ends", "solver/repair.c", WHOLE_STEP,
     .of_backends = true},
    {"a model's own mode or closed form", "solver/own-mode solver/own-closed-form",
     "models/modes.c models/equation.c scheme/emission.c", .spoils = 0},
    {"the start of a time rule", "solver/own-rule", "solver/plain.c scheme/step.c setup/resolve.c",
     .spoils = 0},
    {"the phases that are timed", "solver/phase-alone",
     "solver/step.c fast/vector/backend.c solver/plain.c", .spoils = 0},
    {"warnings and refusals", "solver/guards",
     "setup/velocity_choice.c setup/model.c setup/validate.c setup/survey.c", .spoils = 0},
    {"the symmetry of the boundaries", "structure",
     "scheme/emission.c solver/faces.c scheme/implicit.c scheme/domain.c", GHOSTS,
     .spoils = ANY_TRANSPORT},
    {"the steady solver", "steady channel/acceleration",
     "steady/steady.c steady/sweep.c steady/anderson.c steady/correction.c steady/transfer.c",
     WHOLE_STEP, .spoils = TRAIT_STEADY},
    {"what steers the steady solver", "steady/cost steady/symmetry",
     "steady/fluid.c steady/correction.c steady/sweep.c steady/steady.c steady/anderson.c "
     "steady/newton.c steady/transfer.c steady/flow.c steady/coarse.c",
     .spoils = 0},
    {"the standing shock", "steady/shock", "steady/flow.c steady/correction.c", .spoils = 0},
    {"periodic flows", "convergence oblique navier-stokes asymptotic",
     "scheme/implicit.c scheme/weights.c scheme/velocities.c scheme/rules.c", WHOLE_STEP,
     .spoils = ANY_TRANSPORT},
    {"boundaries that vary, or have a given heat flux", "wall",
     "solver/faces.c scheme/emission.c scheme/domain.c", GHOSTS, .spoils = ANY_WALL},
    {"the independent solver", "*/reference-*",
     "verification/theory/channel_solver.c verification/theory/channel_sweep.c "
     "verification/theory/equation.c verification/theory/shock_solver.c",
     .spoils = TRAIT_CASE_FILE},
    {"refusals", "setup/refusal setup/failure",
     "setup/validate.c setup/survey.c setup/resolve.c setup/model.c setup/time_step.c "
     "solver/create.c",
     .spoils = 0},
    {"defaults and warnings", "setup/default setup/warning setup/images",
     "setup/time_step.c setup/resolve.c setup/velocity_choice.c setup/survey.c", .spoils = 0},
    {"the default velocity grid", "setup/velocity-coverage setup/grid-in-a-run",
     "setup/velocity_choice.c setup/survey.c scheme/velocities.c", .spoils = 0},
    {"a model's parameters", "setup/parameter-*", "models/parameters.c setup/model.c", .spoils = 0,
     .of_model = true},
    {"the estimate of memory", "setup/memory", "solver/sizes.c solver/layout.c", .spoils = 0},
    {"the decoding of text", "table/text", "verification/case/text.c", .spoils = 0},
    {"the cells of tables", "table/format/cells",
     "verification/case/csv_layout.c verification/case/csv.c verification/case/csv_delimited.c",
     .spoils = 0},
    {"the layout of tables", "table/format/layouts table/format/delimited",
     "verification/case/csv_layout.c verification/case/csv_delimited.c verification/case/csv.c",
     .spoils = 0},
    {"the store of tables", "table/format/lookup",
     "verification/case/csv.c verification/case/text.c verification/case/number.c", .spoils = 0},
    {"the reader of Tecplot files", "table/format/tecplot",
     "verification/case/csv_tecplot.c verification/case/csv.c", .spoils = 0},
    {"the reader of SPARTA dumps", "table/format/sparta",
     "verification/case/csv_sparta.c verification/case/csv.c", .spoils = 0},
    {"the reader of OpenFOAM files", "table/format/openfoam",
     "verification/case/csv_openfoam.c verification/case/csv.c", .spoils = 0},
    {"the columns of tables", "table/header table/choice",
     "verification/case/column_header.c verification/case/columns.c verification/case/units.c",
     .spoils = 0},
    {"values that vary from row to row", "table/row",
     "verification/case/row.c verification/case/formula.c", .spoils = 0},
    {"names as people type them", "case/spelling/words", "verification/case/words.c", .spoils = 0},
    {"numbers in text", "case/spelling/number", "verification/case/number.c", .spoils = 0},
    {"units", "case/spelling/units", "verification/case/units.c verification/case/number.c",
     .spoils = 0},
    {"formulas", "case/spelling/formula", "verification/case/formula.c verification/case/number.c",
     .spoils = 0},
    {"the lines of an INI file", "case/spelling/settings",
     "verification/case/settings.c verification/case/text.c verification/case/number.c",
     .spoils = 0},
    {"the locks around formulas and units", "case/threads",
     "verification/case/formula.c verification/case/units.c", .spoils = 0},
    {"the list of models", "case/reading/models",
     "verification/case/models.c verification/case/words.c", .spoils = 0},
    {"the table of keys", "case/reading/keys", "verification/case/keys.c verification/case/names.c",
     .spoils = 0},
    {"the manual of keys", "case/reading/manual case/reading/presets",
     "verification/case/reference.c verification/case/presets.c verification/case/keys.c",
     .spoils = 0},
    {"the names in a case", "case/reading/names",
     "verification/case/names.c verification/case/model_keys.c verification/case/settings.c",
     .spoils = 0},
    {"the values in a case", "case/reading/real case/reading/values",
     "verification/case/real.c verification/case/values.c verification/case/sections.c",
     .spoils = 0},
    {"the defaults of a case", "case/reading/implied case/reading/sections",
     "verification/case/implied.c verification/case/sections.c verification/case/keys.c",
     .spoils = 0},
    {"the places in a case's messages", "case/reading/messages",
     "verification/case/messages.c verification/case/settings.c", .spoils = 0},
    {"the gas and boundaries of a case", "case/reading/states case/reading/terms",
     "verification/case/states.c verification/case/terms.c verification/case/sections.c",
     .spoils = 0},
    {"doubts about a case", "case/reading/plausible", "verification/case/plausible.c", .spoils = 0},
    {"probes, snapshots and the resolved case", "case/reading/case case/reading/resolved",
     "verification/case/case.c verification/case/resolved.c verification/case/values.c",
     .spoils = 0},
    {"viscosity tables", "case/reading/viscosity-table",
     "verification/case/viscosity_table.c verification/case/values.c verification/case/settings.c",
     .spoils = 0},
    {"a model's keys", "case/reading/model-keys",
     "verification/case/model_keys.c verification/case/models.c verification/case/values.c",
     .spoils = 0},
    {"the reader of cases", "case",
     "verification/case/keys.c verification/case/values.c verification/case/states.c "
     "verification/case/terms.c verification/case/implied.c verification/run/start.c",
     .spoils = TRAIT_CASE_FILE},
    {"the summary of a run", "output",
     "verification/run/summary.c verification/run/measure.c solver/faces.c "
     "verification/run/warnings.c verification/run/output.c verification/run/run.c "
     "verification/case/terms.c",
     .spoils = 0},
    {"the table of walls", "output/walls", "verification/run/walls.c solver/faces.c", .spoils = 0},
    {"the files of fields", "output/fields output/probe output/vtk",
     "verification/run/fields.c verification/run/fields_csv.c verification/run/vtk.c "
     "verification/run/measure.c",
     .spoils = 0},
    {"sampling the fields", "driver/fields/sampling", "verification/run/fields.c", .spoils = 0},
    {"the tables of fields", "driver/fields/tables",
     "verification/run/fields_csv.c verification/run/fields.c", .spoils = 0},
    {"the VTK files", "driver/fields/vtk", "verification/run/vtk.c verification/run/output.c",
     .spoils = 0},
    {"the picture", "driver/fields/picture", "verification/run/picture.c verification/run/fields.c",
     .spoils = 0},
    {"the agreement of ranks", "driver/ranks/agreement",
     "verification/run/ranks.c verification/run/split.c verification/run/start.c", .spoils = 0},
    {"the split among ranks", "driver/ranks/split", "verification/run/split.c", .spoils = 0},
    {"the loop of a run", "driver/run/history driver/run/ending",
     "verification/run/run.c verification/run/measure.c verification/run/output.c", .spoils = 0},
    {"the memory of a run", "driver/run/memory",
     "verification/run/memory.c verification/run/start.c", .spoils = 0},
    {"the start of a run", "driver/run/start",
     "verification/run/start.c verification/run/fields.c verification/run/measure.c", .spoils = 0},
    {"reading a run back", "driver/run/loading",
     "verification/run/summary.c verification/run/measure.c verification/run/fields_csv.c",
     .spoils = 0},
    {"a run's folder", "driver/run/folder",
     "verification/run/output.c verification/run/files.c verification/run/walls.c", .spoils = 0},
    {"the progress of a run", "driver/run/log driver/terminal",
     "verification/run/progress.c verification/run/run.c", .spoils = 0},
    {"the format of checkpoints", "driver/checkpoint/archive",
     "verification/run/archive.c verification/run/checkpoint.c", .spoils = 0},
    {"the warnings of a run", "driver/run/warnings",
     "verification/run/warnings.c verification/run/run.c", .spoils = 0},
    {"resuming a run", "driver/checkpoint/resume",
     "verification/run/checkpoint.c verification/run/run.c verification/run/output.c", .spoils = 0},
    {"the case of a checkpoint", "driver/checkpoint/same-case",
     "verification/run/same_case.c verification/run/checkpoint.c verification/run/start.c",
     .spoils = 0},
    {"the halos of ranks", "driver/ranks/halos",
     "verification/run/halos.c verification/run/split.c verification/run/start.c", .spoils = 0},
    {"gathering from ranks", "driver/ranks/gathering",
     "verification/run/split.c verification/run/checkpoint.c verification/run/walls.c "
     "verification/run/measure.c",
     .spoils = 0},
    {"the command run", "driver/program",
     "verification/cli/run.c verification/run/picture.c verification/cli/options.c", .spoils = 0},
    {"the table of the paper's claims", "paper", "verification/checks/claims.c", .spoils = 0},
    {"whole flows, on the default grids", "*",
     "scheme/emission.c setup/velocity_choice.c solver/faces.c steady/steady.c setup/time_step.c "
     "setup/resolve.c setup/survey.c verification/case/case.c verification/run/run.c",
     GHOSTS, .spoils = EVERY_RUN},
};

const check_part *check_part_at(int index) {
    return index < CHECK_COUNT(parts) ? &parts[index] : NULL;
}

/* From the heap, or NULL past the end. */
static char *word_at(const char *list, int index) {
    for (; list && *list; index--) {
        const int length = (int)strcspn(list, " ");
        if (index == 0)
            return report_format("%.*s", length, list);
        list += length + (list[length] == ' ');
    }
    return NULL;
}

bool check_id_matches(const char *id, const char *glob) {
    char *below = report_format("%s/*", glob);
    const bool match =
        strcmp(glob, id) == 0 || fnmatch(glob, id, 0) == 0 || fnmatch(below, id, 0) == 0;
    free(below);
    return match;
}

const check_part *check_part_of(const char *id, int *rank) {
    const check_part *found = NULL;
    size_t longest = 0;
    char *glob;
    for (int p = 0, place = 0; p < CHECK_COUNT(parts); p++)
        for (int k = 0; (glob = word_at(parts[p].checks, k)); k++, place++) {
            if (strlen(glob) > longest && check_id_matches(id, glob)) {
                longest = strlen(glob);
                found = &parts[p];
                *rank = place;
            }
            free(glob);
        }
    return found;
}

char *check_part_file(const char *list, int index) {
    char *word = word_at(list, index);
    if (!word || strncmp(word, "verification/", strlen("verification/")) == 0)
        return word;
    char *path = report_format("kernel/src/%s", word);
    free(word);
    return path;
}

/* A built-in model's file has its name, with '_' for '-'. */
char *check_model_file(const esbgk_model *model) {
    if (models_origin(model))
        return report_format("%s", models_origin(model)->path);
    char *path = report_format("kernel/src/models/%s.c", model->name);
    for (char *dash = strchr(path, '-'); dash; dash = strchr(dash, '-'))
        *dash = '_';
    return path;
}
