/* Gases by name. docs/cases.md gives their sources and ranges. */
#ifndef CASE_PRESETS_H
#define CASE_PRESETS_H

enum { PRESET_KEYS = 8 };

extern const char *const preset_keys[PRESET_KEYS]; /* of [gas] */

typedef struct {
    const char *name, *symbol;
    const char *values[PRESET_KEYS]; /* as in a case file; NULL for none */
} gas_preset;

const gas_preset *preset_at(int index);           /* NULL past the end */
const gas_preset *preset_named(const char *name); /* or by symbol; NULL if unknown */

#endif
