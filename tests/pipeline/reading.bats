#!/usr/bin/env bats
# What helps a person at the terminal: tables, and the right name for a mistyped one.
load helpers

@test "a table shows what was swept as it was given, and not what follows from it" {
    solve a=1um material_c=silica wavelength=1,1.5um m=1 modes=1 | modeinfo >modes.csv
    same "$(modetable <modes.csv | head -n 1 | xargs)" "wavelength label neff_re"
    same "$(solve m=0:1 k=1 eps_c=12+1i | modetable | head -n 1 | xargs)" "m neff_re neff_im"
    same "$(solve 'z^2-2' from=0 to=2 | modetable re,im,radius --digits 3 | tail -n 1 | xargs)" "1.41 0 -"
}

@test "a table says what is unresolved, and keeps text harmless" {
    fails 3 "" "singularities 'exp(1/z)' around=0 within=1 | apm | modetable >table"
    grep -q '^unresolved in case 1.*essential' table
    printf 're,im,note\n1,0,=1+1\n2,0,a\033[2Jb\n' | modetable note >table
    same "$(cat table)" "$(printf "note\n'=1+1\na?[2Jb")"
    fails 2 "one operand" "modetable re im </dev/null"
}

@test "a column that has lost its underscore is not dropped without a word" {
    singularities slab-beta d1=1 n1=2 n_s=1.5 k=3 | sed '1s/n_s/N S/' >tidied.csv
    fails 0 "'N S' lacks its underscore" "apm <tidied.csv"
}

@test "a mistyped name gets the nearest right one" {
    solve m=1 k=1:0.5:2 eps_c=12 >modes.csv
    while IFS='|' read -r right command; do
        fails 2 "did you mean $right?" "$command <modes.csv"
    done <<'END'
wavelength|singularities a=1 wavelenght=1 n_c=2
wavelength|singularities a=1 lambda=1 n_c=2
a|singularities radius=1 k=1 n_c=2
fiber-beta|singularities fibre-beta k=1 n_c=2
silica|singularities a=1um wavelength=1um material_c=silca
sqrt|singularities 'sqtr(z)' from=0 to=1
--columns|modeinfo --colums=label
group_index|modeinfo --columns grup_index
neff_re|modetable nef_re
label|modetable lable
neff_re|track --where neffre=2
neff_re|modeplot dispersion --y neff -o x.png
END
}

@test "a title is drawn as it was typed, and a long one is wrapped" {
    solve m=1 k=1:0.5:2 eps_c=12 >modes.csv
    title=$'\\beta a_1 "it\'s" `touch ran` @x 𝛽 \\'
    modeplot dispersion --strict --title "$title" -o a.svg <modes.csv
    python3 -c 'import sys, xml.etree.ElementTree as tree
sys.exit(sys.argv[1] not in (text.strip() for text in tree.parse("a.svg").getroot().itertext()))' "$title"
    [ ! -e ran ]
    modeplot dispersion --strict --title "$(seq -s ' ' 1001 1060)" -o b.svg <modes.csv
    grep -q ' 1060<' b.svg
    fails 0 "the rest is left out" "modeplot dispersion --title '$(seq -s ' ' 1001 1100)' -o c.svg <modes.csv"
}

@test "a Unicode minus is read in an exponent too" {
    printf 'a,n_c\n41e−1,1.45+1.000000000000000000001e−6i\n' >in.csv
    same "$(singularities -i in.csv m=1 k=1 | pick a n_c | uniq)" "4.1 1.45+1e-06i"
}
