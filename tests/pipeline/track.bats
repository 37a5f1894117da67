#!/usr/bin/env bats
# Curves along a sweep. Expected values are closed forms.
load helpers

# The real parts along one curve.
curve() { pick curve re | awk -v n="$1" '$1 == n { printf "%s%.3g", gap, $2; gap = " " }'; }

@test "curves pass through a crossing, even one on a step" {
    same "$(solve '(z-c)*(z+c)' c=-0.25:0.1:0.25 around=0 within=1 | track --strict | curve 1)" "-0.25 -0.15 -0.05 0.05 0.15 0.25"
    solve '(z-c)*(z+c)' c=-0.2:0.1:0.2 around=0 within=1 | track --strict >got.csv
    same "$(curve 1 <got.csv), $(curve 2 <got.csv)" "-0.2 -0.1 0 0.1 0.2, 0.2 0.1 -0.1 -0.2"
}

@test "they turn at an avoided one, with a warning if the steps hide it" {
    solve 'z^2-c^2-1e-6' c=-0.15:0.1:0.15 around=0 within=1 >roots.csv
    same "$(track <roots.csv 2>said | curve 1)" "-0.15 -0.05 -0.05 -0.15"
    grep -q "case 3: the step .* too coarse" said
    fails 2 "too coarse" "track --strict <roots.csv"
    solve 'z^2-c^2-0.01' c=-0.2:0.02:0.2 around=0 within=1 | track --strict | pick curve re | awk '($1 == 1) != ($2 < 0) { exit 1 }'
}

@test "roots that meet and turn a corner get a warning" {
    fails 2 "roots meet" "singularities z^2-c c=-0.25:0.1:0.25 around=0 within=1 | apm | polish | track --strict"
}

@test "roots enter and leave the region, moving almost their spacing at each step" {
    solve 'sin(z-c)' c=0:3:30 around=0 within=5 | track | pick curve re c |
        awk '{ n = ($2 - $3) / 3.14159265; n = int(n + (n < 0 ? -0.5 : 0.5)) }
             ($1 in of && of[$1] != n) || (n in by && by[n] != $1) { exit 1 } { of[$1] = n; by[n] = $1 }'
}

@test "sweeps may be nested either way, shuffled, or of an imaginary part" {
    solve 'z-c*d' c=1:4 d=1,-1 around=0 within=9 >roots.csv
    same "$(track <roots.csv | pick curve | xargs)" "1 2 1 2 1 2 1 2"
    same "$(track --along d <roots.csv | pick curve | xargs)" "1 1 2 2 3 3 4 4"
    same "$( (head -1 roots.csv && tail -n +2 roots.csv | sort -t, -k3) | track | pick d curve | sort -u | wc -l)" 2
    same "$(solve 'z-c' c=1:0.5i:1+2i around=0 within=9 | track --strict | pick curve | xargs)" "1 1 1 1 1"
    fails 2 "no parameter 'cc'; did you mean c" "track --along cc <roots.csv"
}

@test "a rod's modes appear at cutoff and keep their curves" {
    solve k=0.3:0.05:3 eps_c=12 | modeinfo | track --strict | pick curve label | sort -u >pairs
    modes=$(solve k=3 eps_c=12 | grep -c root)
    same "$(wc -l <pairs) $(cut -d' ' -f1 pairs | sort -u | wc -l)" "$modes $modes"
}

@test "along a taper the labels change places and the curves do not" {
    "$ROOT/examples/taper.sh"
    same "$(pick curve <taper.csv | paste - - - | uniq)" $'1\t2\t3'
    same "$(pick a2 curve label <taper.csv | sed -n 's/^1[69] 2 //p' | xargs)" "EH1_1 HE1_2"
}

@test "a plugin's roots are followed, named or not" {
    plugin=$BUILD/examples/slab.so
    singularities "$plugin" k=4 d=2:0.05:2.3 eps_c=2.25 from=17-i to=40+i | apm "$plugin" | polish "$plugin" >roots.csv
    same "$(track <roots.csv | pick curve)" "$(track "$plugin" <roots.csv | pick curve)"
    same "$(track <roots.csv | pick curve | head -18 | xargs -n3 | uniq)" "1 2 3"
}

@test "--where interpolates every place, and its rows are roots" {
    solve 'z-sin(c)' c=0:0.1:7 around=0 within=2 | track --where re=0.5 >got.csv
    same "$(pick c <got.csv | xargs printf '%.6f ')" "0.523599 2.617994 6.806784 "
    same "$(solve 'z-c' c=1:3 around=0 within=9 | track --where re=2 | pick c)" 2
    solve m=1 a=4.1um wavelength=1:0.1:2um n_c=1.4504 n_b=1.4447 >roots.csv
    near "$(track --where neff_re=1.4475 <roots.csv | polish | pick neff_re)" 1.4475 1e-9
    same "$(track --where wavelength=1550nm <roots.csv | modeinfo --strict --columns label | pick label)" HE1_1
    fails 2 "modeinfo adds it" "track --where mfd=10 <roots.csv"
    fails 2 "no curve takes that value" "track --strict --where neff_re=3 <roots.csv"
    fails 2 "it must be COLUMN=VALUE" "track --where neff_re <roots.csv"
}

@test "plots take ranges and logarithmic axes" {
    solve m=1 k=0.5:0.1:2 eps_c=12+1i >roots.csv
    modeplot dispersion --y neff_im --log x,y,color --yrange 0.001:10 -o a.svg <roots.csv
    grep -q '>-3<' a.svg
    modeplot dispersion --xrange 1.25:1.75 -o b.svg <roots.csv
    grep -q '> *1.7<' b.svg
    run ! grep -q '> *0.8<' b.svg
    fails 2 "is not x, y or color" "modeplot dispersion --log z -o c.svg <roots.csv"
    fails 2 "LOW:HIGH" "modeplot dispersion --xrange 2:1 -o c.svg <roots.csv"
    fails 2 "above zero" "modeplot dispersion --log y --yrange 0:1 -o c.svg <roots.csv"
}
