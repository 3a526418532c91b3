/* The two sides of a comparison: the revision and the working tree. */
#ifndef BENCHMARKS_SIDES_H
#define BENCHMARKS_SIDES_H

enum { OLD, NEW, SIDES };

#endif
