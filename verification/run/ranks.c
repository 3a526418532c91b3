/* What holds for ranks with or without MPI. */
#include "run/ranks.h"

#include <stdlib.h>
#include <string.h>

/* -1 if the variable is not set. `start` ends in '='. */
static int number_in(char *const *environment, const char *start) {
    for (; *environment; environment++)
        if (strncmp(*environment, start, strlen(start)) == 0)
            return (int)strtol(*environment + strlen(start), NULL, 10);
    return -1;
}

int ranks_launched(char *const *environment) {
    int count = number_in(environment, "OMPI_COMM_WORLD_SIZE="); /* Open MPI's mpirun */
    if (count < 1)
        count = number_in(environment, "PMI_SIZE="); /* srun --mpi=pmi2 */
    if (count < 1 && number_in(environment, "PMIX_RANK=") >= 0)
        count = number_in(environment, "SLURM_STEP_NUM_TASKS="); /* srun --mpi=pmix */
    return count > 0 ? count : 1;
}

esbgk_status group_agree(const rank_group *group, esbgk_status status, esbgk_error *error) {
    if (group->count == 1)
        return status;
    /* An error that names a setting goes before one that may only echo another rank's. */
    enum { NAMES_A_SETTING, FAILED, SUCCEEDED };
    int turn = status == ESBGK_OK ? SUCCEEDED : error && error->key[0] ? NAMES_A_SETTING : FAILED;
    int culprit = group->least(group->context, turn * group->count + group->index);
    if (culprit / group->count == SUCCEEDED)
        return ESBGK_OK;
    culprit %= group->count;
    struct {
        esbgk_status status;
        esbgk_error error;
    } failure = {.status = status};
    if (error && culprit == group->index)
        failure.error = *error;
    group->broadcast(group->context, culprit, &failure, sizeof failure);
    if (error && status == ESBGK_OK && group->index == 0 && failure.error.message[0])
        esbgk_fail(error, failure.status, failure.error.key, "%s (on rank %d)",
                   failure.error.message, culprit);
    else if (error)
        *error = failure.error;
    return failure.status;
}

void group_sum(const rank_group *group, double *values, int count) {
    if (group->count > 1)
        group->sum(group->context, values, count);
}

void group_broadcast(const rank_group *group, void *data, size_t bytes) {
    if (group->count > 1)
        group->broadcast(group->context, 0, data, bytes);
}
