/* The names that a figure's formulas may use, and the formulas themselves. All is in SI units. */
#ifndef FIGURES_TERMS_H
#define FIGURES_TERMS_H

#include "case/formula.h"
#include "figures/source.h"
#include "theory/channel.h"

typedef struct {
    char *name;
    const char *unit; /* "1" for a pure number */
    double value;
} term;

typedef struct {
    term *item;
    int count;
} term_list;

void terms_add(term_list *list, const char *name, const char *unit, double value);
const term *terms_find(const term_list *list, const char *name);
/* The name's value. A new name is added with the first whole number from `least` that is free. */
int terms_number(term_list *list, const char *name, int least);
void terms_free(term_list *list);

/* One combination of the varied values: a case and, unless it is for a line or for data, its run.
 */
typedef struct variant {
    term_list known;      /* the varied values, then whatever else has been looked up */
    study_case request;   /* without a varied model; it owns its overrides */
    const study_run *run; /* may be NULL */
    struct variant *coarse;
    flow_case *posed; /* `request` as a case, once it is needed */
    channel_solution *exact;
    flow_fields snapshot;
} variant;

const flow_case *variant_case(variant *of, esbgk_error *error); /* NULL if it is refused */
int variant_snapshot(const variant *of); /* the index of its varied time, or -1 */
void variant_free(variant *of);

/* Where a formula is evaluated. */
typedef struct {
    variant *variant;       /* may be NULL */
    const double *place;    /* x, y and the distance s along a line; NULL for the run as a whole */
    const term_list *given; /* by a row of data, or a wall's face; may be NULL */
    /* For a text: a name and the words that it stands for, in turn, until NULL. May be NULL. */
    const char *const *words;
} point;

/* The name's unit, or NULL if it is unknown here. A result is NaN until the run is made. */
const char *term_at(point at, const char *name, double *value);

bool term_is_theory(const char *name);

/* How much of a name its subscript tells: for coarse.left.heat_flux, "left" or "coarse,left". */
typedef enum { SUBSCRIPT_NO_SIDE, SUBSCRIPT_OWNER, SUBSCRIPT_FULL } subscript_detail;

/* A label, such as "T_{tr}" or with `words` "Temperature T_{tr}". Free it. */
char *term_symbol(const char *name, bool words, subscript_detail detail);

/* "W/m^{2}" for "W/m^2", and "" for "1". Free it. */
char *unit_label(const char *unit);

typedef struct {
    char *text;
    formula *compiled; /* NULL if the text was refused */
    term_list names;   /* with their units; their values are not used */
} expression;

/* `text` stands under `key`, and must be known at `sample`. */
expression expression_read(const key_list *keys, const char *key, const char *text, point sample);
double expression_value(const expression *formula, point at);
const char *expression_unit(const expression *formula); /* NULL if it is none of its names' */
char *expression_label(const expression *formula);      /* free it */
void expression_free(expression *formula);

enum { KEY_DIGITS = 15 }; /* for a key of a case; any fewer are for words on the figure */

/* The text with the value of each {formula}, the model's label for {model}, and the point's
 * words for their names. Free it. */
char *expression_fill(const key_list *keys, const char *key, const char *text, point at,
                      int digits);

#endif
