#include "run/ranks.h"

#include <stdlib.h>

static int from_environment(const char *name) {
    const char *text = getenv(name);
    return text ? (int)strtol(text, NULL, 10) : 0;
}

int ranks_launched(void) {
    int count = from_environment("OMPI_COMM_WORLD_SIZE"); /* Open MPI's mpirun */
    if (count < 1)
        count = from_environment("PMI_SIZE"); /* srun --mpi=pmi2 */
    if (count < 1 && getenv("PMIX_RANK"))
        count = from_environment("SLURM_STEP_NUM_TASKS"); /* srun --mpi=pmix */
    return count < 1 ? 1 : count;
}
