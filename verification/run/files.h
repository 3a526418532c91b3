/* The writers of a run's files (docs/formats.md). Each file appears whole or not at all. */
#ifndef RUN_FILES_H
#define RUN_FILES_H

#include "reports/plot.h"
#include "run/run.h"

#define FIELDS_FILE "fields.csv"
#define WALLS_FILE "walls.csv"
#define SUMMARY_FILE "summary.json"
#define CHECKPOINT_FILE "checkpoint.h5"
#define PICTURE_NAME "quick-look"

typedef void file_writer(FILE *out, const void *content);

/* Both make the directory if needed, and fail with ESBGK_FAILED. */
esbgk_status write_file(const char *directory, const char *name, file_writer *writer,
                        const void *content, esbgk_error *error);
esbgk_status write_path(const char *path, file_writer *writer, const void *content,
                        esbgk_error *error);

/* Makes a directory and holds it against all other commands. Whatever the status, give `*folder`,
 * its descriptor or -1, to unlock_folder. */
esbgk_status lock_folder(const char *directory, int *folder, esbgk_error *error);
void unlock_folder(int folder);

/* For a command that writes files of the same names as a run's. */
esbgk_status require_no_run_in(const char *directory, esbgk_error *error);

/* Removes the files whose names match a shell pattern. */
void remove_files(const char *directory, const char *pattern);

file_writer write_json; /* takes a json_t */

/* These take a flow_fields. */
file_writer write_fields_csv, write_fields_vtk;

typedef struct {
    const flow_fields *fields;
    const case_probe *probe;
} probe_content;

file_writer write_probe_csv;

/* The index that makes the snapshots up to `last_step` a time series. */
typedef struct {
    const char *directory; /* of the run */
    long last_step;
    double time_step;
} series_content;

#define SNAPSHOT_FOLDER "snapshots"
#define SNAPSHOT_STEM "fields_"

file_writer write_vtk_series;

plot *picture_of(const flow_fields *fields);
esbgk_status draw_picture(const flow_fields *fields, const char *directory, esbgk_error *error);

#endif
