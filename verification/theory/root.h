#ifndef THEORY_ROOT_H
#define THEORY_ROOT_H

/* The zero of `function` between two points where its signs differ, to round-off. NaN if they do
 * not differ. */
double root_between(double (*function)(double, void *), void *context, double low, double high);

#endif
