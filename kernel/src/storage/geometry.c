#include "sizes.h"

#include <stdlib.h>
#include <string.h>

enum { RUN_LENGTH = 8 * SL_BATCH };

/* Makes room for one more element. The capacity is the next power of two. */
static bool grow(void *array, int count, size_t size) {
    if (count & (count - 1))
        return true;
    void *old;
    memcpy(&old, array, sizeof old);
    void *larger = realloc(old, (count ? 2 * (size_t)count : 1) * size);
    if (larger)
        memcpy(array, &larger, sizeof larger);
    return larger != NULL;
}

/* Along y a span joins its like in the column before, so that rows stay contiguous. */
static bool add_span(sl_lines *lines, int axis, sl_span span) {
    for (int i = lines->span_count - 1; axis == ESBGK_Y && i >= 0; i--) {
        sl_span *like = &lines->spans[i];
        if (like->last == span.first && like->begin == span.begin && like->end == span.end &&
            like->boundary[0] == span.boundary[0] && like->boundary[1] == span.boundary[1]) {
            like->last++;
            return true;
        }
    }
    if (!grow(&lines->spans, lines->span_count, sizeof span))
        return false;
    lines->spans[lines->span_count++] = span;
    return true;
}

static bool cut_line(esbgk_solver *solver, int axis, int line) {
    const esbgk_config *config = &solver->config;
    const int stop = solver->stored.max[axis];
    for (int place = solver->stored.min[axis]; place < stop; place++) {
        sl_span span = {.begin = place, .first = line, .last = line + 1};
        while (place < stop && sl_boundary_at(config, axis, line, place) == SL_GAS)
            place++;
        span.end = place;
        if (sl_max(span.begin, config->part.min[axis]) >= sl_min(span.end, config->part.max[axis]))
            continue;
        span.boundary[0] = sl_boundary_at(config, axis, line, span.begin - 1);
        span.boundary[1] = sl_boundary_at(config, axis, line, span.end);
        if (!add_span(&solver->lines[axis], axis, span))
            return false;
    }
    return true;
}

static bool number_faces(sl_lines *lines) {
    for (int i = 0; i < lines->span_count; i++) {
        sl_span *span = &lines->spans[i];
        if (span->boundary[0] == SL_GAS && span->boundary[1] == SL_GAS)
            continue;
        for (int end = 0; end < 2; end++) {
            span->face[end] = lines->face_count;
            lines->face_count += span->boundary[end] == SL_GAS ? 0 : span->last - span->first;
        }
        /* Even a small grid gives each of a few threads an edge. */
        const int share = sl_min(SL_EDGE_LINES, sl_max(4, (span->last - span->first) / 8 * 4));
        for (int first = span->first; first < span->last; first += share) {
            if (!grow(&lines->edges, lines->edge_count, sizeof(sl_edge)))
                return false;
            lines->edges[lines->edge_count++] =
                (sl_edge){i, first, sl_min(first + share, span->last)};
        }
    }
    if (lines->face_count > 0)
        lines->face_count |= 1; /* one spare, to spread a face's planes over the cache sets */
    return true;
}

/* The shift along x comes first, so it must also cover the rows of the halo. */
static bool make_lines(esbgk_solver *solver, int axis) {
    sl_lines *lines = &solver->lines[axis];
    const esbgk_box box = axis == ESBGK_X ? solver->stored : solver->config.part;
    for (int line = box.min[1 - axis]; line < box.max[1 - axis]; line++) {
        if (!cut_line(solver, axis, line))
            return false;
        if (axis == ESBGK_X)
            solver->row_spans[line - box.min[ESBGK_Y] + 1] = lines->span_count;
    }
    if (!number_faces(lines))
        return false;
    for (int level = 0; level < solver->config.order; level++) {
        lines->depth[level] = sl_reach(&solver->config, axis, level + 1);
        lines->ghost[level] = sl_allocate((size_t)lines->depth[level] * (size_t)lines->face_count *
                                          sl_packed_size(solver) * sizeof(double));
        if (!lines->ghost[level])
            return false;
    }
    lines->crossings = calloc((size_t)lines->face_count + 1, sizeof(sl_crossing));
    return lines->crossings != NULL;
}

/* The owned cells that no other part stores as halo. */
static esbgk_box core_of(const esbgk_config *config) {
    esbgk_box core = config->part;
    for (int axis = 0; axis < 2; axis++)
        if (sl_extent(core, axis) < config->cells[axis]) {
            core.min[axis] += sl_reach(config, axis, config->order);
            core.max[axis] -= sl_reach(config, axis, config->order);
        }
    return core;
}

static bool add_runs(esbgk_solver *solver, const sl_span *span, int from, int to) {
    to = sl_min(to, span->end);
    for (int begin = sl_max(from, span->begin); begin < to; begin += RUN_LENGTH) {
        if (!grow(&solver->runs, solver->run_count, sizeof(sl_run)))
            return false;
        solver->runs[solver->run_count++] =
            (sl_run){span->first, begin, sl_min(begin + RUN_LENGTH, to)};
    }
    return true;
}

static bool make_runs(esbgk_solver *solver, bool rim) {
    const esbgk_box part = solver->config.part, core = core_of(&solver->config);
    const sl_lines *rows = &solver->lines[ESBGK_X];
    for (const sl_span *span = rows->spans; span < rows->spans + rows->span_count; span++) {
        if (span->first < part.min[ESBGK_Y] || span->first >= part.max[ESBGK_Y])
            continue;
        const bool has_core = sl_extent(core, ESBGK_X) > 0 && span->first >= core.min[ESBGK_Y] &&
                              span->first < core.max[ESBGK_Y];
        const int from = has_core ? core.min[ESBGK_X] : part.max[ESBGK_X];
        const int to = has_core ? core.max[ESBGK_X] : part.max[ESBGK_X];
        if (!(rim ? add_runs(solver, span, part.min[ESBGK_X], from) &&
                        add_runs(solver, span, to, part.max[ESBGK_X])
                  : add_runs(solver, span, from, to)))
            return false;
    }
    return true;
}

bool sl_make_geometry(esbgk_solver *solver) {
    sl_free_geometry(solver);
    solver->row_spans = calloc((size_t)sl_extent(solver->stored, ESBGK_Y) + 1, sizeof(int));
    if (!solver->row_spans || !make_lines(solver, ESBGK_X) || !make_lines(solver, ESBGK_Y) ||
        !make_runs(solver, true))
        return false;
    solver->rim_count = solver->run_count;
    return make_runs(solver, false);
}

void sl_free_geometry(esbgk_solver *solver) {
    for (int axis = 0; axis < 2; axis++) {
        sl_lines *lines = &solver->lines[axis];
        free(lines->spans);
        free(lines->edges);
        free(lines->crossings);
        free(lines->ghost[0]);
        free(lines->ghost[1]);
        *lines = (sl_lines){0};
    }
    free(solver->row_spans);
    free(solver->runs);
    solver->row_spans = NULL;
    solver->runs = NULL;
    solver->run_count = 0;
}

bool esbgk_is_gas(const esbgk_solver *solver, int i, int j) {
    return sl_boundary_at(&solver->config, ESBGK_X, j, i) == SL_GAS &&
           sl_boundary_at(&solver->config, ESBGK_Y, i, j) == SL_GAS;
}
