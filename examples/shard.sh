#!/usr/bin/env bash
# usage: shard.sh I N DIRECTORY OPERAND...
# Solves shard I of N into DIRECTORY/I.csv, unless it is there already. A shard that fails leaves no such file.
set -euo pipefail

i=$1 n=$2 directory=$3
shift 3
[ ! -e "$directory/$i.csv" ] || exit 0
mkdir -p "$directory"
set +e
singularities "$@" --shard "$i/$n" | contours | apm | polish >"$directory/$i.part"
# Status 3 is an answer too: its unresolved rows are in the file.
[[ ${PIPESTATUS[*]} =~ ^[03\ ]*$ ]] && mv "$directory/$i.part" "$directory/$i.csv"
