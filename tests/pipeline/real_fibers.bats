#!/usr/bin/env bats
# Layers, graded media, profiles, formulas and selections, as their users type them.
load helpers

parabola=(n_b=1.453 wavelength=850nm m=1)

# profile ROWS FIRST: the parabola's index from this radius to 25 um
profile() {
    awk -v n="$1" -v first="$2" 'BEGIN { print "r (um),n"; for (i = 0; i < n; i++) { r = first + (25 - first) * i / (n - 1)
        printf "%.15g,%.15g\n", r, sqrt(1.4667 ^ 2 + (1.453 ^ 2 - 1.4667 ^ 2) * (r / 25) ^ 2) } }'
}

@test "known answers" {
    "$BATS_TEST_DIRNAME/known.py" graded select leakage
}

@test "a parabolic fiber has 180 modes, each with its own label" {
    "$ROOT/examples/graded.sh"
    same "$(pick label <graded.csv | grep -c .) $(pick label <graded.csv | sort -u | wc -l)" "180 180"
}

@test "fiber-beta takes layers, and layered-beta a core" {
    layers=(m=1 k=4 a1=1 eps1=3 a2=2 eps2=2)
    same "$(solve "${layers[@]}" | pick re)" "$(solve layered-beta "${layers[@]}" | pick re)"
    same "$(solve layered-beta m=1 k=4 eps_c=3 | pick re)" "$(solve m=1 k=4 eps_c=3 | pick re)"
    same "$(printf 'a,eps_c,a1,eps1\n1,3,,\n,,1,3\n' | solve m=1 k=1 -i - | pick re | uniq -c | awk '{ print $1 }')" 2
    fails 2 "eps_c=2: it is of a lone core" "singularities k=1 eps_c=2 a2=2 eps2=1"
}

@test "a sampled parabola is as near to alpha=2 as its rows allow" {
    exact=$(solve "${parabola[@]}" a=25um n_c=1.4667 alpha=2 modes=1 | pick neff_re)
    # A chord lies below the parabola by a twelfth of its curvature times the step squared, in the mean.
    for rows in 200 2000; do
        profile $rows 0 >p.csv
        got=$(solve "${parabola[@]}" profile=p.csv modes=1 | pick neff_re)
        near "$(awk -v a="$exact" -v b="$got" -v n=$rows 'BEGIN { print (a - b) * (n - 1) ^ 2 }')" 0.002272 0.01
    done
}

@test "a profile is read however it is saved" {
    profile 21 0 >p.csv
    want=$(solve "${parabola[@]}" profile=p.csv modes=2 | pick re)
    while read -r way; do
        bash -c "$way" <p.csv >q.csv
        same "$(solve --strict "${parabola[@]}" profile=q.csv modes=2 | pick re)" "$want"
    done <<'WAYS'
printf '\357\273\277Preform 7\r\n'; tr ',.' ';,' | sed 's/$/\r/'
iconv -f UTF-8 -t UTF-16
awk -F, '{ print $2 "\t" $1 "\tnote" }'
awk -F, 'NR == 1 { print "Radius [nm],Index"; next } { print $1 * 1000 "," $2 }'
sed '1s/.*/r,n/'
awk -F, 'NR == 1 { print; next } { row[NR] = $0 } END { for (i = NR; i > 2; i--) print "-" row[i]; for (i = 2; i <= NR; i++) print row[i] }'
WAYS
}

@test "a repeated radius is a step, and a profile may be the core of a stack" {
    printf 'r,eps\n0,2.25\n2,2.25\n2,2.1+1e-3i\n3,2.1+1e-3i\n' >steps.csv
    outside=(m=1 wavelength=1um eps_b=2.1)
    paste <(solve "${outside[@]}" profile=steps.csv a2=4um eps2=2.2 | modeinfo | pick re im group_index area_eff) \
        <(solve "${outside[@]}" a1=2um eps1=2.25 a2=3um eps2=2.1+1e-3i a3=4um eps3=2.2 | modeinfo | pick re im group_index area_eff) |
        awk '{ for (i = 1; i <= 4; i++) if (NF != 8 || ($i / $(i + 4) - 1) ^ 2 > 1e-20) wrong = 1 } END { exit wrong || NR != 5 }'
}

@test "a profile that is bad or ambiguous names the line or the cause" {
    bad() { printf '%b' "$2" >p.csv && fails "${3:-2}" "$1" "singularities m=1 wavelength=1um profile=p.csv"; }
    bad "profile=p.csv: line 4: the radii must all rise or all fall" 'r,n\n0,1.5\n2,1.5\n1,1.5\n'
    bad "line 3, column 2 (n=nan)" 'r,n\n0,1.5\n2,nan\n'
    bad "line 3, column 2 (n=-0.01)" 'r,n\n0,1.5\n2,-0.01\n'
    bad "unit in 'r (in)'" 'r (in),n\n0,1.5\n2,1.5\n'
    bad "may not be micrometres" 'r,n\n0,1.5\n4e-6,1.5\n'
    bad "one of n and eps" 'r,n,eps\n0,1.5,2.25\n2,1.5,2.25\n'
    bad "at least two rows" 'r,n\n2,1.5\n'
    bad "may not be the axis" 'r,n\n-2,1.44\n0,1.45\n1,1.46\n2,1.46\n'
    bad "are averaged" 'r,n\n-2,1.44\n-1,1.4501\n0,1.46\n1,1.45\n2,1.44\n' 0
    bad "'k' is not used" 'r,n,k\n0,1.5,0.1\n2,1.5,0\n' 0
    fails 2 "ordinary file" "cat p.csv | singularities k=1 profile=/dev/stdin"
    profile 100000 0 >p.csv
    singularities "${parabola[@]}" profile=p.csv >/dev/null
    profile 100001 0 >p.csv
    fails 2 "limit of 100000" "singularities ${parabola[*]} profile=p.csv"
}

@test "values may be formulas of other operands" {
    cases() { singularities "$@" | grep -E '^case|,region,'; }
    same "$(cases m=1 a1='a2/4' a2=2,4um a3='a2+2*a1' eps1=3 n2='n1/2' eps3=2 wavelength='2*775nm' | pick a1 a3 wavelength | xargs)" \
        "0.5 3 1.55 1 6 1.55"
    near "$(cases m=1 k='2*pi/1.55' eps_c=2 | pick k)" 4.053667940115862 1e-15
    near "$(cases m=1 v_number=2 a=4 eps_c=2.25 eps_b=2 | pick k)" 1 1e-15
    near "$(cases m=1 v_number=2 a=4 eps_c='2+r*(4-r)/16' eps_b=2 | pick k)" 1 1e-12
    same "$(cases m=1 k=pi:pi:3*pi eps_c=2 | pick k | wc -l)" 3
    near "$(solve 'z-c*d' c='besselj(0,d)' d=1 from=0 to=1 | pick re)" 0.7651976865579666 1e-15
    fails 2 "cycle: it needs a2, which needs a1" "singularities k=1 a1=a2/2 a2=2*a1 eps1=2 eps2=3"
    fails 2 "k=2*kk: 'kk' is not an operand" "singularities k=2*kk eps_c=2"
    fails 2 "k=1/0: it is not finite" "singularities k=1/0 eps_c=2"
    fails 2 "a=1-k: it must be positive" "singularities k=2 a=1-k eps_c=2"
    fails 2 "eps_b=1+r: only the permittivity" "singularities k=1 eps_c=2 eps_b=1+r"
    fails 2 "at r = 0.5" "singularities k=1 'eps_c=2+1/(r-0.51)^2'"
    fails 2 "may vary only by a factor" "singularities k=1 'eps_c=2+1/(r-0.51)^2'"
    fails 2 "at r = 0.5" "singularities k=1 a=2.7 n_c=1.5-r/3.1*9"
    fails 2 "may vary only by a factor" "singularities k=1 a=2.7 n_c=1.5-r/3.1*9"
    fails 2 "varies too fast, near r =" "singularities k=1 'eps_c=2+sin(1e9*r)'"
    fails 2 "needs it positive" "singularities k=1 eps_c=1-2*r"
    fails 2 "graded twice" "singularities k=1 eps_c=3-r alpha=2"
}

@test "a medium's formula brings its dispersion with it" {
    sellmeier='sqrt(1+0.6961663/(1-(0.0684043/wavelength)^2)+0.4079426/(1-(0.1162414/wavelength)^2)+0.8974794/(1-(9.896161/wavelength)^2))'
    both() { solve m=1 a=4.1um wavelength=1550nm "$@" | modeinfo --strict | pick group_index dispersion_ps_nm_km; }
    alike() {
        read -r group dispersion <<<"$1"
        near "$group" "${2% *}" 1e-10
        near "$dispersion" "${2#* }" 1e-6
    }
    alike "$(both material_b=silica eps_c=eps_b+0.0144)" "$(both material_b=silica na=0.12)"
    alike "$(both n_b="$sellmeier" na=0.12)" "$(both material_b=silica na=0.12)"
    alike "$(both material_b=silica n_c='sqrt(n_b^2+0.0144*(1-(r/a)^2))')" "$(both material_b=silica na=0.12 alpha=2)"
}

@test "a graded fiber's group index is the slope of its roots" {
    solve m=2 a=6um k=5.9999:0.0001:6.0001 eps_c='2.2+0.001i-0.1*(r/a)^1.5' eps_b=2.1 modes=1 | modeinfo | pick beta_re group_index |
        xargs | awk '{ exit NF != 6 || (($5 - $1) / 0.0002 - $4) ^ 2 > 1e-18 }'
}

@test "a hollow core is explained once, and found with near" {
    capillary=(m=1 a=125um n_c=1 material_b=silica)
    same "$(solve "${capillary[@]}" wavelength=800,900nm 2>message | wc -l) $(grep -c near= message)" "1 1"
    fails 0 near= "singularities a=10mm wavelength=10mm eps_c=1 eps_b=1+3.5e7i"
    near "$(solve "${capillary[@]}" wavelength=800nm modes=1 near=1 | modeinfo --strict | pick loss_db_per_m)" 0.6152 1e-4
    fails 2 "modes is missing, which near needs" "singularities m=1 k=1 eps_c=2 near=1"
    fails 2 "modes needs the operand near" "singularities z modes=1"
}

@test "the first modes cost little, among a hundred others or among eight thousand" {
    for a in 30 3000; do
        singularities m=1 a1=4.1um a2=${a}um n1=1.4504 n2=1.4447 wavelength=1550nm modes=3 | contours | apm --stats 2>$a >/dev/null
        (($(sed 's/.*evaluations=\([0-9]*\) roots=3$/\1/' $a) < 8000))
    done
}

@test "the nearest roots of any function, or a word if there are too few" {
    same "$(solve 'sin(pi*z)' modes=3 near=100.2 | pick re | xargs printf '%.9f ')" "99.000000000 100.000000000 101.000000000 "
    same "$(solve 'z-near-modes' near=1 modes=2 from=0 to=9 | pick re)" 3
    fails 3 "too few roots" "singularities z^2-1 modes=3 near=0 | apm"
}

@test "resonances of every order in a window" {
    window=(fiber-k a=3um n_c=1.444 wavelength_from=1.4um wavelength_to=1.7um q_min=20)
    solve "${window[@]}" | modeinfo | pick m re q_factor >all
    solve fiber-k a=3um n_c=1.444 m=0:60 from=3.6-1i to=4.6 | modeinfo | pick m re q_factor |
        awk '$2 >= 3.69599136 && $2 <= 4.48798950 && $3 >= 20' >picked
    same "$(awk '{ printf "%d %.9f\n", $1, $2 }' all)" "$(awk '{ printf "%d %.9f\n", $1, $2 }' picked)"
    (($(wc -l <all) > 5))
}

@test "a stored stream's own column is not taken for a newer operand" {
    solve m=1 k=3 eps_c=4 | pick re >want
    singularities m=1 k=3 eps_c=4 | sed '1s/$/,alpha,modes,a1/; 2,$s/$/,0.2,few,1/' | contours | apm 2>message | polish 2>/dev/null | pick re | cmp - want
    grep -q 'carried along' message
}

@test "the taper, the trench and the tube" {
    for name in taper trench antiresonant; do "$ROOT/examples/$name.sh"; done
    same "$(pick a2 <taper.csv | uniq -c | awk '{ print $1 }' | uniq -c | xargs)" "116 3"
    pick loss_db_per_m <trench.csv | sort -c -gr
    pick loss_db_per_m <trench.csv | awk 'NR == 1 { first = $1 } END { exit !(first > 1 && $1 > 0 && $1 < 1e-9) }'
    # The wall is a quarter wave, three times over, at 4 t sqrt(n^2 - 1)/3 = 0.98 um.
    near "$(pick loss_db_per_m wavelength <antiresonant.csv | sort -g | awk 'NR == 1 { print $2 }')" 0.95 0.06
}

@test "a steeply graded core's area is that of its own field, by Simpson's rule" {
    solve a=200nm n_c=2.74506 n_b=1 alpha=2 m=0 wavelength=717nm | modeinfo --label TM0_1 >mode.csv
    area=$(fields --points 20001 --extent 2um <mode.csv | pick x er_re er_im ez_re ez_im |
        awk '{ e = $2^2 + $3^2 + $4^2 + $5^2; w = $1 * (NR % 2 ? 2 : 4); square += w * e; fourth += w * e^2 }
            END { printf "%.12g", 2 * atan2(0, -1) * 1e-4 / 3 * square^2 / fourth }')
    near "$(pick area_eff <mode.csv)" "$area" 1e-6
}
