#!/usr/bin/env bats
# Large jobs: their answers, and the work that they take, counted in evaluations.
load helpers

# The evaluations that apm takes. The roots are left in roots.csv.
evaluations() {
    singularities "$@" | contours | apm --stats 2>stats | polish >roots.csv
    grep -Po 'evaluations=\K\d+' stats
}

# profile HEADING NOISE: 20,000 rows of a parabola with a step in it, and with noise of that size.
profile() {
    awk -v noise="$2" "BEGIN { srand(1); print \"$1,n\"; for (i = 0; i <= 20000; i++)
        printf \"%.4f,%.9f\\n\", i / 2500, 1.47 - 0.01 * (i / 20000) ^ 2 - 0.005 * (i > 9876) + noise * (rand() - 0.5) }"
}

@test "a finely tabulated profile has the roots that every one of its rows gives" {
    for guide in "fiber m=0 1e-5" "fiber m=2 0" "slab pol=TM 3e-5" "slab pol=TM 1e-3" "slab pol=TE 3e-5"; do
        read -r kind order noise <<<"$guide"
        profile "$([ "$kind" = slab ] && echo x || echo r)" "$noise" >profile.csv
        beta=$(solve "$kind-beta" "$order" profile=profile.csv n_b=1.444 k=4 modes=2 | pick beta_re | tail -n 1)
        # With k as the unknown, each row is crossed by itself.
        near "$(printf 're,im\n4,0\n' | polish "$kind-k" "$order" profile=profile.csv n_b=1.444 beta="$beta" | pick re)" 4 1e-14
    done
}

@test "a narrow window of resonances takes few evaluations, and holds those that a count of every order finds" {
    used=$(evaluations sphere-k a=100um n_c=1.444 wavelength_from=1550nm wavelength_to=1550.3nm q_min=1e6)
    ((used < 30 * $(grep -Po 'cases=\K\d+' stats)))
    window=(wavelength_from=1550nm wavelength_to=1556nm)
    for guide in "sphere-k l 1.444 1 5e4" "sphere-k l 1.444 1.2 2e4" "sphere-k l 3.5+1e-6i 1 3e5" "fiber-k m 1.444 1 5e4" "fiber-k m 2 1.6 2e4"; do
        read -r function order n n_b q <<<"$guide"
        solve "$function" a=30um "n_c=$n" "n_b=$n_b" "${window[@]}" "q_min=$q" >roots.csv
        grep -q ,root, roots.csv
        # No order of a layered sphere or rod is ruled out.
        same "$(pick "$order" re <roots.csv | xargs printf '%d %.10f\n')" \
            "$(solve "$function" a1=30um a2=30.1um "n1=$n" "n2=$n_b" "n_b=$n_b" "${window[@]}" "q_min=$q" |
                pick "$order" re | xargs printf '%d %.10f\n')"
    done
}

@test "the field across a finely tabulated film follows each of its rows" {
    profile x 3e-5 >slab.csv
    for outside in "n_s=1.444 n_b=1" "n_s=1 n_b=1.444"; do
        # shellcheck disable=SC2086
        solve slab-beta pol=TM profile=slab.csv $outside k=4 modes=1 | fields --points 11 --extent 1 >field.csv
        # Ampere's law gives n² E_x = n_eff H_y. The samples at x = 1, 2 and 3 are on rows of the file.
        for x in 1 2 3; do
            near "$(pick x ex_re ex_im hy_re hy_im neff_re <field.csv |
                awk -v x=$x '($1 - x) ^ 2 < 1e-20 { printf "%.12f", sqrt($6 * ($4 + $5) / ($2 + $3)) }')" \
                "$(sed -n "s/^$x.0000,//p" slab.csv)" 1e-9
        done
    done
}

@test "a graded fiber's 180 modes take under 16 evaluations each" {
    (($(evaluations a=25um n_c=1.4667 n_b=1.453 alpha=2 wavelength=850nm) < 16 * 180))
    same "$(grep -c ,root, roots.csv)" 180
}

@test "hundreds of modes are tracked, each from end to end and in its order" {
    solve a=125um m=1 n_c=1.45 wavelength=1.5:0.002:1.52um | track --strict | pick detail curve >curves
    same "$(awk '$1 != "guided_" $2' curves)" ""
    same "$(grep -c ' 300$' curves)" 11
}

@test "a holey fiber's nearest modes take few determinants, even from a poor target" {
    (($(evaluations holey-beta rings=3 pitch=2.3um hole_diameter=1um material_b=silica wavelength=1550nm modes=2 near=1.43) < 1000))
    (($(evaluations holey-beta tubes=7 core_diameter=32um tube_diameter=19um wall=440nm n_b=1.444 wavelength=1550nm modes=6 near=1) < 1000))
    same "$(pick order <roots.csv | xargs)" "2 1 2 1"
}

@test "a bend's mode that is far from the target is found without counting the radiating ones" {
    (($(evaluations slab-beta pol=TM d1=220nm n1=3.476 n_s=1.444 wavelength=1550nm bend=60um modes=1 near=2.5) < 2000))
    near "$(pick neff_re <roots.csv)" "$(solve slab-beta pol=TM d1=220nm n1=3.476 n_s=1.444 wavelength=1550nm | pick neff_re)" 0.005
}

@test "a few simple roots among thousands do not pass for a multiple one" {
    solve layered-beta m=3 k=3000 a1=0.3333333333333333 eps1=2 a2=0.6666666666666666 eps2=1.6666666666666667 a3=1 \
        eps3=1.3333333333333335 >roots.csv
    same "$(pick kind order <roots.csv | sort -u)" "root 1"
}
