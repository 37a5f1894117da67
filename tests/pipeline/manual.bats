#!/usr/bin/env bats
# The examples and the manual do what they say.
load helpers

@test "every command in the README and the man pages" {
    ln -s "$ROOT/examples" "$BUILD/examples/slab.so" .
    "$BATS_TEST_DIRNAME/manual.py" "$ROOT/README.md" "$ROOT"/man/*.[1357]
}

@test "no example gets a hint" {
    for example in "$ROOT"/examples/*.sh; do
        sed -z 's/\\\n//g' "$example" | sed -n 's/^ *\(singularities [^|>$]*\)\([|>].*\)*$/\1/p'
    done >commands
    (($(wc -l <commands) > 10))
    same "$(bash commands 2>&1 >/dev/null | grep hint:)" ""
}

@test "each row of the README's table finds roots" {
    # shellcheck disable=SC2016 # the backquotes are Markdown's
    sed -n 's/^|.*| `\(.*\)` |$/\1/p' "$ROOT/README.md" >rows
    (($(wc -l <rows) > 5))
    ln -s "$ROOT/examples" .
    while read -r operands; do
        bash -o pipefail -c "singularities $operands | contours | apm | polish --strict | grep -c ,root," </dev/null
    done <rows
}

@test "--help and the page list the same options, and the help's example runs" {
    for source in "$ROOT"/cmd/*.c; do
        program=$(basename "$source" .c)
        same "$("$program" --help | sed -n 's/^  \(-[-a-z]*\).*/\1/p' | sort)" \
            "$(sed -n 's/^\.It Fl \([-a-z]*\).*/-\1/p' "$ROOT/man/$program.1" | sort)"
        "$program" --version | grep -qx "$program (winding) [0-9.]*"
        bash -o pipefail -c "$("$program" --help | sed -n '/^Example:/{n;p}')" >/dev/null
    done
}

@test "the paper's figures" {
    for n in 1 2 3 4; do "$ROOT/examples/figure$n.sh"; done
    same "$(pick kind <figure1.csv | grep -c root)" 3
    same "$(pick kind <figure2-contours.csv | grep -c circle)" 5
    near "$(pick re <figure2.csv | head -n 1)" 69.8142796895166 1e-14
    (($(pick kind <figure2.csv | grep -c root) >= 9)) # the paper's picture shows nine
    near "$(pick k label re <figure3.csv | sed -n 's/^2.5 HE1_1 //p')" 69.8142796895166 1e-14
    # Right of the light line the permittivities are real; left of it they have gain.
    pick beta im <figure4-m1.csv | awk '($1 > 1) != ($2 == 0) || $2 > 0 { wrong = 1 } END { exit wrong || NR < 1000 }'
    ls figure{1,2,3,4-m0,4-m1,4-m2}.png
}

@test "a telecom fiber's dispersion changes sign near 1.31 um" {
    "$ROOT/examples/telecom.sh"
    near "$(pick wavelength dispersion_ps_nm_km <telecom.csv | awk '$2 > 0 && !seen++ { print $1 }')" 1.31 0.02
}

@test "a nanowire has one plasmon at each radius, slower as it thins" {
    "$ROOT/examples/nanowire.sh"
    same "$(pick label <nanowire.csv | uniq -c | xargs)" "71 TM0_1"
    pick neff_re <nanowire.csv | sort -c -gr
}

@test "the Bragg fiber leaks least inside its band" {
    "$ROOT/examples/bragg.sh"
    same "$(pick family <bragg.csv | uniq -c | xargs)" "41 TE"
    pick loss_db_per_m <bragg.csv | awk '{ loss[NR] = $1 } END { exit !(0 < loss[15] && loss[15] < loss[1] && loss[15] < loss[41]) }'
}

@test "awk in place of contours" {
    "$ROOT/examples/awk-contours.sh"
    same "$(pick re <awk-contours.csv | xargs printf '%.10f ')" "$(solve 2>/dev/null | pick re | xargs printf '%.10f ')"
}

@test "GNU parallel gives the single run's file, and redoes only a lost shard" {
    export PARALLEL_HOME=$PWD
    "$ROOT/examples/shards-parallel.sh"
    solve m=0:5 k=1:0.01:6 eps_c=12+1i >whole.csv
    cmp sweep.csv whole.csv
    rm shards/3.csv
    touch -d yesterday shards/*
    fails 1 "again: 3" "$ROOT/examples/merge-shards.sh 8 shards"
    "$ROOT/examples/shards-parallel.sh"
    cmp sweep.csv whole.csv
    same "$(find shards -name '*.csv' -mmin -60)" shards/3.csv
}

@test "bash completes functions, operands and options" {
    completions() {
        bash -c 'source "$0"; COMP_LINE="$*"; COMP_POINT=${#COMP_LINE}; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
                 _winding "$1"; echo "${COMPREPLY[*]}"' "$ROOT/cmd/completion.bash" "$@"
    }
    same "$(completions singularities fiber-e)" fiber-eps
    same "$(completions singularities fiber-eps be)" beta=
    same "$(completions singularities wav)" wavelength=
    same "$(completions singularities material_c=sil)" "silica silicon silver"
    same "$(completions apm --de)" --derivative-free
    same "$(completions modeplot p)" portrait
    same "$(completions modetable label,mf)" label,mfd
    same "$(completions track --w)" --where
    for source in "$ROOT"/cmd/*.c; do grep -qw "^complete .* $(basename "$source" .c)" "$ROOT/cmd/completion.bash"; done
    # Whatever is offered must be an operand that the function takes.
    for function in {fiber,slab}-{beta,eps,k,mu} sphere-{eps,k,mu} layered-beta; do
        for operand in $(completions singularities "$function" ''); do
            run singularities "$function" "${operand}1"
            [[ $output != *"takes no operand"* ]]
        done
    done
}
