#!/usr/bin/env bats
# What the user typed: units in formulas and headers, hints, rounded streams, and messages.
load helpers

first_case() { singularities "$@" | sed -n 1,2p; }

# hinted TEXT OPERAND...: there is a hint with this text, and --strict does not fail on it.
hinted() {
    local text=$1
    shift
    singularities --strict "$@" 2>said >hinted.csv
    grep '^singularities: hint: ' said | grep -qF -- "$text" || { echo "$*: $(cat said)" && false; }
}

@test "in a formula that names a length, a unit belongs to the number before it" {
    while read -r formula wanted; do
        near "$(first_case slab-beta d1=220nm n1=4 "d2=$formula" n2=2 wavelength=1600nm 2>>said | pick d2)" "$wanted" 1e-15
    done <<'END'
d1+30nm 0.25
30nm+d1 0.25
d1-2*10nm 0.2
d1+(10+20)nm 0.25
d1+3*10^-8m 0.25
wavelength/4+0.001mm 1.4
pi/k+30nm 0.83
1um+50nm 1.05
1600nm/(4*n1) 0.1
300+50nm 0.35
1600/(4*n1)nm 0.1
1600/4/n1nm 0.1
END
    same "$(cat said)" ""
    near "$(solve m=1 a=1um 'k=2*pi/500nm' 'n_c=2+(100nm/wavelength)^2' modes=1 | pick eps_c)" 4.1616 1e-15
    fails 2 "its units must cancel" "singularities a=1um wavelength=1um n_c=1.45um"
    fails 2 "raise it to a power" "singularities a=1um wavelength=1um 'eps_c=2+0.01um^2/wavelength^2'"
    fails 2 "c=2nm: it is not a finite number" "singularities z-c c=2nm from=0 to=1"
}

@test "a comma that may be part of a number gets a hint, and stays a list" {
    hinted "write a=4.1um" m=1 a=4,1um wavelength=1um n_c=1.45
    same "$(pick a <hinted.csv | uniq | xargs)" "4 1"
    hinted "write wavelength=1550nm or 1.550nm" m=1 a=0.1um wavelength=1,550nm n_c=1.45
    hinted "write a=62.5um" m=1 a=62,5um wavelength=1um n_c=1.45
    hinted "write eps_c=2.25" m=1 k=1 eps_c=2,25
    hinted "write c=1.05" z-c c=1,05 from=0 to=9
    hinted "write eps_c=12.1+0.5i" m=1 k=1 eps_c=12,1+0,5i from=0 to=1
    fails 2 "write a=0.5um" "singularities a=0,5um wavelength=1um n_c=1.45"
}

@test "so do a range of one value, an i in an exponent, a bare term, and mixed units" {
    hinted "has the one value 1.2um" m=1 a=4um wavelength=1.2:1.7um n_c=1.45
    hinted "in steps of 1.7um" m=1 a=4um wavelength=1.2:1.7:11um n_c=1.45
    hinted "write 10^-6*i" m=1 k=1 'n_c=1.45+2*10^-6i'
    hinted "write 10**-6*i" 'z-10**-6j' from=0 to=1
    hinted "write 1/1000*i" m=1 k=1 'n_c=1.45+1/1000i'
    hinted "d2=d1+30 is read as 30.22um" slab-beta d1=220nm n1=3 d2=d1+30 n2=2 wavelength=1um
    printf 'd1 [nm],d2 [nm]\n220,d1+30\n' >cases.csv
    hinted "d2=d1+30 is read as 30.22um" slab-beta n1=3 n2=2 wavelength=1um -i cases.csv
    hinted "m=0-2 is read as a subtraction" m=0-2 k=1 n_c=2
    hinted "is read as a subtraction" m=1 a=1um wavelength=1600-1500nm n_c=2
    hinted "is read as 1550um" m=1 a=4.1um wavelength=1550um n_c=1.45
    hinted "an index of 1666.83" slab-beta d1=1um wavelength=1550nm 'n1=1.9+4000/wavelength^2'
    hinted "If it is a permittivity" m=0 a=50nm wavelength=800nm n_c=-24+1.5j
    hinted "as in 1550nm and 4.1um" a=4.1 wavelength=1550 n_c=1.45
    hinted "as in 850nm and 25um" m=1 a=25 wavelength=850 n_c=1.4667 n_b=1.453
    hinted "as in 1.55um and 220nm" slab-beta d1=220 n1=3.476 wavelength=1.55
}

@test "so does a metal that is written n - ik" {
    hinted "write n_c=0.18+10.2i" m=0 a=50nm wavelength=1550nm n_c=0.18-10.2j
    same "$(pick n_c <hinted.csv | uniq)" 0.18-10.2i
    hinted "write eps_s=-100+4i" slab-beta k=1 eps_s=-100-4i
    printf 'DATA:\n- type: tabulated nk\n  data: |\n    1 0.2 -7\n    2 0.2 -13\n' >metal.yml
    hinted "has k = -10, which is read as gain" m=0 a=50nm wavelength=1500nm material_c=metal.yml
}

@test "so does an empty radius or background in a file" {
    printf 'a,k,n_c,n_b\n2,1,2,1.5\n,1,2,1.5\n2,1,2,\n' >cases.csv
    hinted "line 3, column 1: a is empty" m=1 -i cases.csv
    hinted "line 4, column 4: n_b is empty" m=1 -i cases.csv
    same "$(pick case a <hinted.csv | uniq | xargs)" "1 2 2 1 3 2"
}

@test "ordinary operands get no hint" {
    while read -ra operands; do
        { singularities "${operands[@]}" >/dev/null; } 2>&1
    done >said <<'END'
m=0,1 k=1,2 eps_c=4,12
m=1 a=4.0,5.0um wavelength=1310,1550nm n_c=1.45
m=1 a=25,50um wavelength=980,1550nm n_c=1.45+2*10^-6*i
m=1 a=5,10um wavelength=1.2:0.2:1.7um n_c=1.45-1e-3i
m=1 a=1um k=1 eps_c=12-1i
m=1 a=4.1 wavelength=1.55 n_c=1.45
m=1 a=400 wavelength=1550 n_c=1.45
m=0 a=20 wavelength=800 eps_c=-25+1i
m=1 a1=4um n1=1.5 a2=a1+2 n2=1.45 wavelength=1550nm
m=1 a1=4.1um n1=1.4504 a2=15um n2=1.45-0.01 n_b=1.444 wavelength=1550nm
z-c c=0,1 from=0 to=1
END
    printf 'a,diameter,k,n_c,mu_c\n1,,1,2,\n,2,1,2,\n' | singularities -i - 2>>said >/dev/null
    same "$(cat said)" ""
}

@test "a file's header may give a length's unit, and radius stands for a" {
    for header in 'a [um],wavelength [nm]' 'Radius (µm),Wavelength (nm)' 'a_um,wavelength_nm' 'radius in microns,wavelength/nm'; do
        printf '%s\n4.1,1550\n4100nm,1500+50\n' "$header" >cases.csv
        same "$(solve --strict m=1 n_c=1.45 n_b=1.445 -i cases.csv | pick a wavelength unit | xargs)" "4.1 1.55 um 4.1 1.55 um"
    done
    same "$(printf 'radius\n3\n' | first_case --strict k=1 eps_c=2 -i - | pick a)" 3
    same "$(printf 'd1 (nm);n1\n220,5;3\n' | first_case slab-beta wavelength=1um -i - | pick d1)" 0.2205
    fails 2 "the unit in 'a [inch]' is not" "printf 'a [inch]\n3\n' | singularities k=1 eps_c=2 -i -"
    fails 2 "'a [um]' has a unit in its name" "printf 're,im,a [um]\n1.9,0,3\n' | polish --strict m=1 k=1 eps_c=2"
}

@test "such a column is only carried where another gives the length" {
    printf 'a,radius,a [mm],a_err\n2,3,4,5\n' | first_case k=1 eps_c=2 -i - 2>said >got.csv
    same "$(pick a input_radius 'a [mm]' a_err <got.csv)" "2 3 4 5"
}

rounded() { awk -F, -v OFS=, -v format="$1" 'NR > 1 { for (i = 1; i <= NF; i++) if ($i ~ /^-?[0-9.]+(e-?[0-9]+)?$/) $i = sprintf(format, $i) } 1'; }

@test "a stream that was rounded opens, as the guide that was typed" {
    fiber=(m=1 diameter=8.2um wavelength=1550nm na=0.12 material_b=silica)
    read -r index area < <(solve "${fiber[@]}" | modeinfo | pick neff_re area_eff)
    for format in %.10g %.10f %.6g; do
        near "$(singularities "${fiber[@]}" | rounded $format | apm --strict | polish | pick neff_re)" "$index" 1e-15
    done
    near "$(solve "${fiber[@]}" | rounded %.10g | modeinfo --strict | pick area_eff)" "$area" 1e-11
    singularities m=1 a=4um wavelength=1550nm n_c=1.45 >case.csv
    for edit in s/,1.55,/,1.5,/ s/,2.1025,/,2.10251,/ s/,2.1025,/,2.1025+1e-9i,/ 's/,4.0536[0-9]*,/,4.05,/'; do
        fails 2 "contradicts" "sed '$edit' case.csv | apm"
    done
}

@test "one mistake gives one message, and an empty input still fails" {
    run -2 bash -o pipefail -c 'singularities k=1 esp_c=2 | contours | apm | polish | modeinfo | track | modetable'
    same "${#lines[@]}" 1
    [[ $output == *"did you mean eps_c?" ]]
    run -2 bash -c 'singularities k=1 2>/dev/null | contours | apm'
    run -2 bash -c 'true | contours | apm | polish'
    same "$output" "contours: the input is empty; did an earlier stage fail?"
    fails 2 "the input is empty" "apm </dev/null"
}

@test "a core is said to leak behind a wide trench, but not behind one that lets the cladding lift its mode" {
    fiber=(a1=1420nm n_b=1.444 n1=1.45617 n2=1.44019 wavelength=1312nm)
    fails 0 "so it leaks" "singularities ${fiber[*]} a2=12um"
    same "$(solve "${fiber[@]}" a2=2490nm 2>&1 >modes.csv)" ""
    same "$(modeinfo <modes.csv | pick label)" HE1_1
}

@test "a guide that only leaks is told where it leaks, and where to look" {
    soi="slab-beta d1=1um n1=1.45 d2=220nm n2=3.5 n_s=3.5 wavelength=1550nm"
    fails 0 "denser than the substrate" "singularities $soi"
    fails 0 "modes=1 near=2.855" "singularities $soi"
    fails 0 "denser than the background, into which" "singularities slab-beta d1=220nm n1=3.5 d2=1um n2=1.45 n_b=3.5 n_s=1 k=4/1um"
    fails 0 "m=1 modes=1 near=1.44715" "singularities a1=5um n1=1.45 a2=20um n2=1.44 n_b=1.45 wavelength=1550nm"
    hinted "modes=1 near=2.8349" slab-beta d1=2um n1=1.444 d2=220nm n2=3.48 n_s=3.476 wavelength=1550nm
    hinted "below the background's" a1=4.1um n1=1.4504 a2=15um n2=1.44 n_b=1.449 wavelength=1550nm
    fails 0 "modes=2 near=1.33" "singularities a=50um n_c=1.33 n_b=1.45 wavelength=800nm"
}
