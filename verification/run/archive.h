/* An HDF5 file that is either written or read by the same calls, so that one piece of code states a
 * format for both. HDF5 checksums the attributes and the structure; each array carries a CRC-32.
 * After the first failure every call does nothing. So does every call on a NULL archive, which is
 * what the ranks other than the first have. */
#ifndef RUN_ARCHIVE_H
#define RUN_ARCHIVE_H

#include "esbgk.h"

typedef struct archive archive;

/* These wait until no other thread has an archive open. A new file gets its name when closed. */
archive *archive_create(const char *directory, const char *name);
archive *archive_open(const char *directory, const char *name);

/* Gives the first failure: ESBGK_FAILED in writing, ESBGK_BAD_INPUT in reading. */
esbgk_status archive_close(archive *file, esbgk_error *error);

void archive_real(archive *file, const char *name, double *value);
void archive_integer(archive *file, const char *name, long *value);
/* A text that is read is the caller's to free; it stays NULL on failure. Writing NULL fails. */
void archive_text(archive *file, const char *name, char **text);

enum { ARCHIVE_MAX_RANK = 4 };

typedef struct {
    const char *name;
    bool bytes; /* otherwise doubles */
    int rank;
    size_t shape[ARCHIVE_MAX_RANK];
} archive_array;

/* An array is moved in pieces, which must come in storage order. */
void archive_begin(archive *file, const archive_array *array);
void archive_piece(archive *file, const size_t *start, const size_t *count, void *data);
void archive_end(archive *file);

#endif
