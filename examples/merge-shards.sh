#!/usr/bin/env bash
# usage: merge-shards.sh N DIRECTORY
# Writes what a single run would have written, or names the shards that are missing or from another job.
# It works by lines, so carried text must not hold line ends.
set -euo pipefail

n=$1 directory=$2

# The job that was started last is the one that is wanted.
latest=
for i in $(seq "$n"); do
    [[ ! -e $directory/$i.job || $latest -nt $directory/$i.job ]] || latest=$directory/$i.job
done

belongs() {
    local file=$directory/$1.csv
    [ -s "$file" ] && [ -z "$(tail -c 1 "$file")" ] || return 1 # it is there, and ends with a whole line
    if [ -n "$latest" ]; then
        cmp -s "$latest" "$directory/$1.job" && [ "$(head -n 1 "$latest")" = "$n shards" ] || return 1
    fi
    awk -F, -v i="$1" -v n="$n" 'NR > 1 && ($1 - i) % n { exit 1 }' "$file"
}

missing=$(for i in $(seq "$n"); do belongs "$i" || echo "$i"; done | paste -sd,)
if [ -n "$missing" ]; then
    echo "merge-shards: these shards are missing, cut short, or not from one job of $n; run them again: $missing" >&2
    exit 1
fi
head -n 1 "$directory/1.csv"
for i in $(seq "$n"); do tail -n +2 "$directory/$i.csv"; done | LC_ALL=C sort -s -t, -k1,1n
