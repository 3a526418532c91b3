#!/usr/bin/env bash
# The job script of docs/running.md, on a small grid and with a stand-in for srun. It is signalled as
# at its time limit, and submitted again on other ranks.
# shellcheck source=tests/run/common.sh
. "$(dirname "$0")/common.sh"
[[ $("$ESBGK" --version) == *"with MPI"* ]] || skip "built without MPI"

mkdir -p tools build/bin verification
ln -s "$ESBGK" build/bin/esbgk
ln -s "$ESBGK_SOURCE/verification/examples" verification
sed -n '/^#!.bin.bash/,/^```/p' "$ESBGK_SOURCE/docs/running.md" | sed '$d' >job.sh

# Each task gets the variables of srun --mpi=pmix in place of mpirun's, and notes its process.
cat >tools/srun <<'END'
#!/usr/bin/env bash
. "$ESBGK_SOURCE/benchmarks/on_ranks.sh"
while [[ $1 == --* ]]; do shift; done
on_ranks "$SLURM_NTASKS" env -u OMPI_COMM_WORLD_SIZE SLURM_STEP_NUM_TASKS="$SLURM_NTASKS" \
    bash -c 'echo $$ >>tasks && exec "$@"' task "$@" $SMALLER
END
chmod +x tools/srun
smaller="--no-picture --set domain.cells_x=68 --set domain.cells_y=7 --set velocity.points=8
    --set time.step=1/2^30" # exact, whatever the end
export ESBGK_SOURCE PATH=$PWD/tools:$PATH SLURM_CPUS_PER_TASK=1

SLURM_NTASKS=3 SMALLER="$smaller --set time.end=40000/2^30" bash job.sh >first.log 2>&1 &
await_history_or_end results/fine 2 $!
xargs kill -USR1 <tasks
expect 1 wait $!
step=$(sed -n 's/^esbgk: stopped at step \([0-9]*\), with a checkpoint.*/\1/p' first.log)
[ -n "$step" ] || fail "no checkpoint: $(cat first.log)"

export SMALLER="$smaller --set time.end=$((step + 20))/2^30"
SLURM_NTASKS=2 expect 0 bash job.sh
printed "Resuming at step $step"
holds results/fine '.finished and .cost.ranks == 2 and .cost.threads == 1'
mv results/fine resumed
SLURM_NTASKS=1 expect 0 bash job.sh
cmp resumed/fields.csv results/fine/fields.csv
