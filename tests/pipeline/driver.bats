#!/usr/bin/env bats
# winding(1), which runs the stages.
load helpers

fiber=(a=4.1um na=0.12 material_b=silica wavelength=1064nm)

stage() {
    mkdir -p own
    printf '#!/bin/sh\n%s\n' "$2" >"own/$1"
    chmod +x "own/$1"
}

@test "it writes the pipeline's stream, and at a terminal a table" {
    same "$(winding "${fiber[@]}" -j 2)" "$(solve "${fiber[@]}" | modeinfo)"
    at_terminal() { python3 -c 'import pty, sys; pty.spawn(sys.argv[1:])' winding "${fiber[@]}" "$@" </dev/null | sed -n 1p | tr -d '\r' | xargs; }
    same "$(at_terminal)" "label neff_re"
    same "$(at_terminal --columns mfd,neff_re,a)" "label neff_re mfd a"
    [[ $(at_terminal --csv) == case,kind,* ]]
}

@test "--show prints a pipeline that does the same, with the user's text as text" {
    words=('z^2-c*(1+0)' c=4 around=0 within=3 --columns label)
    same "$(bash -c "$(winding "${words[@]}" --show)")" "$(winding "${words[@]}")"
    # shellcheck disable=SC2016 # it must not be expanded
    run bash -c "$(winding a=1 'material_c=$(touch made)'\''; touch made #' --show)"
    [[ $output == *'touch made'* && ! -e made ]]
}

@test "a stage comes from PATH, or else from beside the driver" {
    stage polish "\"$BUILD/bin/polish\" | sed s/silica/SiO2/"
    same "$(PATH=$PWD/own:$PATH winding "${fiber[@]}" | pick material_b | uniq)" SiO2
    same "$(PATH=/nowhere "$BUILD/bin/winding" "${fiber[@]}" | grep -c ,root,)" 4
}

@test "a plugin reaches the stages that evaluate it" {
    [[ $(winding ./slab.so --show) == *"apm ./slab.so | polish ./slab.so |"* ]]
}

@test "the first failure's status and message are passed on" {
    run -2 winding a=1um colour=red
    same "$(grep -c . <<<"$output")" 1
    fails 2 "is not a label" "winding k=1:0.001:3 eps_c=12 --label X"
    fails 3 unresolved "winding 'sin(1/z)' around=0 within=1"
    stage apm 'echo broken >&2; exit 7'
    PATH=$PWD/own:$PATH fails 7 broken "winding k=1:0.001:3 eps_c=12"
    printf '#!/no/such/interpreter\n' >own/apm
    PATH=$PWD/own:$PATH fails 1 "cannot run $PWD/own/apm" "winding k=1 eps_c=12"
    stage apm 'kill -9 $$'
    PATH=$PWD/own:$PATH fails 137 "apm was ended by a signal" "winding k=1 eps_c=12"
}
