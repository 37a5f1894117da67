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
    awk -v noise="$2" "BEGIN { srand(1); print \"$1,n\"; for (i = 0; i < 20000; i++)
        printf \"%.4f,%.9f\\n\", i / 2500, 1.47 - 0.01 * (i / 20000) ^ 2 - 0.005 * (i > 9876) + noise * (rand() - 0.5) }"
}

@test "a finely tabulated profile has the roots that every one of its rows gives" {
    for noise in 0 3e-5 1e-3; do
        profile r $noise >fiber.csv
        profile x $noise >slab.csv
        for guide in "fiber m=0" "fiber m=2" "slab pol=TM"; do
            read -r kind order <<<"$guide"
            beta=$(solve "$kind-beta" "$order" profile="$kind.csv" n_b=1.444 k=4 modes=2 | pick beta_re | tail -n 1)
            # With k as the unknown, each row is crossed by itself.
            near "$(printf 're,im\n4,0\n' | polish "$kind-k" "$order" profile="$kind.csv" n_b=1.444 beta="$beta" | pick re)" 4 1e-14
        done
    done
}

@test "a narrow window of a sphere's resonances takes few evaluations for each order" {
    used=$(evaluations sphere-k a=50um n_c=1.444 wavelength_from=1550nm wavelength_to=1550.3nm q_min=1e6)
    ((used < 100 * $(grep -Po 'cases=\K\d+' stats)))
    # The same resonances lie in a square that holds the window.
    same "$(pick l pol re <roots.csv | xargs printf '%d %s %.11f\n')" \
        "$(solve sphere-k a=50um n_c=1.444 wavelength_from=1550nm wavelength_to=1550.3nm q_min=2000 | pick l pol re im |
            awk '$3 > -2e6 * $4 { printf "%d %s %.11f\n", $1, $2, $3 }')"
    grep -q ,root, roots.csv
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
