/* Cuts the grid lines into spans of gas between boundaries, and the rows into runs of work. */
#ifndef SL_GEOMETRY_H
#define SL_GEOMETRY_H

#include "esbgk.h"

enum {
    SL_BATCH = 8,      /* cells that collide together */
    SL_EDGE_LINES = 16 /* grid lines whose ghost cells are filled together */
};

/* Neighbouring grid lines whose gas begins and ends at the same place. */
typedef struct {
    int begin, end;  /* along the axis, within the stored box */
    int first, last; /* the lines, across the axis: first <= line < last */
    int boundary[2]; /* at each end; -1 where the gas runs on past the stored box */
    int face[2];     /* the first line's place among the ghost cells */
} sl_span;

/* Up to SL_EDGE_LINES lines of a span. */
typedef struct {
    int span, first, last;
} sl_edge;

/* What crosses one face towards the gas in a step, per volume of a cell. */
typedef struct {
    double mass, momentum[2], energy;
    bool reversed, supersonic;
} sl_crossing;

/* The gas seen along one axis. */
typedef struct {
    sl_span *spans; /* along x each is one row, and they are sorted by row */
    sl_edge *edges;
    int span_count, edge_count, face_count;
    int depth[2];           /* ghost cells behind a face, per time level */
    double *ghost[2];       /* [level][plane][depth][face][lane] */
    sl_crossing *crossings; /* [face] */
} sl_lines;

/* Owned gas cells side by side: the unit of work of the collisions. */
typedef struct {
    int row, begin, end;
} sl_run;

/* Makes the solver's lines and runs, anew after the solids have moved. */
bool sl_make_geometry(esbgk_solver *solver);
void sl_free_geometry(esbgk_solver *solver);

#endif
