#include "run/archive.h"

#include "reports/system.h"

#include <errno.h>
#include <fcntl.h>
#include <hdf5.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

enum { LONGEST_TEXT = 1 << 26 };

struct archive {
    bool writing, failed;
    report_file draft; /* when writing */
    report_error failure;
    char *directory, *path;
    hid_t file, dataset;
    archive_array array;
    uLong crc;
};

/* Most builds of HDF5 allow one thread at a time. */
static pthread_mutex_t hdf5_turn = PTHREAD_MUTEX_INITIALIZER;

static bool usable(const archive *file) {
    return file && !file->failed;
}

/* Records the first failure. HDF5 leaves the system's reason for a failed write in errno. */
static bool check(archive *file, bool good, const char *problem, const char *name) {
    if (good || file->failed)
        return good;
    file->failed = true;
    if (file->writing)
        report_fail(&file->failure, "cannot write '%s': %s", file->path,
                    strerror(errno ? errno : EIO));
    else
        report_fail(&file->failure, "'%s' is damaged: %s%s", file->path, problem, name);
    return false;
}

static archive *begin_archive(const char *directory, const char *name, bool writing) {
    archive *file = report_allocate(1, sizeof *file);
    *file = (archive){.writing = writing,
                      .directory = report_format("%s", directory),
                      .path = report_format("%s/%s", directory, name),
                      .file = H5I_INVALID_HID,
                      .dataset = H5I_INVALID_HID};
    pthread_mutex_lock(&hdf5_turn);
    H5dont_atexit(); /* its clean-up crashes on a file that a full disk kept from closing */
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    return file;
}

static hid_t access_settings(void) {
    hid_t settings = H5Pcreate(H5P_FILE_ACCESS);
    /* The oldest format with checksums on its structure. */
    H5Pset_libver_bounds(settings, H5F_LIBVER_V18, H5F_LIBVER_V18);
#if H5_VERSION_GE(1, 10, 7) && !(H5_VERS_MINOR == 12 && H5_VERS_RELEASE == 0)
    H5Pset_file_locking(settings, false, true); /* many cluster file systems have no locks */
#endif
    return settings;
}

archive *archive_create(const char *directory, const char *name) {
    archive *file = begin_archive(directory, name, true);
    file->failed = !report_open(&file->draft, directory, name, &file->failure);
    if (file->failed)
        return file;
    hid_t settings = access_settings();
    errno = 0;
    file->file = H5Fcreate(file->draft.draft, H5F_ACC_TRUNC, H5P_DEFAULT, settings);
    check(file, file->file >= 0, "", "");
    H5Pclose(settings);
    return file;
}

archive *archive_open(const char *directory, const char *name) {
    archive *file = begin_archive(directory, name, false);
    file->failed = access(file->path, R_OK) != 0;
    if (file->failed) {
        report_fail(&file->failure, "cannot read '%s': %s", file->path, strerror(errno));
        return file;
    }
    hid_t settings = access_settings();
    file->file = H5Fopen(file->path, H5F_ACC_RDONLY, settings);
    check(file, file->file >= 0, "it is cut short, or not an HDF5 file", "");
    H5Pclose(settings);
    return file;
}

/* The data reaches the disk before the name does, and then the name, so that even a power cut
 * leaves either the old file or the new. */
static void put_in_place(archive *file) {
    if (!usable(file)) {
        /* HDF5 may still hold the draft open, and with it the space on the disk. */
        check(file, ftruncate(fileno(file->draft.stream), 0) == 0, "", "");
        report_discard(&file->draft);
        return;
    }
    file->failed = !report_commit(&file->draft, &file->failure);
    int directory = open(file->directory, O_RDONLY | O_CLOEXEC);
    if (directory >= 0) {
        fsync(directory);
        close(directory);
    }
}

esbgk_status archive_close(archive *file, esbgk_error *error) {
    if (!file)
        return ESBGK_OK;
    if (file->file >= 0)
        check(file, H5Fclose(file->file) >= 0, "it cannot be closed", "");
    pthread_mutex_unlock(&hdf5_turn);
    if (file->draft.stream)
        put_in_place(file);
    esbgk_status status = ESBGK_OK;
    if (file->failed)
        status = esbgk_fail(error, file->writing ? ESBGK_FAILED : ESBGK_BAD_INPUT, NULL, "%s",
                            file->failure.message);
    free(file->directory);
    free(file->path);
    free(file);
    return status;
}

/* ---- Attributes ---- */

static void move_attribute(archive *file, hid_t owner, const char *name, hid_t type, void *value) {
    hid_t space = H5Screate(H5S_SCALAR);
    hid_t attribute = file->writing ? H5Acreate2(owner, name, type, space, H5P_DEFAULT, H5P_DEFAULT)
                                    : H5Aopen(owner, name, H5P_DEFAULT);
    hid_t found = H5Aget_space(attribute);
    check(file,
          H5Sget_simple_extent_npoints(found) == 1 &&
              (file->writing ? H5Awrite(attribute, type, value)
                             : H5Aread(attribute, type, value)) >= 0,
          "it has no readable ", name);
    H5Sclose(found);
    H5Aclose(attribute);
    H5Sclose(space);
}

void archive_real(archive *file, const char *name, double *value) {
    if (usable(file))
        move_attribute(file, file->file, name, H5T_NATIVE_DOUBLE, value);
}

void archive_integer(archive *file, const char *name, long *value) {
    if (usable(file))
        move_attribute(file, file->file, name, H5T_NATIVE_LONG, value);
}

/* A string of fixed length lies with the checksummed attributes; a variable one would not. */
void archive_text(archive *file, const char *name, char **text) {
    if (!usable(file) || !check(file, !file->writing || *text, "", ""))
        return;
    H5A_info_t stored = {0};
    if (!file->writing) {
        herr_t found = H5Aget_info_by_name(file->file, ".", name, &stored, H5P_DEFAULT);
        if (!check(file, found >= 0 && stored.data_size < LONGEST_TEXT, "it has no readable ",
                   name))
            return;
        *text = report_allocate(stored.data_size + 1, 1);
    }
    hid_t type = H5Tcopy(H5T_C_S1);
    H5Tset_size(type, (file->writing ? strlen(*text) : stored.data_size) + 1);
    H5Tset_cset(type, H5T_CSET_UTF8);
    move_attribute(file, file->file, name, type, *text);
    H5Tclose(type);
}

/* ---- Arrays ---- */

static hid_t element_type(const archive_array *array) {
    return array->bytes ? H5T_NATIVE_UCHAR : H5T_NATIVE_DOUBLE;
}

static hid_t make_space(int rank, const size_t *shape) {
    hsize_t extent[ARCHIVE_MAX_RANK];
    for (int k = 0; k < rank; k++)
        extent[k] = shape[k];
    return H5Screate_simple(rank, extent, NULL);
}

void archive_begin(archive *file, const archive_array *array) {
    if (!usable(file))
        return;
    file->array = *array;
    file->crc = crc32_z(0, NULL, 0);
    hid_t space = make_space(array->rank, array->shape);
    file->dataset = file->writing ? H5Dcreate2(file->file, array->name, element_type(array), space,
                                               H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT)
                                  : H5Dopen2(file->file, array->name, H5P_DEFAULT);
    hid_t found = H5Dget_space(file->dataset);
    check(file, H5Sextent_equal(space, found) > 0, "it has no array of the right shape called ",
          array->name);
    H5Sclose(found);
    H5Sclose(space);
}

void archive_piece(archive *file, const size_t *start, const size_t *count, void *data) {
    if (!usable(file))
        return;
    hsize_t first[ARCHIVE_MAX_RANK], extent[ARCHIVE_MAX_RANK];
    size_t bytes = file->array.bytes ? 1 : sizeof(double);
    for (int k = 0; k < file->array.rank; k++) {
        first[k] = start[k];
        extent[k] = count[k];
        bytes *= count[k];
    }
    hid_t piece = make_space(file->array.rank, count), place = H5Dget_space(file->dataset);
    hid_t type = element_type(&file->array);
    H5Sselect_hyperslab(place, H5S_SELECT_SET, first, NULL, extent, NULL);
    herr_t moved = file->writing ? H5Dwrite(file->dataset, type, piece, place, H5P_DEFAULT, data)
                                 : H5Dread(file->dataset, type, piece, place, H5P_DEFAULT, data);
    check(file, moved >= 0, "it cannot give all of its ", file->array.name);
    file->crc = crc32_z(file->crc, data, bytes);
    H5Sclose(place);
    H5Sclose(piece);
}

void archive_end(archive *file) {
    if (!file || file->dataset < 0)
        return;
    uLong stored = file->crc;
    if (usable(file))
        move_attribute(file, file->dataset, "crc32", H5T_NATIVE_ULONG, &stored);
    check(file, stored == file->crc, "the checksum is wrong for its ", file->array.name);
    check(file, H5Dclose(file->dataset) >= 0, "it cannot close its ", file->array.name);
    file->dataset = H5I_INVALID_HID;
}
