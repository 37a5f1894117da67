#!/usr/bin/env bats
# Pipes, coaxial lines and wires. Expected values are from the textbook's matching conditions in mpmath, at 60 digits.
load helpers

@test "a lined pipe with a nearly perfect wall" {
    solve layered-beta m=1 k=6 a1=0.7 eps1=1 a2=1 eps2=3 eps_b=1e14i cut=leaky from=-200-3i to=200+3i | modeinfo >modes.csv
    same "$(pick kind <modes.csv | uniq -c | xargs)" "9 root"
    read -r re im group < <(pick re im group_index <modes.csv)
    near "$re" 82.422162208534548 1e-14
    near "$im" 6.5747218104041167e-6 1e-7
    near "$group" 1.9120235225016081 1e-12
}

@test "a very negative wall is refused only if all its guided modes are asked for" {
    same "$(solve m=0 k=7 eps_c=1 eps_b=-1e11+1e9i from=0-i to=49+i | modeinfo | pick label | xargs)" "TM0_1 TE0_1 TM0_2"
    fails 2 "give a region" "singularities m=0 k=7 eps_c=1 eps_b=-1e11+1e9i"
}

@test "a coaxial line has one guided mode" {
    solve layered-beta m=0 a1=0.5mm a2=1.75mm eps1=1+1e13i eps2=2.25 eps_b=1+1e13i wavelength=30000mm |
        modeinfo --strict | pick label neff_re neff_im group_index loss_db_per_m >got
    read -r label re im group loss <got
    same "$label $(wc -l <got)" "TEM 1"
    near "$re" 1.501643585228 1e-12
    near "$im" 0.001644298526 1e-9
    near "$group" 1.5000000074308076 1e-13
    near "$loss" 0.0029912560373241915 1e-10
}

@test "a bare wire's surface wave has full accuracy" {
    read -r re im error group < <(solve m=0 a=1mm wavelength=10mm eps_c=1+1e8i | modeinfo --strict | pick re im error group_index)
    near "$re" 3.9479118976787993e-7 1e-15
    near "$im" 8.1282034676644263e-12 1e-9
    near "$group" 1.0000007499033587 1e-13
    awk -v e="$error" 'BEGIN { exit !(e < 1e-20) }'
}

@test "the modes of a pipe have their textbook names, guided or not, with a thick wall or a thin one" {
    same "$(solve m=1 a=10mm wavelength=10mm eps_c=1 eps_b=-1e4+1e2i | modeinfo | pick label | sed -n 1,4p | xargs)" \
        "TE1_1 TM1_1 TE1_2 TM1_2"
    window=(m=1 wavelength=10mm cut=leaky from=0-1e-8i to=3e-7+1e-8i)
    same "$(solve "${window[@]}" a=10mm eps_c=1 eps_b=1+3.5e7i | modeinfo | pick label | xargs)" "TM1_1 TE1_2"
    same "$(solve layered-beta "${window[@]}" a1=10mm a2=10.1mm eps1=1 eps2=1+3.5e7i | modeinfo | pick label | xargs)" "TM1_1 TE1_2"
    solve m=1 a=10mm wavelength=10mm eps_c=1 eps_b=1e9i | modeinfo --strict --label TE1_1 | pick group_index dispersion_ps_nm_km >got
    read -r group dispersion <got
    near "$group" 1.0459125049632978 1e-12
    near "$dispersion" 0.032770974639346981 1e-7
}

@test "and so do those of a coaxial line; a hole in a plasmonic metal is a fiber" {
    solve layered-beta m=0:1 a1=2mm a2=10mm eps2=2.1 eps1=1+1e8i eps_b=1e8i wavelength=15mm >modes.csv
    same "$(modeinfo <modes.csv | pick label | xargs)" "TEM TM0_1 TE0_1 TE1_1 TM1_1 TE1_2"
    same "$(modeinfo --label TEM <modes.csv | pick family)" TEM
    same "$(solve m=1 k=1 a=2 eps_c=1 eps_b=-18+i | modeinfo | pick family | grep -c '^T')" 0
}

# The area of J_1(ur) within r = 1, for the 200th zero u, by SciPy's Bessel function and 3000 Gauss nodes.
@test "a mode with hundreds of rings has the right area" {
    read -r label area < <(solve m=0 k=1000 eps_c=1 eps_b=-1e9 from=604000-1i to=604500+1i | modeinfo | pick label area_eff)
    same "$label" TE0_200
    near "$area" 0.5920982134 3e-7
}

@test "a group of evanescent modes is not taken for one multiple root" {
    solve m=1 k=1.3479534298541513 a1=0.19101609279983928 eps1=-49998.920845267996+823.77002757318974i \
        a2=0.67288359082784766 eps2=2.447087531430002 a3=1.1319740248086751 eps3=3.1183482051967641 \
        eps_b=-83331.534742113334+1372.9500459553162i | pick kind order | sort -u >kinds
    same "$(cat kinds)" "root 1"
}

@test "the nearest evanescent modes do not depend on the sign of rounding noise" {
    fiber=(m=0 k=1.3869826912331564 a1=0.26534913071250127 eps1=6.2517008304351922 a2=0.53244328469750701
        eps2=8.8517915108283738 a3=1.3356820836497993 eps3=-0.92142351432293346 a4=2.3624301022290961
        eps4=7.1778571404442726 eps_b=-34.753072775608423)
    solve "${fiber[@]}" | pick re neff_re neff_im | awk '{ printf "%.9f %.6f\n", ($2 - 1.2) ^ 2 + ($3 - 0.044) ^ 2, $1 }' |
        sort -g | awk 'NR <= 3 { print $2 }' | sort >wanted
    solve "${fiber[@]}" modes=3 near=1.2+0.044i | pick re | xargs printf '%.6f\n' | sort | diff - wanted
}

@test "the first mode of a lined copper pipe takes no more work than all of them" {
    pipe=(m=0 k=5.2347874205265494 cut=-180 a1=0.46879618003074686 eps1=3.3456377056493931 a2=0.85943035976138871
        eps2=1.7688529914548654 eps_b=22476043272914.273i)
    singularities "${pipe[@]}" modes=1 | contours | timeout 60 apm --stats 2>first | polish >first.csv
    singularities "${pipe[@]}" | contours | apm --stats 2>all | polish >all.csv
    near "$(pick re <first.csv)" "$(pick re <all.csv | head -n 1)" 1e-13
    (($(grep -Po 'evaluations=\K\d+' first) < 2 * $(grep -Po 'evaluations=\K\d+' all)))
}

@test "the fundamental mode of a hole in a metal is HE1_1, whose field is brightest on the axis" {
    for wall in "a=200nm eps_c=1 eps_b=-18.3+0.48i" "a=600nm eps_c=1 eps_b=-49+1i" "a1=200nm eps1=1 a2=400nm eps2=-18.3+0.48i"; do
        # shellcheck disable=SC2086
        same "$(solve m=-1,1 wavelength=633nm modes=1 near=0.7 $wall | modeinfo | pick family | xargs)" "HE HE"
    done
    same "$(solve m=1 wavelength=633nm modes=1 a=200nm n_c=1 material_b=silver | modeinfo | pick label lp_label)" "HE1_1 LP0_1"
}

@test "an evanescent hybrid mode has the same family with no loss as with a little" {
    for layers in "a=1 eps_c=1.07" "a1=0.6 a2=1 eps1=1.07 eps2=2"; do
        for wall in -29.7 -29.7+1e-6i; do
            # shellcheck disable=SC2086
            solve m=1 k=5.3 $layers eps_b=$wall | modeinfo --strict --columns family | pick re im family |
                awk '$2 ^ 2 < 1e-3 { print $3 }' | xargs >"families$wall"
        done
        grep -Eq '^((HE|EH) ){10}' families-29.7
        same "$(cat families-29.7)" "$(cat families-29.7+1e-6i)"
    done
}

# TE1_1 of this line propagates above about c/π(a + b) = 19 GHz.
@test "a wall written as 1 + i sigma/omega gets a hint that leads to every propagating mode" {
    line="winding a1=1.52mm eps1=1+1e8i a2=3.5mm eps2=1 frequency=25GHz --columns label"
    fails 0 "as in eps_b=1e+08i" "$line eps_b=1+1e8i"
    same "$($line eps_b=1e+08i 2>&1 | pick label | xargs)" "TEM TE1_1"
}
