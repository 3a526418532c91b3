/* What a run will cost, before it is made. */
#ifndef STUDIES_COST_H
#define STUDIES_COST_H

#include "studies/study.h"

/* In updates of the polyatomic second-order scheme (one cell, one velocity, one step). The same on
 * every machine. For a steady run the number of steps is a guess, good to a factor of about three.
 */
double cost_work(const study_run *run);

double cost_bytes(const study_run *run);

/* Work per CPU second on one core of this machine, measured in about 0.1 s. NaN on failure. */
double cost_measure_rate(void);

enum { DURATION_TEXT_SIZE = 32 };

/* "12 s", "3.4 min", "20 h". */
const char *cost_duration(double seconds, char text[DURATION_TEXT_SIZE]);

#endif
