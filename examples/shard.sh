#!/usr/bin/env bash
# usage: shard.sh I N DIRECTORY OPERAND...
# Solves shard I of N into DIRECTORY/I.csv, unless the same job has left it there. A shard that fails leaves no
# such file. I.job records the job; a shard of another job is set aside as I.csv.old.
set -euo pipefail

i=$1 n=$2 directory=$3
shift 3

# N, the operands, and the contents of each file that they name.
job() {
    echo "$n shards"
    for word; do
        printf '%q\n' "$word"
        IFS=, read -ra items <<<"${word#*=}"
        for name in "$word" "${word#-i}" "${word#*=}" "${items[@]}"; do
            [ ! -f "$name" ] || cksum <"$name"
        done
    done
}

this=$(job "$@")
mkdir -p "$directory"
if [ -e "$directory/$i.csv" ]; then
    # Cases from standard input may differ each time.
    [[ $this == "$(cat "$directory/$i.job" 2>/dev/null)" && -s $directory/$i.csv &&
        -z $(tail -c 1 "$directory/$i.csv") && " $* " != *\ -i?(\ )-\ * ]] && exit 0
    echo "shard: $directory/$i.csv is cut short or from another job, so it is now $i.csv.old" >&2
    mv --backup=numbered "$directory/$i.csv" "$directory/$i.csv.old"
fi
echo "$this" >"$directory/$i.job"
set +e
singularities "$@" --shard "$i/$n" | contours --strict | apm --strict | polish --strict >"$directory/$i.part"
# Status 3 is an answer too: its unresolved rows are in the file.
[[ ${PIPESTATUS[*]} =~ ^[03\ ]*$ ]] && mv "$directory/$i.part" "$directory/$i.csv"
