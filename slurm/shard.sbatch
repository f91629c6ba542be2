#!/usr/bin/env bash
#SBATCH --job-name=tdcert-shard
#SBATCH --output=tdcert-%A_%a.log
#SBATCH --open-mode=append
#SBATCH --requeue
#
# One task of the job array that `submit` starts. If it is run again, it goes on where it stopped.
# Arguments: TDCERT FOLDER K COMMAND [ARGUMENT...]
set -euo pipefail

tdcert=$1 shard=$2/$SLURM_ARRAY_TASK_ID.tdshard count=$3
shift 3
if [[ -e $shard ]]; then
  printf 'c %s is finished already\n' "$shard"
  exit
fi
# This is the default of --threads. Not every cluster confines a job to its own cores.
export RAYON_NUM_THREADS=$SLURM_CPUS_ON_NODE
exec "$tdcert" "$@" --shard "$SLURM_ARRAY_TASK_ID/$count" "--output=$shard"
