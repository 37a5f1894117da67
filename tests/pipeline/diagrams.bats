#!/usr/bin/env bats
# shellcheck disable=SC2094 # a stream is often read twice in one pipeline
# What modeplot's diagrams and field plots say, read from the script that gnuplot would get.
load helpers

# script PICTURE [OPTION...]
script() {
    mkdir -p own
    printf '#!/bin/sh\ncat\n' >own/gnuplot
    chmod +x own/gnuplot
    PATH=$PWD/own:$PATH modeplot "$@" -o script.svg && cat script.svg
}

# For each run of joined points in a script, their number and their colour.
runs() { awk '/^END/ { exit } on && NF { n++; colour = $5 } on && !NF && n { print n, colour; n = 0 } /<< END/ { on = 1 }'; }

@test "curves that differ in a radius have their own colours and a key" {
    winding a=3:0.5:5um na=0.12 material_b=silica wavelength=1.3:0.05:1.6um --label HE11 | script dispersion >radii
    same "$(runs <radii | sort -u | grep -c '^7 ')" 5
    same "$(grep -o 'a = [0-9.]* µm' radii | xargs)" "a = 3 µm a = 3.5 µm a = 4 µm a = 4.5 µm a = 5 µm"
    grep -qF 'set title "HE_{11}"' radii
    winding m=1 a=3.0,4um na=0.12 material_b=silica wavelength=1.3:0.1:1.6um | script dispersion --color none | grep -F 'HE_{11}, a = 4 µm'
}

@test "modes that lie on no curve are not joined" {
    winding sphere-k a=10um n_c=1.444 wavelength_from=1500nm wavelength_to=1600nm q_min=1e3 >sphere.csv
    same "$(script scatter <sphere.csv | runs | grep -c '^1 ')" "$(grep -c ,root, sphere.csv)"
    script scatter <sphere.csv | grep -F 'TE_{54,1}'
    same "$(script dispersion --x resonance_wavelength --y q_factor <sphere.csv | runs | cut -d' ' -f1 | uniq)" 1
    same "$(script dispersion --y q_factor <sphere.csv | runs | cut -d' ' -f1 | sort -r | head -n 1)" 4
    modeplot scatter --color family -o real.png <sphere.csv
}

@test "offsets and bend radii are sweeps, with a curve for each pair of modes" {
    winding a=4.1um n_c=1.4504 n_b=1.4447 wavelength=1um >few.csv
    same "$(modeinfo --label HE11 <few.csv | overlap few.csv --offset 1:5um | script dispersion | runs | sort -u | grep -c '^5 ')" 4
    modeinfo --label HE11 --bend 10:20mm <few.csv | script dispersion | grep -F 'bend radius (mm)'
}

# shellcheck disable=SC2016 # the backquotes must not be run
@test "a user's text in a key or a name stays text" {
    winding a=4.1um n_c=1.4504 n_b=1.4447 wavelength=1550nm | sed '1s/$/,note/;2s/$/,a_b^{c}@`touch made`/' |
        modeplot scatter --color note -o note.svg
    grep -F 'a_b^{c}@`touch made`' note.svg
    [[ ! -e made ]]
}

@test "a field has its unit, and no line for a component that is zero" {
    winding m=0 a=1um n_c=2 wavelength=1.55um --label TE01 | fields >field.csv
    script field <field.csv >field
    same "$(grep -o "title '[^']*'" field | cut -d"'" -f2 | xargs)" "E_φ Z_0H_r Z_0H_z"
    grep -F 'V/µm, for 1 W' field
    # For a TE mode, P = n_eff/(2 Z0) times the integral of |E|².
    near "$(awk -v n="$(pick neff_re <field.csv | uniq)" 'NF == 7 && $1 + 0 > 0 { sum += $3 * $3 * $1 * ($1 - r); r = $1 }
        END { print sum * 3.14159265 * n / 376.73 }' field)" 1 1e-3
}

@test "the range that a hint gives shows every root" {
    winding 'z-4930-1/(c+0.1)' c=0:60 around=4935 within=20 >roots.csv
    range=$(modeplot dispersion -o roots.png <roots.csv 2>&1 | grep -o '[0-9.e+]*:[0-9][0-9.e+]*')
    awk -F: '{ exit !($1 < 4930.0166 && $1 > 4929 && $2 > 4940 && $2 < 4941) }' <<<"$range"
}
