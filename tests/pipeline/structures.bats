#!/usr/bin/env bats
# Slabs, spheres, walls and dispersive media. Expected values are closed forms.
# shellcheck disable=SC2094 # overlap and cmp only read the file that they are given twice
load helpers

calc() { python3 -c "from cmath import *; print(complex($1).${2:-real})"; }

@test "known answers" {
    "$BATS_TEST_DIRNAME/known.py" slab sphere cylinder
    "$BATS_TEST_DIRNAME/known.py" --derivative-free slab sphere cylinder
}

@test "a case for each polarisation, and a slab is the same upside down" {
    solve slab-beta d1=220nm material1=silicon material_s=silica wavelength=1550nm | modeinfo --strict >up.csv
    solve slab-beta d1=220nm material1=silicon material_b=silica eps_s=1 wavelength=1550nm | modeinfo >down.csv
    same "$(pick pol label <up.csv | xargs)" "TE TE0 TM TM0"
    for column in re group_index dispersion_ps_nm_km core_fraction mfd; do
        near "$(pick $column <up.csv | tail -1)" "$(pick $column <down.csv | tail -1)" 1e-8
    done
}

# A symmetric slab's TE0 has w = u tan u, and a share (w + sin²u)/(1 + w) of its power inside.
@test "a slab's index, power, group index and cutoff" {
    read -r re fraction group < <(solve slab-beta pol=TE d1=2 k=1 eps1="$(calc '1+1/cos(1)**2')" | modeinfo --label TE0 | pick re core_fraction group_index)
    near "$re" "$(calc '1+tan(1)**2')" 1e-14
    near "$fraction" "$(calc '(tan(1)+sin(1)**2)/(1+tan(1))')" 1e-7
    near "$group" "$(calc "(1+$fraction/cos(1)**2)/sqrt($re)")" 1e-7
    near "$(solve slab-beta pol=TE d1=1 eps1=4 eps_s=2 k=5 | modeinfo --label TE1 --columns cutoff_wavelength | pick cutoff_wavelength)" \
        "$(calc '2*pi*sqrt(2)/(pi+atan(sqrt(1/2)))')" 1e-12
}

@test "a bare interface, even of a good conductor" {
    for eps in -18+1j 1+1e10j; do
        read -r re im < <(solve slab-beta k=1 eps_s=$eps cut=proper around=1 within=0.5 pol=TM | pick re im)
        near "$re" "$(calc "($eps)/($eps+1)")" 1e-14
        near "$im" "$(calc "-1/($eps+1)" imag)" 1e-9
    done
}

@test "the plasmons of a thick film are two, and thick films do not overflow" {
    solve slab-beta pol=TM k=1 d1=6 eps1=-20 | pick re order >got
    same "$(cut -d' ' -f2 got | xargs)" "1 1"
    near "$(awk '{ gap = last - $1; last = $1 } END { print gap }' got)" \
        "$(calc '8*exp(-6*sqrt(400/19))/(19-19/400)')" 1e-2
    same "$(solve slab-beta pol=TM k=1 d1=1e4 eps1=-20 eps_s=1.01 | grep -c root)" 2
}

# The loss through a barrier falls as exp(−2γd), here far below rounding.
@test "leakage into a silicon substrate" {
    solve slab-beta pol=TE d1=3,4um n1=1.444 d2=220nm n2=3.476 n_s=3.476 wavelength=1550nm modes=1 near=2.8 | modeinfo >got.csv
    same "$(pick label <got.csv | xargs)" "TE0 TE0"
    near "$(pick im <got.csv | xargs | awk '{ print $2 / $1 }')" \
        "$(calc "exp(-2*sqrt($(pick re <got.csv | head -1)-(1.444*2*pi/1.55)**2))")" 1e-5
}

@test "a slab's fields carry unit power, and its modes are orthogonal" {
    solve slab-beta d1=1 eps1=4 d2=0.3 eps2=3 eps_s=2 k=5 >modes.csv
    near "$(modeinfo --label TE1 <modes.csv | fields --points 4001 --extent 8 | pick x sz | awk 'NR > 1 { s += $2 * ($1 - x) } { x = $1 } END { print s }')" 1 1e-5
    overlap modes.csv --strict <modes.csv | pick label other_label coupling |
        awk '$1 == $2 ? ($3 - 1) ^ 2 > 1e-20 : $3 > 1e-12 { exit 1 } END { if (NR != 36) exit 1 }'
    # A thin film's mode is exp(−γ|x|), which meets itself at a distance d by (1 + γd)² exp(−2γd). Here γ = 1.
    solve slab-beta pol=TE k=1 d1=1e-6 eps1=2000001 >thin.csv
    near "$(overlap thin.csv --offset -1 <thin.csv | pick coupling)" "$(calc '4*exp(-2)')" 1e-5
    fails 2 "no --grid" "fields --grid 5 <modes.csv"
}

@test "pipes, lines and cavities with perfect walls" {
    solve a=10mm eps_c=1 eps_b=pec wavelength=20mm | modeinfo --columns label,cutoff_wavelength | pick label cutoff_wavelength >got
    same "$(cut -d' ' -f1 got | xargs)" "TM0_1 TE1_1 TE2_1"
    near "$(sed -n 's/TE1_1 //p' got)" "$(calc '2e4*pi/1.841183781340659')" 1e-12
    near "$(solve sphere-k l=1 pol=TM eps_c=1 eps_b=pec from=1-i to=4+i | pick re)" 2.743707269992269 1e-14
    # Outside a conducting ball the dipole rings at ka = (√3 − i)/2.
    near "$(solve sphere-k l=1 pol=TM eps_c=pec from=0-2i to=3 | pick re)" "$(calc 'sqrt(3)/2')" 1e-14
}

# Fröhlich: a small particle rings where ε = −2.
@test "a dispersive particle, and a region that holds its medium's pole" {
    near "$(solve sphere-k l=1 pol=TM a=1e-5 eps_c='1-3/k^2' from=0.5-0.5i to=2+0.5i | pick re)" 1 1e-9
    run -3 --separate-stderr solve sphere-k l=1 pol=TE eps_c='2+10/(9-k^2-0.1i*k)' from=1-2i to=5+0.1i
    same "$(pick kind detail <<<"$output" | grep -v '^root')" "unresolved a medium has a pole here that endless roots gather round"
    same "$(pick re <<<"$output" | head -2 | xargs printf '%.9f ')" \
        "$(solve sphere-k l=1 pol=TE eps_c='2+10/(9-k^2-0.1i*k)' from=1-2i to=2.6+0.1i | pick re | xargs printf '%.9f ')"
    fails 3 "endless roots" "singularities slab-k pol=TE d1=0.3um material1=silica from=0.5-0.1i to=1 | apm"
}

# In the static limit (ε + 2)(2ε + 1) = (ε − 1)²/4.
@test "a shell's permittivity near zero is no root" {
    same "$(solve sphere-eps l=1 pol=TM k=0.01 a1=0.5 eps1=1 a2=1 layer=2 from=-5-i to=1+i | pick re | xargs printf '%.3f ')" "-2.784 -0.359 "
}

@test "operands that do not fit are refused" {
    printf 'DATA:\n  - type: tabulated n\n    data: |\n      1 1.5\n      2 1.4\n' >table.yml
    while IFS='|' read -r message operands; do fails 2 "$message" "singularities $operands"; done <<'CASES'
takes no operand m|slab-beta k=1 m=1
takes no operand beta|sphere-k l=1 eps_c=2 beta=1
l must be at least 1|sphere-k l=0 eps_c=2 from=1 to=2
it must be TE or TM|slab-beta k=1 pol=s
no such layer|slab-eps k=1 from=1 to=2
eps1 is the unknown|slab-eps k=1 d1=1 eps1=2 from=1 to=2
only the first and the last|k=1 a1=1 eps1=2 a2=2 eps2=pec
no layer between|slab-beta k=1 eps_b=pec
cannot be continued|sphere-k l=1 a=1um material_c=table.yml from=1 to=2
only if beta is 0|slab-k beta=1 eps_b=2+k from=1 to=2
needs a region|sphere-eps l=1 k=1
CASES
}

@test "the examples" {
    "$ROOT/examples/silicon-slab.sh"
    same "$(pick d1 label <silicon-slab.csv | sed -n 's/^0.22 //p' | xargs)" "TE0 TM0"
    "$ROOT/examples/gold-film.sh"
    same "$(pick label <gold-film.csv | sort | uniq -c | xargs)" "96 TM0 96 TM1"
    "$ROOT/examples/microsphere.sh"
    pick label q_factor <microsphere.csv | awk '$1 == "TE109_1" && $2 > 1e15 { found = 1 } END { exit !found }'
}

@test "waves that cross a film without reflection are found on whichever cut they lie" {
    for cuts in -180,-270 -270,-180 -180,-90 -90,-180 -90,-270; do # the film is 4 half waves thick
        near "$(solve slab-beta pol=TE k=4 d1=1 eps1=9 eps_b=2 from=-30-1i to=31+1i "cut=${cuts%,*}" "cut_s=${cuts#*,}" | pick re)" \
            "$(calc '144-(4*pi)**2')" 1e-12
    done
}

@test "a root on both sides of a cut is reported once" { # beta^2 = k^2 eps_s eps_b / (eps_s + eps_b)
    solve slab-beta pol=TM k=2 eps_s=-2 eps_b=4 cut=proper from=-30-1i to=30+1i >"$BATS_TEST_TMPDIR/roots"
    same "$(pick kind <"$BATS_TEST_TMPDIR/roots")" root
    near "$(pick re <"$BATS_TEST_TMPDIR/roots")" -16 1e-12
    near "$(pick theta <"$BATS_TEST_TMPDIR/roots")" "$(calc pi)" 1e-12
}

@test "a root of another sheet is not taken for one of this" { # no mode is denser than the densest film
    same "$(solve slab-beta pol=TM k=0.61242707832184551 cut=-180 eps_s=3.394728702689346 d1=0.011242563501323546 \
        eps1=9.2481399884668622 eps_b=3.5666983143084008 from=-310582.87465391925-16864.916419164241i \
        to=602770.17570518877+6989.9351853346134i | pick kind)" ""
}

@test "two plasmons that rounding all but merges are both there" {
    solve slab-beta pol=TM k=4.9290836015921604 d1=0.7221658618075335 eps1=-63.094810854892152 \
        eps_b=2.1318608598439512+0.011636675044348311i | pick order | awk '{ n += $1 } END { exit n != 2 }'
}

@test "a slab's root that two rounds of a widening search both find is written once" {
    solve slab-beta pol=TE n_s=1.45 n_b=1.5 d1=2um n1=1.44 d2=8um n2=1.46 d3=3um n3=1.44 wavelength=1550nm \
        modes=5 near=1.44 >roots.csv
    same "$(pick neff_re <roots.csv | sort -u | wc -l)" 5
    same "$(pick neff_re neff_im <roots.csv | tail -n 1 | xargs printf '%.6f %.6f')" "1.420449 0.005539"
}

@test "an estimate that strays to where the relation is rounding is no root" {
    # A guided mode has n_s < n_eff < the largest n, so beta^2 is from 23.9 to 43.2.
    singularities slab-beta pol=TM d1=730nm d2=1240nm d3=1150nm n_s=1.444 n_b=1.444 n1=1.59484 n2=1.27979 n3=1.94032 \
        wavelength=1856nm | contours | apm | pick kind re >got
    same "$(awk '$1 == "root" { print ($2 > 23.9 && $2 < 43.2) }' got | xargs)" "1 1 1"
}

window=(wavelength_from=1.5um wavelength_to=1.58um q_min=1e6)

@test "a resonance behind a thick barrier keeps the digits of its Q" {
    # From mpmath, at 250 digits.
    for pair in 33:1.087685e39 36:9.46059e37 40:6.84634e35; do
        near "$(winding sphere-k a1=30um n1=2 "a2=${pair%:*}um" n2=1.4 n_b=1.33 l=232 pol=TE "${window[@]}" --label TE232_1 |
            pick q_factor)" "${pair#*:}" 2e-6
    done
}

@test "a layer of the background changes no tiny imaginary part, and no label" {
    while read -r function operands; do
        read -ra words <<<"$operands"
        winding "$function" a=30um "${words[@]}" | pick label im >bare
        winding "$function" a1=30um a2=44um n2=1 "${words[@]/_c=/1=}" | pick label im >coated
        same "$(cut -d' ' -f1 coated)" "$(cut -d' ' -f1 bare)"
        paste bare coated | awk '{ if (($(NF / 2) / $NF - 1) ^ 2 > 1e-12 || $NF ^ 2 > 1e-36) exit 1 } END { if (!NR) exit 1 }'
    done <<EOF
sphere-k l=168 n_c=1.45 ${window[*]}
sphere-k l=168 n_c=1.45+1e-24i ${window[*]}
sphere-k l=168 material_c=silica ${window[*]}
fiber-k m=168 n_c=1.45 ${window[*]}
fiber-k m=168 beta=0.5 n_c=1.45 ${window[*]}
sphere-eps l=168 wavelength=1.54um from=2-1i to=2.2+1i
fiber-mu m=168 n_c=1.45 wavelength=1.54um from=0.95-1i to=1.05+1i
EOF
}

@test "a bare interface that binds no wave says why" {
    fails 0 "a bare interface binds" "singularities slab-beta material_s=silver wavelength=300nm"
}

@test "a Bragg cavity's Q grows by the mirrors' contrast with each pair of films, far past rounding" {
    for pairs in 30 31; do
        films=$(for ((i = 1; i <= 4 * pairs + 1; i++)); do
            n=$((i % 2 ? 3 : 1))
            echo "n$i=$n d$i=$((i == 2 * pairs + 1 ? 2 : 1))/4/$n"
        done | xargs)
        # shellcheck disable=SC2086
        solve slab-k pol=TE $films around=2*pi within=0.01 | pick im
    done | xargs | awk '{ exit !(($1 / $2 / 9 - 1) ^ 2 < 1e-12 && $2 < 0) }'
}
