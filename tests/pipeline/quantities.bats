#!/usr/bin/env bats
# Names, diameters, cutoffs and couplings. Unless a test says otherwise, expected values are from the textbook's
# shellcheck disable=SC2094 # overlap and cmp only read the file that they are given twice
# matching conditions in mpmath.
load helpers

smf=(a=4.1um n_c=1.4504 n_b=1.4447)

@test "a single-mode fiber's V, b and diameter are the scalar ones" {
    read -r lp v b mfd delay group < <(solve "${smf[@]}" wavelength=1550nm | modeinfo --strict |
        pick lp_label v_number b_normalised mfd group_delay_ns_km group_index)
    same "$lp" LP0_1
    near "$v" 2.1350165 1e-7
    near "$b" 0.458 0.003
    near "$mfd" 9.65 0.003
    near "$delay" "$(awk -v n="$group" 'BEGIN { printf "%.15g", n * 1e12 / 299792458 }')" 1e-14
}

@test "lengths and wavelengths follow from the root" {
    read -r length im < <(solve m=1 k=1 eps_c=12+1i modes=1 | modeinfo | pick propagation_length beta_im)
    near "$length" "$(awk -v b="$im" 'BEGIN { printf "%.15g", 0.5 / b }')" 1e-14
    read -r wavelength re < <(solve fiber-k m=9 eps_c=4 modes=1 near=6 | modeinfo | pick resonance_wavelength re)
    near "$wavelength" "$(awk -v k="$re" 'BEGIN { printf "%.15g", 8 * atan2(1, 1) / k }')" 1e-14
}

# Marcatili and Schmeltzer: the modes of a hollow guide are in the order of the zeros of J_{m−1} and J_{m+1}.
@test "the modes of a hollow core have the literature's names in any region" {
    for wall in "a=20um n_c=1 n_b=1.45" "a1=20um n1=1 a2=20.7um n2=1.45"; do
        read -ra fiber <<<"$wall wavelength=1um"
        same "$(solve "${fiber[@]}" m=1,2 modes=4 near=1 | modeinfo | pick label lp_label | xargs)" \
            "HE1_1 LP0_1 EH1_1 LP2_1 HE1_2 LP0_2 EH1_2 LP2_2 HE2_1 LP1_1 EH2_1 LP3_1 HE2_2 LP1_2 EH2_2 LP3_2"
        same "$(solve "${fiber[@]}" m=0 modes=2 near=0.9984 | modeinfo | pick label | sort | xargs)" "TE0_2 TM0_2"
    done
}

@test "a mode keeps its label past cutoff" {
    same "$(solve "${smf[@]:1}" m=2 v_number=2.5,2.3 modes=1 near=1.4447 | modeinfo | pick label | xargs)" "HE2_1 HE2_1"
}

@test "labels may be typed without their underscore where that is clear" {
    solve "${smf[@]}" wavelength=0.7um >roots.csv
    same "$(modeinfo --label HE11,TE01 <roots.csv | pick label | xargs)" "TE0_1 HE1_1"
    same "$(modeinfo --lp LP11 <roots.csv | pick label | xargs)" "TE0_1 TM0_1 HE2_1"
    same "$(solve m=1,10 k=40 eps_c=2 | modeinfo --label HE110,HE101 | pick label | xargs)" "HE1_10 HE10_1"
    fails 2 "'HE111' may be HE1_11 or HE11_1" "modeinfo --label HE111 <roots.csv"
    fails 2 "not a label like LP0_1" "modeinfo --lp HE11 <roots.csv"
}

@test "cutoffs of a step, with and without dispersion" {
    solve "${smf[@]}" wavelength=1um | modeinfo --strict --columns label,cutoff_wavelength | pick label cutoff_wavelength >got
    near "$(sed -n 's/^TE0_1 //p' got)" 1.376097984547 1e-12
    grep -qx 'HE1_1 ' got
    "$ROOT/examples/telecom.sh"
    near "$(pick label cutoff_wavelength <telecom-cutoff.csv | sed -n 's/^TE0_1 //p')" 1.3187872035510538 1e-12
    near "$(pick wavelength <telecom-zero.csv)" 1.30798381567 1e-8
}

@test "cutoffs of three layers, where the count of guided modes changes" {
    rings=(a1=4um a2=8um a3=10um n1=1.47 n2=1.43 n3=1.46 n_b=1.444)
    solve "${rings[@]}" m=2,3 wavelength=1.62um | modeinfo --strict --columns cutoff_wavelength >modes.csv
    same "$(pick cutoff_wavelength <modes.csv | sed -n '1p;2p;4p;6p' | xargs printf '%.10f ')" \
        "3.0290009160 2.3339692045 2.2753149586 1.6280601221 "
    while read -r m cutoff; do
        same "$(solve "${rings[@]}" m="$m" wavelength="$cutoff*(1-1e-9)um" | grep -c root)" \
            $(($(solve "${rings[@]}" m="$m" wavelength="$cutoff*(1+1e-9)um" | { grep -c root || :; }) + 1))
    done < <(pick m cutoff_wavelength <modes.csv)
}

@test "both modes of order 1 appear within 1e-13 of the first zero of J_1" {
    same "$(solve "${smf[@]:1}" m=1 v_number='3.8317059702075123*(1-1e-13),3.8317059702075123*(1+1e-13)' | pick case | xargs)" "1 2 2 2"
}

@test "a user's own column with a newer name is left alone" {
    printf 'k,eps_c,mfd\n2,2,as measured\n' | solve m=1 -i - 2>/dev/null >roots.csv
    same "$(modeinfo <roots.csv 2>/dev/null | pick mfd)" "as measured"
    solve m=1 k=2 a1=1 eps1=3 a2=2 eps2=2 | modeinfo >once.csv
    modeinfo --strict <once.csv | cmp - once.csv
}

@test "a standing mode is polarised along its axis, and carries unit power" {
    solve "${smf[@]}" wavelength=1550nm >smf.csv
    for axis in x y; do
        fields --polarisation $axis --grid 101 --extent 25um <smf.csv | pick "e${axis}_re" ex_re ey_re ex_im ey_im sz |
            awk '{ along += $1 * ($1 > 0 ? $1 : -$1); all += $2 ^ 2 + $3 ^ 2 + $4 ^ 2 + $5 ^ 2; power += $6 / 4 }
                 END { exit !(along > 0.9999 * all && (power - 1) ^ 2 < 1e-7) }'
    done
    fails 2 "it must be x or y" "fields --polarisation z <smf.csv"
}

# For a small offset d the loss is (2d/mfd)², by the definition of Petermann's diameter.
@test "a splice" {
    "$ROOT/examples/splice.sh"
    near "$(pick coupling <splice.csv)" 0.958 5e-4
    near "$(overlap smf.csv <smf.csv | pick coupling)" 1 1e-11
    near "$(overlap smf.csv --offset 50nm <smf.csv | pick coupling | awk '{ print 1 - $1 }')" 1.074e-4 0.005
}

# From the closed-form fields of two rods, summed on a grid of 2000 by 2000 points, which leaves 3e-4.
@test "coupling and diameter at high contrast" {
    solve k=3 a=0.5 eps_c=3 m=1 >thin.csv
    solve k=3 a=1 eps_c=2.25 | modeinfo --label HE11,TE01,HE21 | overlap thin.csv --offset 0.7 >got.csv
    paste <(pick coupling <got.csv) <(printf '%s\n' 0.20517 0.45914 0.18681) | while read -r got want; do near "$got" "$want" 5e-4; done
    near "$(pick mfd <got.csv | sed -n 2p)" 1.63694 5e-4
}

@test "steeply graded cores that are offset couple alike both ways" {
    for alpha in 1 4 50; do
        solve a=380nm n_c=3.4 alpha=$alpha m=1 wavelength=1207nm modes=1 >thin.csv
        solve a=454nm n_c=3.4 alpha=$alpha m=1 wavelength=1207nm modes=1 >thick.csv
        near "$(overlap thin.csv --offset 188nm <thick.csv | pick coupling)" \
            "$(overlap thick.csv --offset 188nm <thin.csv | pick coupling)" 1e-8
    done
}

@test "the modes of one fiber are orthogonal" {
    for fiber in "k=2.5 eps_c=12" "k=2 eps_c=12+1i" "k=4 a1=1 eps1=1.5 a2=1.6 eps2=3" "k=6 eps_c=3 alpha=2.3"; do
        read -ra operands <<<"$fiber"
        solve "${operands[@]}" >modes.csv
        overlap modes.csv --strict <modes.csv | pick label other_label coupling |
            awk '$1 == $2 ? ($3 - 1) ^ 2 > 1e-20 : $3 > 1e-12 { exit 1 } END { if (NR < 100) exit 1 }'
    done
}

@test "overlap refuses what it cannot pair" {
    solve k=2 eps_c=2 >bare.csv
    solve "${smf[@]}" wavelength=1550nm >smf.csv
    fails 2 "give one FILE" "overlap <bare.csv"
    fails 2 "none.csv: No such file" "overlap none.csv <bare.csv"
    fails 2 "both guides, or of neither" "overlap smf.csv <bare.csv"
    fails 2 "has a unit" "overlap bare.csv --offset 1um <bare.csv"
    fails 2 "no mode at this wavelength" "singularities k=3 eps_c=2 | contours | apm | polish | overlap --strict bare.csv"
    fails 2 "only the modes of a guide" "singularities z around=0 within=1 | apm | polish | overlap bare.csv"
}

@test "a merged pair keeps its two places among the labels" {
    same "$(solve slab-beta pol=TM k=3 d1=0.5 eps1=12 d2=6 eps2=1 d3=0.5 eps3=12 | modeinfo 2>/dev/null | pick order label | xargs)" \
        "2 1 TM2 1 TM3"
    solve slab-beta pol=TE k=3 d1=0.5 eps1=12 d2=6 eps2=1 d3=0.5 eps3=12 d4=6 eps4=1 d5=0.5 eps5=12 d6=6 eps6=1 d7=0.05 eps7=3 |
        modeinfo 2>/dev/null | pick label order >got
    same "$(tail -n 1 got)" "TE$(awk '{ modes += $NF } END { print modes - 1 }' got) 1"
}

@test "a plasmon is no LP mode, and takes no place among those" {
    same "$(solve a=50nm material_c=gold wavelength=800nm | modeinfo | pick label lp_label | xargs)" "TM0_1 HE1_1"
    solve m=1 a1=4.1um n1=1.4504 a2=20um n2=1.4447 material_b=gold wavelength=1550nm modes=2 | modeinfo >coated.csv
    same "$(pick lp_label <coated.csv | xargs)" LP0_1
    near "$(modeinfo --lp LP01 <coated.csv | pick neff_re)" 1.44731 1e-5
}

@test "a name that picks no mode gets a hint" {
    solve k=3 eps_c=2 >modes.csv
    fails 0 "--label HE12: no mode matches; the stream has HE1_1, HE2_1, TE0_1, TM0_1" "modeinfo --strict --label HE11,HE12 <modes.csv"
    fails 0 "--family EH: no mode matches" "modeinfo --family EH <modes.csv"
    same "$(modeinfo --label HE11,'T*' --lp LP11 <modes.csv 2>&1 >/dev/null)" ""
}

@test "overlap warns where reflection matters, by about as much as it does" {
    solve slab-beta pol=TM d1=220nm n1=3.476 n_b=1.444 wavelength=1550nm >clad.csv
    solve slab-beta pol=TM d1=220nm n1=3.476 wavelength=1550nm >bare.csv
    # Matching all the modes of both slabs, by finite differences in a closed box, gives 0.984 for this 1.029.
    overlap clad.csv <bare.csv 2>said >/dev/null
    near "$(sed -n 's/.*up to about \(.*\)% of the power of TM0.*/\1/p' said)" 4.5 0.2
    fails 2 "neglects reflection" "overlap --strict clad.csv <bare.csv"
    # Two parallel-plate lines have one field, and Fresnel's reflectance of 1/25.
    for n in 1 1.5; do solve slab-beta pol=TM k=1 eps_s=pec d1=1 n1=$n eps_b=pec >plates$n.csv; done
    fails 0 "about 4% of the power" "overlap plates1.csv <plates1.5.csv"
    # The shares of TM0_1 pass 1 only when those of all orders m are added.
    solve a1=190nm a2=380nm n1=1 n2=2.12845 wavelength=1279nm >tube.csv
    fails 0 "TM0_1 add up to 1 + 4e-05" "overlap tube.csv --offset 20nm <tube.csv"
    solve a=4.1um n_c=1.4504 n_b=1.4447 wavelength=1550nm >smf.csv
    solve a=2.5um n_c=1.456 n_b=1.4447 wavelength=1550nm | overlap --strict smf.csv --offset 1um >/dev/null
}
