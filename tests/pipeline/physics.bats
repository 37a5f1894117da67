#!/usr/bin/env bats
# modeinfo, fields and modeplot.
load helpers

@test "a silica nanofiber, from a file and from the built-in model" {
    printf 'DATA:\n  - type: formula 1\n    wavelength_range: 0.3 3\n    coefficients: %s\n' \
        '0 0.6961663 0.0684043 0.4079426 0.1162414 0.8974794 9.896161' >'my, glass.yml'
    for material in 'my, glass.yml' silica; do
        solve m=1 a=450nm wavelength=800nm material_c="$material" | modeinfo |
            pick label neff_re group_index dispersion_ps_nm_km loss_db_per_m cutoff_v >got
        read -r label index group dispersion loss cutoff <got
        same "$label $loss $cutoff" "HE1_1 0 0"
        near "$index" 1.33779111537335 1e-14
        near "$group" 1.548493600839 1e-9
        near "$dispersion" 300.32845178 1e-6
    done
}

@test "loss needs units, and is 8.686 Im beta" {
    read -r beta loss < <(solve m=1 a=1um k=1 eps_c=4+0.1i | modeinfo | pick beta_im loss_db_per_m)
    near "$loss" "$(awk -v b="$beta" 'BEGIN { printf "%.12g", b * 8685889.638065 }')" 1e-10
    same "$(solve m=1 k=1 eps_c=4+0.1i | modeinfo | pick loss_db_per_m dispersion_ps_nm_km cutoff_v)" "  "
}

@test "labels do not depend on the region" {
    same "$(solve m=1 k=2.5 eps_c=12 from=10-i to=50+i | modeinfo | pick label | xargs)" "HE1_2 EH1_2"
    same "$(solve m=0 k=1 eps_c=4 cut=leaky from=-10+0.01i to=1+10i | modeinfo | pick label | sort | xargs)" "TE0_1 TM0_1"
}

@test "options keep chosen modes" {
    solve k=1.5 eps_c=12 >modes.csv
    same "$(modeinfo --label 'HE1_1,TM*' <modes.csv | pick label | xargs)" "TM0_1 HE1_1"
    same "$(modeinfo --family EH <modes.csv | pick label | xargs)" "EH1_1"
    fails 2 "'HE1' is not a label" "modeinfo --label HE1 <modes.csv"
}

@test "Q of a whispering-gallery mode" {
    solve fiber-k m=19 eps_c=4 from=13.6-0.1i to=13.8+0.1i | modeinfo | pick family q_factor >got
    read -r family q <got
    same "$family" TM
    near "$q" 9998.2211 1e-6 # 13.708675947990717 / (2 × 0.0006855557536092232)
}

@test "fields along a radius and on a grid carry unit power" {
    solve m=1 k=1.2 eps_c=12 | modeinfo --label HE1_1 >mode.csv
    near "$(fields --points 4000 --extent 4 <mode.csv | pick r sz | awk '{ s += $1 * $2 } END { print s * 6.283185 * 4 / 3999 }')" 1 1e-3
    near "$(fields --grid 150 --extent 3 <mode.csv | pick sz | awk '{ s += $1 } END { print s * (6 / 149) ^ 2 }')" 1 1e-2
    same "$(solve fiber-k m=1 eps_c=4 from=1-i to=2 | fields --points 2 | pick normalised | uniq)" peak
    fails 2 "only the modes of a fiber" "singularities z from=-1 to=1 | apm | polish | fields"
}

@test "each picture in each format" {
    solve m=0:1 k=1:0.1:2 eps_c=12+1i | modeinfo >modes.csv
    for format in png svg pdf; do
        singularities 2>/dev/null | contours | modeplot portrait -o a.$format
        modeplot dispersion -o b.$format <modes.csv
        head -n 2 modes.csv | fields | modeplot field -o c.$format
        head -n 2 modes.csv | fields --grid 21 | modeplot field -o d.$format
    done
    for name in a b c d; do
        same "$(head -c 4 $name.png | tail -c 3) $(head -c 4 $name.pdf)" "PNG %PDF"
        python3 -c 'import sys, xml.dom.minidom as m; m.parse(sys.argv[1])' $name.svg
    done
    grep -q 'Re β²' a.svg
    sed 's/<[^>]*>//g' b.svg | grep -q HE11
}

@test "a portrait at any scale" {
    solve 'sin(1e30*z)' around=0 within=4e-30 | modeplot portrait -o small.svg
    grep -q -- '-30' small.svg
    singularities 'sin(z)' around=1e9 within=4 | contours | modeplot portrait -o far.svg
    grep -q '− 1000000000' far.svg
}

@test "text from the stream or the command line never runs" {
    trap="\`touch ran\`';system('touch ran');'@x\\"
    solve m=1 k=1:0.1:1.2 eps_c=4 | modeinfo | sed "s/HE1_1/\`touch ran\`';!touch ran/" >modes.csv
    modeplot dispersion --title "$trap"$'\n!touch ran' -o "|touch ran;'.svg" <modes.csv
    [ ! -e ran ]
    grep -q 'touch ran' "|touch ran;'.svg"
    modeplot dispersion --title "$trap" -o x.svg <modes.csv
    [ ! -e ran ]
}

@test "modeplot's failures say what to do, and spare the old picture" {
    solve m=1 k=1 eps_c=4 >one.csv
    echo old >x.png
    fails 1 "apt-get install gnuplot-nox" "PATH=$BUILD/bin modeplot portrait -o x.png <one.csv"
    fails 2 "needs roots from a sweep" "modeplot dispersion -o x.png <one.csv"
    fails 2 "put \`fields\` before" "modeplot field -o x.png <one.csv"
    fails 2 ".png, .svg or .pdf" "modeplot portrait -o x.jpg <one.csv"
    same "$(cat x.png)" old
    ln -s /dev/full full.png
    fails 1 "No space left" "modeplot portrait -o full.png <one.csv"
}
