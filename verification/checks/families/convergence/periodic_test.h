/* Self-convergence of non-linear periodic flows, the paper's convergence test among them. */
#ifndef CHECKS_FAMILIES_CONVERGENCE_PERIODIC_TEST_H
#define CHECKS_FAMILIES_CONVERGENCE_PERIODIC_TEST_H

#include "checks/check.h"

check_measure periodic_test_coarse, periodic_test_fine, periodic_test_smooth;

#endif
