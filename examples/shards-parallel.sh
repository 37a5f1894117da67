#!/usr/bin/env bash
# A sweep in eight shards with GNU parallel. Run it again to redo only those that failed.
# To spread them over machines that share this directory, add --sshlogin and --workdir.
set -euo pipefail

here=$(dirname "$0")
parallel -q "$here/shard.sh" "{}" 8 shards m=0:5 k=1:0.01:6 eps_c=12+1i ::: {1..8}
"$here/merge-shards.sh" 8 shards >sweep.csv
