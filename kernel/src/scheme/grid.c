#include "grid.h"

#include <stdlib.h>

/* Lists the spans of a line that hold a cell of the part; without `spans`, only counts them. */
static int cut_line(const sl_grid *grid, int axis, int line, sl_span *spans) {
    const esbgk_config *config = grid->config;
    const int stop = grid->window.max[axis];
    int count = 0;
    for (int place = grid->window.min[axis]; place < stop; place++) {
        const int begin = place;
        while (place < stop && grid->is_gas[axis == ESBGK_X ? sl_cell_index(grid, place, line)
                                                            : sl_cell_index(grid, line, place)])
            place++;
        if (sl_max(begin, config->part.min[axis]) >= sl_min(place, config->part.max[axis]))
            continue;
        if (spans)
            spans[count] = (sl_span){line,
                                     begin,
                                     place,
                                     {{.boundary = sl_boundary_at(config, axis, line, begin - 1)},
                                      {.boundary = sl_boundary_at(config, axis, line, place)}}};
        count++;
    }
    return count;
}

/* The shift along x comes first, so it must cover all the rows that the shift along y reads. */
static bool cut_lines(sl_grid *grid, int axis) {
    const esbgk_box box = axis == ESBGK_X ? grid->window : grid->config->part;
    size_t count = 1;
    for (int line = box.min[1 - axis]; line < box.max[1 - axis]; line++)
        count += (size_t)cut_line(grid, axis, line, NULL);
    grid->spans[axis] = calloc(count, sizeof(sl_span));
    for (int line = box.min[1 - axis]; grid->spans[axis] && line < box.max[1 - axis]; line++)
        grid->span_count[axis] +=
            cut_line(grid, axis, line, grid->spans[axis] + grid->span_count[axis]);
    return grid->spans[axis] != NULL;
}

bool sl_find_spans(sl_grid *grid) {
    const esbgk_box window = grid->window;
    sl_free_spans(grid);
    grid->is_gas = calloc(sl_cell_count(window), sizeof(bool));
    if (!grid->is_gas)
        return false;
    for (int j = window.min[ESBGK_Y]; j < window.max[ESBGK_Y]; j++)
        for (int i = window.min[ESBGK_X]; i < window.max[ESBGK_X]; i++)
            grid->is_gas[sl_cell_index(grid, i, j)] = sl_solid_at(grid->config, i, j) < 0;
    return cut_lines(grid, ESBGK_X) && cut_lines(grid, ESBGK_Y);
}

void sl_free_spans(sl_grid *grid) {
    free(grid->is_gas);
    grid->is_gas = NULL;
    for (int axis = 0; axis < 2; axis++) {
        free(grid->spans[axis]);
        grid->spans[axis] = NULL;
        grid->span_count[axis] = 0;
    }
}
