#!/usr/bin/env bash
# usage: merge-shards.sh N DIRECTORY
# Writes what a single run would have written, or names the shards that are missing.
# It works by lines, so carried text must not hold line ends.
set -euo pipefail

n=$1 directory=$2
missing=$(for i in $(seq "$n"); do [ -e "$directory/$i.csv" ] || echo "$i"; done | paste -sd,)
if [ -n "$missing" ]; then
    echo "merge-shards: run these shards again: $missing" >&2
    exit 1
fi
head -n 1 "$directory/1.csv"
for i in $(seq "$n"); do tail -n +2 "$directory/$i.csv"; done | LC_ALL=C sort -s -t, -k1,1n
