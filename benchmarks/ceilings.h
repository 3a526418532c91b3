/* What the machine can do at best: the two roofs of the roofline. */
#ifndef BENCHMARKS_CEILINGS_H
#define BENCHMARKS_CEILINGS_H

#include "benchmarks/shim.h"

/* The argument of each is an int, the number of threads. */
shim_function bench_triad;          /* a = b + s c, as in STREAM: 24 bytes an element */
shim_function bench_triad_in_place; /* a = b + s a: two reads and a write, as in the step */
shim_function bench_peak_flops;     /* independent multiply-adds on the widest vectors */

#endif
