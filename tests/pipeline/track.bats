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
    solve 'z^2-c^2-0.01' c=-0.2:0.02:0.2 around=0 within=1 | track --strict | pick curve re | awk '($1 == 1) != ($2 < 0) { wrong = 1 } END { exit wrong || NR != 42 }'
}

@test "they also turn at one with a root that comes or goes within the step" {
    # z = ±√(c² + 1e-4). The upper root enters the region at c = -0.06, and the lower one never becomes it.
    for sweep in -0.1:0.13:0.03 0.03:-0.13:-0.1; do
        same "$(solve 'z^2-c^2-1e-4' "c=$sweep" around=-0.44 within=0.5 | track 2>/dev/null | pick re curve |
            awk '{ print ($1 < 0), $2 }' | sort -u | wc -l)" 2
    done
}

@test "roots that meet and turn a corner get a warning" {
    fails 2 "roots meet" "singularities z^2-c c=-0.25:0.1:0.25 around=0 within=1 | apm | polish | track --strict"
}

@test "roots enter and leave the region, moving almost their spacing at each step" {
    solve 'sin(z-c)' c=0:3:30 around=0 within=5 | track | pick curve re c |
        awk '{ n = ($2 - $3) / 3.14159265; n = int(n + (n < 0 ? -0.5 : 0.5)) }
             ($1 in of && of[$1] != n) || (n in by && by[n] != $1) { wrong = 1 } { of[$1] = n; by[n] = $1 }
             END { exit wrong || NR < 30 }'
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

@test "--where finds every place, and its rows are roots" {
    solve 'z-sin(c)' c=0:0.1:7 around=0 within=2 | track --where re=0.5 >got.csv
    same "$(pick c <got.csv | xargs printf '%.6f ')" "0.523599 2.617994 6.806784 "
    same "$(solve 'z-c' c=1:3 around=0 within=9 | track --where re=2 | pick c)" 2
    solve m=1 a=4.1um wavelength=1:0.1:2um n_c=1.4504 n_b=1.4447 >roots.csv
    near "$(track --where neff_re=1.4475 <roots.csv | polish | pick neff_re)" 1.4475 1e-9
    same "$(track --where wavelength=1550nm <roots.csv | modeinfo --strict --columns label | pick label)" HE1_1
    fails 2 "modeinfo adds it" "track --where mfd=10 <roots.csv"
    fails 2 "no curve takes that value; the stream has roots where" "track --strict --where neff_re=3 <roots.csv"
    fails 2 "neff_re is no length" "track --strict --where neff_re=1447.5nm <roots.csv"
    fails 2 "it must be COLUMN=VALUE" "track --where neff_re <roots.csv"
}

@test "--where gives the row of a direct run, whatever the step" {
    taper=(m=1 material_c=silica wavelength=1550nm)
    solve "${taper[@]}" diameter=0.55um | modeinfo >direct.csv
    for step in 0.1 0.4; do
        solve "${taper[@]}" diameter=0.2:$step:1um | modeinfo >sweep.csv
        track --strict --where diameter=0.55um <sweep.csv >got.csv
        near "$(pick area_eff <got.csv)" 5.8176 1e-5
        for column in re neff_re area_eff mfd core_fraction dispersion_ps_nm_km; do
            near "$(pick $column <got.csv)" "$(pick $column <direct.csv)" 1e-8
        done
        near "$(track --strict --where mfd=10 <sweep.csv | pick diameter)" 0.39306 1e-5
    done
    near "$(solve "${taper[@]}" diameter=0.3,1um | modeinfo --columns mfd | track --strict --where mfd=10 | pick diameter)" 0.39306 1e-5
    near "$(solve 'z-sin(c)' c=0,1.5 around=0 within=2 | track --strict --where re=0.5 | pick c)" 0.523598775598298873 1e-15
}

@test "--where follows a curve to its cutoff, between two cases" {
    # A film's TE1 has u = 3 pi/4 and w = u at V = 3 pi/(2 sqrt 2), so there beta^2 is half way between its bounds.
    solve slab-beta k=1 eps1=2 d1=1,9 pol=TE | modeinfo >sweep.csv
    near "$(track --where re=1.5 <sweep.csv | pick label d1 | sed -n 's/^TE1 //p')" 6.66432440723754937 1e-14
    same "$(track --where d1=4 <sweep.csv | pick label | xargs)" "TE0 TE1"
    same "$(modeinfo --label TE0 <sweep.csv | track --where d1=4 | pick label)" TE0
    same "$(solve k=1,3 eps_c=2 | modeinfo | track --where k=2.5 | pick label | sort | xargs)" "HE1_1 TE0_1 TM0_1"
}

@test "--where finds the cutoffs themselves, even of a mode that rounds to the light line long before" {
    # V = 2 pi a sqrt(n_c^2 - n_b^2)/wavelength is a zero of J_0 for TE0_1 and TM0_1, and of J_1 for EH1_1 and HE1_2.
    for step in 0.01 0.25; do
        solve m=0:1 a=4.1um n_c=1.4504 n_b=1.4447 wavelength=0.6:$step:1.6um | modeinfo --columns label,b_normalised >sweep.csv
        for where in neff_re=1.4447 b_normalised=0; do
            same "$(track --where $where <sweep.csv | pick label wavelength | sort | xargs printf '%s %.7f ')" \
                "EH1_1 0.8636559 HE1_2 0.8636559 TE0_1 1.3760980 TM0_1 1.3760980 "
        done
    done
}

@test "rows that were sorted, so that each case is in pieces, give the same curves" {
    solve slab-beta d1=100:50:1000nm n1=3.476 n_s=1.444 wavelength=1550nm | modeinfo >sweep.csv
    (head -1 sweep.csv && tail -n +2 sweep.csv | sort -t, -k3g) >sorted.csv
    same "$(track --strict <sorted.csv | pick label curve | sort -u | wc -l)" "$(pick label <sweep.csv | sort -u | wc -l)"
    same "$(track --strict --where neff_re=2.5 <sorted.csv | pick label | sort | xargs)" "TE0 TE1 TE2 TM0 TM1 TM2"
}

@test "--where finds a place in a step in which two roots meet" {
    solve 'z^2+2*g*z+1' g=0:0.7:3 around=0 within=10 >sweep.csv
    near "$(track --where re=-1.5 <sweep.csv | pick g)" 1.08333333333333333 1e-14
    near "$(track --where re=-0.8 <sweep.csv | pick g | head -n 1)" 0.8 1e-14
}

@test "--where keeps operands that follow the swept one in step with it" {
    got=$(solve m=1 a1='0.25*a2' n1=2 a2=2,4 n2=1.5 k=1 modes=1 | track --strict --where a2=3 | pick a1)
    near "$got" 0.75 1e-15
    got=$(solve 'z-c*d' c=1:4 d='sqrt(c)' around=0 within=9 | track --strict --along c --where c=2.25 | pick re)
    near "$got" 3.375 1e-14
    fails 2 "d follows the swept parameter" "singularities 'z-c*d' c=1:4 'd=exp(c)' around=0 within=999 | apm | polish | track --strict --along c --where c=2.5"
}

@test "--where interpolates a user's column within its neighbours, and warns where that is poor" {
    solve 'z-c' c=1:6 around=0 within=9 | awk -F, '{ print $0 "," (NR == 1 ? "smooth,steep" : $3 ^ 2 + 1 "," (NR == 2 ? 1e9 : $3)) }' >own.csv
    read -r smooth steep < <(track --where c=3.5 <own.csv 2>said | pick smooth steep)
    near "$smooth" 13.25 1e-14
    near "$steep" 3.5 0.15
    same "$(grep -c 'may be poor' said) $(grep -c 'steep cannot be worked out' said)" "1 1"
    near "$(track --where smooth=7.25 <own.csv 2>/dev/null | pick re)" 2.5 1e-14
    solve m=1 k=1:0.5:3 eps_c=2 | awk '{ print $0 "," (NR == 1 ? "mfd" : NR) }' >own.csv
    near "$(track --strict --where k=1.25 <own.csv | pick mfd)" 2.5 1e-14
}

@test "--where takes no pole for a crossing, and solves between polished guesses" {
    solve m=1 k=1 eps_c=4-0.1i:0.07i:4+0.1i | modeinfo >sweep.csv
    same "$(track --where propagation_length=0 <sweep.csv 2>said | pick kind)" ""
    grep -q 'jumps over the value\|is empty there' said
    near "$(printf 're,im,c\n1,0,1\n2,0,4\n3,0,9\n' | polish 'z^2-c' | track --strict --where c=2 | pick re)" 1.4142135623730951 1e-15
}

@test "along an order, a curve keeps its family and radial rank" {
    solve sphere-k a=10um n_c=1.45 pol=TE l=46:54 wavelength_from=1500nm wavelength_to=1600nm q_min=100 | modeinfo >modes.csv
    same "$(track --strict <modes.csv | pick curve radial | uniq | xargs)" "1 2 2 1"
    solve k=9 eps_c=2 | modeinfo | track --strict | pick curve family radial | sort -u >curves
    same "$(cut -d' ' -f1 curves | uniq -d)$(cut -d' ' -f2,3 curves | sort | uniq -d)" ""
    (($(wc -l <curves) > 8))
    same "$(solve fiber-k a=10um n_c=1.45 m=46:54 wavelength_from=1500nm wavelength_to=1600nm q_min=100 | track --strict | pick curve | sort -u | wc -l)" 4
    fails 2 "no radial rank" "singularities fiber-eps m=1:3 k=1 | apm | polish | track --strict"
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

@test "--where follows the one of two roots that outlives the other" {
    fiber=(m=1 a1=40nm a2=180nm a3=470nm n_b=1.33 n1=2.11945 n2=2.50592 n3=2.26424)
    same "$(solve "${fiber[@]}" wavelength=1428,1524nm | track --where wavelength=1464.87nm | pick log_r | cut -c1-8)" \
        "$(solve "${fiber[@]}" wavelength=1464.87nm | pick log_r | cut -c1-8)"
}

@test "the close modes of a wide capillary keep to their curves" {
    capillary=(a=56um n_c=1 material_b=silica m=1 modes=3 near=1)
    solve "${capillary[@]}" wavelength=1159:72:1375nm | modeinfo >modes.csv
    same "$(track --strict <modes.csv | pick curve label | sort -u | xargs)" "1 HE1_1 2 EH1_1 3 HE1_2"
    index=$(solve "${capillary[@]}" wavelength=1186nm | pick neff_re | tail -1)
    near "$(track --where "neff_re=$index" <modes.csv | pick wavelength | tail -1)" 1.186 1e-9
}

# EH9_21 is cut off where V is the 21st zero of J_9, which by mpmath is at 0.93204580538 um.
@test "a cutoff is found however near to it the last case lies" {
    for last in 931 932 932.04 932.0458 932.04580537; do
        near "$(winding m=9 a=52.5um n_c=1.467 n_b=1.45 "wavelength=930,$last,934nm" --columns label,b_normalised |
            track --strict --where b_normalised=0 | pick wavelength)" 0.93204580538 1e-8
    done
}

# The first slab's TE0 is cut off at d1 = 0.0986 um, and the second's at a wavelength of 5.316 um.
@test "a hint says that the last mode's cutoff cannot be given, but not if the sweep itself ends" {
    slab="winding slab-beta n1=2 n_s=1.45 --columns label,b_normalised"
    fails 0 "just below d1 = 0.1," "$slab d1=0.05:0.01:0.7um wavelength=1.31um | track --strict --where b_normalised=0"
    fails 0 "just above wavelength = 5.25," "$slab d1=0.4um wavelength=0.5:0.25:6um | track --where b_normalised=0"
    same "$($slab d1=0.4um wavelength=0.5:0.25:4um | track --where b_normalised=0 2>&1 >/dev/null)" ""
}
