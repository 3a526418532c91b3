/* What a user's check may measure. */
#include "user/comparison.h"

#include "case/words.h"

#include <stdlib.h>

static const field_column flux_members[] = {
    {"heat_flux", "W/m^{2}", offsetof(esbgk_flux, heat_flux)},
    {"shear_stress", "Pa", offsetof(esbgk_flux, shear_stress)},
    {"mass_flow", "kg/(m s)", offsetof(esbgk_flux, mass_flow)},
    {"force_x", "N/m", offsetof(esbgk_flux, force[ESBGK_X])},
    {"force_y", "N/m", offsetof(esbgk_flux, force[ESBGK_Y])},
    {"heat_rate", "W/m", offsetof(esbgk_flux, heat_rate)}};
enum { FIRST_OF_SOLIDS = 3 }; /* a solid has no single direction, so only these totals */

static bool names_member(const char *text, const char *boundary, const char *member) {
    char *name = report_format("%s.%s", boundary, member);
    bool equal = words_equal(text, name);
    free(name);
    return equal;
}

static bool find_flux(const flow_case *flow, const char *text, user_quantity *quantity,
                      int *boundary) {
    for (int b = 0; b < ESBGK_SIDES + flow->config.solid_count; b++) {
        bool side = b < ESBGK_SIDES;
        if (side && flow->config.boundary[b].type == ESBGK_PERIODIC)
            continue;
        for (int k = side ? 0 : FIRST_OF_SOLIDS; k < CHECK_COUNT(flux_members); k++)
            if (names_member(text, side ? side_names[b] : flow->solid_names[b - ESBGK_SIDES],
                             flux_members[k].name)) {
                *quantity = (user_quantity){NULL, flux_members[k].offset, flux_members[k].unit};
                *boundary = b;
                return true;
            }
    }
    return false;
}

esbgk_status user_read_quantity(const user_section *section, const flow_case *flow,
                                user_quantity *quantity, int *boundary, esbgk_error *error) {
    const setting *item = user_setting(section, "quantity");
    const char *names[FIELD_COUNT];
    for (int k = 0; k < FIELD_COUNT; k++) {
        names[k] = field_columns[k].name;
        if (words_equal(item->value, names[k])) {
            *quantity = (user_quantity){.field = &field_columns[k], .unit = field_columns[k].unit};
            return ESBGK_OK;
        }
    }
    if (find_flux(flow, item->value, quantity, boundary))
        return ESBGK_OK;
    const char *meant = words_nearest(item->value, names, FIELD_COUNT);
    if (meant)
        return settings_fail(section->list, item, error, "no quantity '%s'; did you mean '%s'?",
                             item->value, meant);
    return settings_fail(section->list, item, error,
                         "no quantity '%s'. Give a column of fields.csv; SIDE.heat_flux, "
                         ".shear_stress or .mass_flow for a side that is not periodic; or "
                         ".force_x, .force_y or .heat_rate of a side or a solid",
                         item->value);
}
