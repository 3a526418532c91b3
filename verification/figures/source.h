/* A figure file as it was written, and the keys that one of its sections has or inherits.
 * docs/make-figures.md gives the format. */
#ifndef FIGURES_SOURCE_H
#define FIGURES_SOURCE_H

#include "case/settings.h"
#include "studies/figure.h"

typedef struct {
    figure subject;
    settings own, included;
    bool is_sweep; /* its keys come from the command line, and stand exactly as given */
} figure_file;

/* Free the file whatever the status. */
esbgk_status figure_file_read(const char *path, figure_file *file, esbgk_error *error);
void figure_file_free(figure_file *file);

/* The name of the file's section "KIND.NAME" of this index, or NULL past the last. */
const char *figure_file_section(const figure_file *file, const char *kind, int index);

typedef struct {
    const settings *file;
    const setting *item;
} key_entry;

/* A fault goes to the sheet, which keeps the first; the functions then give their fallbacks. */
typedef struct {
    figure_sheet *sheet;
    const char *section;
    key_entry *entry; /* the nearest first; free the array */
    int count;
} key_list;

/* The keys of a section under the sheet's preset; then those of `parent`, if there is one. */
key_list keys_of(figure_sheet *sheet, const char *section, const key_list *parent);

const key_entry *keys_find(const key_list *keys, const char *key); /* NULL if absent or empty */
const char *keys_text(const key_list *keys, const char *key, const char *fallback);
double keys_number(const key_list *keys, const char *key, const char *si, double fallback);
int keys_choice(const key_list *keys, const char *key, const char *words); /* "a|b": 1, 2 or 0 */

/* The text of the file that the key names, or NULL; and its path. Free both. */
char *keys_read_file(const key_list *keys, const char *key, char **path);

/* Returns false. The message names the key's line, or else the section. */
bool keys_fail(const key_list *keys, const char *key, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* What follows `prefix` in `text`, or NULL if that does not begin so. */
const char *after_prefix(const char *text, const char *prefix);

#endif
