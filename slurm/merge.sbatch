#!/usr/bin/env bash
#SBATCH --job-name=tdcert-merge
#SBATCH --output=tdcert-%j.log
#SBATCH --kill-on-invalid-dep=yes
#
# The job that `submit` has wait for all shards. FILE appears only once the verifier has accepted it,
# and the last line of the log is the verdict.
# Arguments: TDCERT FOLDER FILE [MERGE_OPTION...]
set -euo pipefail

tdcert=$1 shards=$2 file=$3
shift 3
exec "$tdcert" merge "$@" --threads "$SLURM_CPUS_ON_NODE" "--output=$file" -- "$shards"/*.tdshard
