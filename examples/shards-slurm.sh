#!/usr/bin/env bash
#SBATCH --array=1-8
#SBATCH --time=10
# The same sweep as a Slurm job array. From a copy of this directory:
#
#     sbatch --wait shards-slurm.sh; ./merge-shards.sh 8 shards >sweep.csv
#
# sbatch fails if any shard does, so the merge must run either way. If it names missing shards, give its list to sbatch,
# as in --array=3,7.
exec ./shard.sh "$SLURM_ARRAY_TASK_ID" 8 shards m=0:5 k=1:0.01:6 eps_c=12+1i
