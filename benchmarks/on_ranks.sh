# shellcheck shell=bash
# on_ranks N COMMAND...: Open MPI on this machine alone, through shared memory and the loopback
# device, as any user and on any number of cores.
on_ranks() {
    OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 \
        mpirun --oversubscribe --bind-to none --stdin none --timeout 300 \
        --mca plm isolated --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo \
        --mca btl_vader_single_copy_mechanism none --mca mpi_yield_when_idle 1 \
        --mca odls_base_sigkill_timeout 0 -n "$@"
}
