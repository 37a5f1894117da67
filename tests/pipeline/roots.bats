#!/usr/bin/env bats
# The right roots, end to end.
load helpers

@test "known answers" {
    "$BATS_TEST_DIRNAME/known.py" paper guided region eps k published expr layered published-layered conductor
}

@test "known answers without the derivative" {
    "$BATS_TEST_DIRNAME/known.py" --derivative-free paper guided region eps k published expr layered conductor
}

@test "no operands solve the paper's example, and say so" {
    solve 2>message | pick re im >roots
    grep -q "paper's example" message
    same "$(wc -l <roots)" 5
    read -r re im <roots
    near "$re" 69.8142796895166 1e-14
    near "$im" 6.22288786761529 1e-14
}

@test "fibers on which other solvers have gone wrong" {
    solve n_c=1.47 n_b=1.45 a=2um wavelength=1um >modes.csv
    same "$(pick kind <modes.csv | grep -c root)" 4
    run ! grep -q ',1\.457490' modes.csv
    same "$(solve n_c=1.46 n_b=1.444 a=25um wavelength=1.55um | modeinfo | pick family | sort | uniq -c | xargs)" \
        "50 EH 64 HE 7 TE 7 TM"
    same "$(solve m=1 n_c=1.5236 n_b=1.5076 a=300um wavelength=0.25um | pick order | uniq -c | xargs)" "1057 1"
}

@test "a thin wire's mode is placed by log_r" {
    near "$(solve k=0.02 eps_c=12 | pick log_r)" -5905.6085 1e-8
}

@test "the count finds what the circles miss, with or without the closing contour" {
    singularities m=0 k=0.1138 eps_c=-30.77+0.5767i eps_b=1.639 >wire.csv
    same "$(contours <wire.csv | pick kind | grep -c box)" 1
    same "$(contours --circles-only <wire.csv | pick kind | grep -c box)" 0
    same "$(contours --circles-only <wire.csv | apm | polish | pick kind)" root
    same "$(apm <wire.csv | polish | pick kind)" root
}

@test "poles=N holds the plasmonic root, however far off" {
    solve fiber-eps m=0 k=0.0547 beta=0.1726 poles=2 | pick re >with-poles
    solve fiber-eps m=0 k=0.0547 beta=0.1726 from=-1e6-40i to=0+40i | pick re >plasmon
    near "$(head -n 1 with-poles)" "$(cat plasmon)" 1e-12
    same "$(singularities fiber-eps m=1 k=1 | contours | pick kind | grep -c circle)" 10
}

@test "a root on the cut is reported once" {
    for cut in 0 -360; do
        same "$(solve m=0 k=1.5 eps_c=12 cut=$cut from=3-0.1i to=30+0.1i | pick im | xargs)" "0 0"
    done
}

@test "equal materials give double roots, and no contrast gives none" {
    same "$(solve m=0 k=2 eps_c=2 mu_c=2 | pick order)" 2
    same "$(solve k=2 eps_c=1 | wc -l)" 1
}

@test "one unsolvable case does not stop the others" {
    run -3 --separate-stderr solve fiber-eps m=1 k=1 beta=0.5,1,1.5 poles=2
    same "$(pick case kind <<<"$output" | uniq | xargs)" "1 root 2 unresolved 3 root"
    run -3 --separate-stderr solve k=0.5 eps_c=-1,4
    same "$(pick eps_c kind <<<"$output" | tail -n 2 | xargs)" "-1 unresolved 4 root"
}

@test "an unlisted pole costs no root, and a listed one uncovers a root beside it" {
    same "$(singularities 2>/dev/null | contours | grep -v ,pole, | apm | polish | wc -l)" 6
    same "$(printf 're,im,radius\n0,0,5\n' | apm 'tan(z)' | polish | wc -l)" 4
    near "$(printf 'kind,re,im,radius\ncircle,0,0,1\npole,0.3,0,\n' | apm '(z-0.300000000001)/(z-0.3)' | polish | pick re)" \
        0.300000000001 1e-15
}

@test "without a region, the contours are the region" {
    printf 'kind,re,im,radius,radius_im,tag\nellipse,0,0,4,1,a\ncircle,3,0,1,,b\nbox,9,0,1,0,c\n' |
        apm 'sin(z)' | polish | pick re tag >got
    same "$(xargs <got)" "-3.141592653589793 a 0 a 3.141592653589793 a 9.42477796076938 c"
}

@test "polish takes bare guesses, and never ends two on one root" {
    same "$(printf 're,im\n1.4,0\n-1,0.1\n' | polish 'z^2-2' | pick re | xargs printf '%.13f ')" "-1.4142135623731 1.4142135623731 "
    same "$(printf 're,im\n1.1,0\n' | polish --secant '(z-1)^3' | pick order)" 3
    run -3 --separate-stderr polish 'z-1' <<<$'re,im\n0.9,0\n1.1,0'
    same "$(pick kind <<<"$output" | xargs)" "root unresolved"
    fails 3 "did not converge" "printf 're,im\n0,0\n' | polish 'exp(z)'"
}

@test "a skipped apm is not taken for an empty region" {
    fails 2 "apm first" "singularities | contours | polish"
    fails 3 "no stage has searched" "singularities | polish"
}

@test "fewer evaluations than the best peer" {
    while read -r name most; do
        IFS=, read -r _ _ function operands _ < <(grep "^$name," "$ROOT/tests/data/known/expr.cases.csv")
        read -ra operands <<<"$operands"
        singularities "$function" "${operands[@]}" | contours | apm --stats 2>a | polish --stats 2>b >/dev/null
        used=$(cat a b | sed 's/.*evaluations=\([0-9]*\).*/\1/' | paste -sd+)
        echo "$name: $used"
        ((used < most))
    done <<<$'expr-2 614\nexpr-3 1312\nexpr-4 1666\nexpr-9 13976\nexpr-8 341798'
}

@test "at most 40 evaluations for each root of the benchmark's sweep" {
    singularities m=0:5 k=1:0.01:6 eps_c=12+1i | contours | apm --stats 2>a | polish --stats 2>b >/dev/null
    grep -q '^apm: cases=3006 contours=[0-9]* evaluations=[0-9]* roots=15303$' a
    used=$(cat a b | sed 's/.*evaluations=\([0-9]*\).*/\1/' | paste -sd+)
    (((used) <= 40 * 15303))
}

@test "the slab plugin agrees with the textbook, and is loaded only when named" {
    cp "$BUILD/examples/slab.so" .
    singularities slab.so k=4 d=2 eps_c=2.25 from=0-5i to=40+5i | contours >slab.csv
    apm slab.so <slab.csv | polish ./slab.so | pick re >roots
    # κd = jπ + 2 atan(γ/κ)
    same "$(awk '{ k = sqrt(36 - $1); printf "%.10f ", (2 * k - 2 * atan2(sqrt($1 - 16), k)) / atan2(0, -1) + 1 }' roots)" \
        "3.0000000000 2.0000000000 1.0000000000 "
    fails 2 "only if this command names it" "apm <slab.csv"
    fails 2 "only if this command names it" "printf 'function,k\nslab.so,1\n' | singularities -i -"
    fails 2 "cannot load" "singularities missing.so"
}

@test "a plugin's derivative and poles are used" {
    cc -shared -fPIC -I"$ROOT/lib" -o tangent.so "$ROOT/tests/data/tangent.c" -lm
    singularities ./tangent.so c=0,1 poles=3 | contours | tee contours.csv | apm ./tangent.so | polish ./tangent.so >roots.csv
    same "$(pick kind <contours.csv | grep -c circle)" 6
    same "$(pick case re <roots.csv | xargs printf '%d %.9f\n' | xargs)" \
        "1 0.000000000 1 3.141592654 1 6.283185307 1 9.424777961 2 0.785398163 2 3.926990817 2 7.068583471 2 10.210176124"
}
