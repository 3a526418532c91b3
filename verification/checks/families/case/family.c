/* The records of the case reader's checks. */
#include "checks/families/case/family.h"

static esbgk_status measure_spelling(const check_variant *variant, check_outcome *outcome,
                                     esbgk_error *error) {
    static specimen_reader *const readers[] = {spelling_of_word, spelling_of_number,
                                               spelling_of_unit, spelling_of_formula,
                                               spelling_of_settings};
    return specimens_measure(variant, outcome, readers[variant->index], error);
}

static esbgk_status measure_reading(const check_variant *variant, check_outcome *outcome,
                                    esbgk_error *error) {
    return specimens_measure(variant, outcome, case_read_specimen, error);
}

static const check checks[] = {
    {.id = "case/spelling",
     .claim = "Names, numbers, units, formulas and INI lines are read however they are typed, or "
              "are refused with the cause.",
     .reference = "The rules in the manual of cases, the definitions of the units, and arithmetic. "
                  "The wording of a message is pinned only as a guard against change",
     SPECIMEN_COUNTS,
     .parameter = CHECK_NAMES("words", "number", "units", "formula", "settings"),
     .measure = measure_spelling},
    {.id = "case/reading",
     .claim = "A case takes the defaults, warnings, refusals and limits that its manual gives, and "
              "each message names the file, line and key.",
     .reference =
         "The manual of cases, and arithmetic on its definitions. The wording of a message "
         "and the table of keys are pinned only as a guard against change",
     SPECIMEN_COUNTS,
     .parameter = CHECK_NAMES("names", "real", "values", "implied", "sections", "messages",
                              "states", "terms", "plausible", "case", "resolved", "viscosity-table",
                              "models", "model-keys", "presets", "keys", "manual"),
     .measure = measure_reading},
    {.id = "case/threads",
     .claim = "Threads may read units and formulas at once, and share a formula.",
     .reference = "Whole numbers, by arithmetic",
     .metric = METRIC_ABSOLUTE,
     .tolerance_reason = "It is a count of wrong values.",
     .measure = case_measure_threads},
    {.id = "case/key",
     .claim = "A key of a case file changes the run, and exactly as the same setting does in C. A "
              "key that leaves the gas alone is read as it was written.",
     .reference = "The same flow through the library, with each term converted by its definition",
     .metric = METRIC_ABSOLUTE,
     .tolerance = 1e-10,
     .tolerance_reason =
         "The reader finds a heat capacity and a viscosity exponent by differences, to 1e-11.",
     .parameter = {"", "", .name_at = case_checked_key_at},
     .measure = case_measure_key},
    {.id = "case/parameters",
     .claim = "Each parameter of a model is a key, whose value reaches the kernel.",
     .reference = "The values that were written, which are not the defaults",
     .metric = METRIC_ABSOLUTE,
     .tolerance_reason = "Seventeen digits read back exactly.",
     .each_model = true,
     .excuse = check_needs_parameters,
     .measure = case_measure_parameters},
    {.id = "case/keys-without-a-check",
     .claim = "Every key that the reader knows has such a check, but for model.file_digest.",
     .reference = "The reader's table of keys",
     .metric = METRIC_ABSOLUTE,
     .tolerance_reason = "It is a count.",
     .measure = case_count_unchecked},
};

const check_family case_family = {"case", "From the case file to the run",
                                  "One small flow has every kind of boundary, a solid and two "
                                  "internal modes. Each key is set in its file, and in C. "
                                  "Specimens show what else the reader accepts and refuses.",
                                  CHECK_LIST(checks)};
