#!/usr/bin/env bats
# Fibers that are not concentric, through the programs.
load helpers

SIX='rings=1 pitch=6.75um hole_diameter=5um n_b=1.45 wavelength=1.45um'
PAIR='cores=2 a=4.1um n_c=1.4504 n_b=1.4447 wavelength=1550nm'

# holey OPERANDS: the roots, from operands in one word or several
# shellcheck disable=SC2048,SC2086
holey() { solve holey-beta $*; }

# agree FILE FILE TOLERANCE COLUMN...: both have the same rows in these columns, in order of their roots
agree() {
    paste <(pick re "${@:4}" <"$1" | sort -g | xargs -n1) <(pick re "${@:4}" <"$2" | sort -g | xargs -n1) |
        awk -v t="$3" '$1 != $2 && !($2 + 0 != 0 && ($1 / $2 - 1) ^ 2 <= t ^ 2) { print; wrong = 1 } END { exit wrong || !NR }'
}

@test "known answers" {
    plain_build_only
    "$BATS_TEST_DIRNAME/known.py" holey
}

@test "the six-hole fiber, with and without OpenBLAS and for any -j" {
    holey "$SIX modes=2 near=1.445" >six.csv
    read -r re im order symmetry < <(pick neff_re neff_im order symmetry <six.csv)
    near "$re" 1.44539523214929 5e-15
    near "$im" 3.194525e-8 2e-7
    same "$order $symmetry" "2 E1"
    WINDING_BLAS=none holey "$SIX modes=2 near=1.445" >plain.csv
    agree six.csv plain.csv 1e-8 neff_im
    # shellcheck disable=SC2086
    singularities holey-beta $SIX neff_from=1.437 neff_to=1.449+1e-5i >start.csv
    cmp <(apm <start.csv | polish) <(apm -j 3 <start.csv | polish -j 3)
    same "$(apm <start.csv | polish | modeinfo --columns label | pick label symmetry | xargs)" \
        "HE1_1 E1 TE0_1 A2 HE2_1 E2 TM0_1 A1"
}

@test "one circle off the origin has the quantities of the round fiber" {
    printf 'x,y,a,material\n3um,-2um,2um,germania-silica:0.15\n' >one.csv
    holey circles=one.csv material_b=silica wavelength=1um | modeinfo >holey.csv
    solve a=2um material_c=germania-silica:0.15 material_b=silica wavelength=1um | modeinfo >round.csv
    agree holey.csv round.csv 1e-6 label lp_label group_index core_fraction area_eff
    agree holey.csv round.csv 1e-5 dispersion_ps_nm_km
}

@test "a formula in a cell follows the background's dispersion, and its constants are swept" {
    printf 'x,y,a,n\n0,0,size+500nm,n_b+step\n' >one.csv
    holey circles=one.csv size=3,3.5um step=0.005 material_b=silica wavelength=1550nm | modeinfo >holey.csv
    solve a=3.5,4um n_c=n_b+0.005 material_b=silica wavelength=1550nm | modeinfo >round.csv
    same "$(pick size unit <holey.csv | xargs)" "3 um 3.5 um"
    agree holey.csv round.csv 1e-5 group_index dispersion_ps_nm_km
}

@test "a loss far below rounding keeps six digits" {
    for outer in 9 15; do
        printf 'x,y,a,n\n0,0,%s,1.42\n0,0,4,1.45\n' "$outer" >trench.csv
        holey circles=trench.csv n_b=1.45 wavelength=1.55 neff_from=1.44 neff_to=1.449+1e-5i use_symmetry=0 >holey.csv
        want=$(solve m=1 a1=4 n1=1.45 a2=$outer n2=1.42 n_b=1.45 wavelength=1.55 modes=1 near=1.445 | pick neff_im)
        near "$(pick neff_im <holey.csv | sed -n 1p)" "$want" 1e-6
    done
    awk -v x="$want" 'BEGIN { exit !(x < 1e-12) }'
}

@test "the group index and dispersion of a leaky mode are those of its effective index" {
    plain_build_only
    holey rings=1 pitch=3um hole_diameter=2um material_b=silica wavelength=0.998:0.002:1.002um modes=2 near=1.438 |
        modeinfo --columns group_index,dispersion_ps_nm_km >sweep.csv
    read -r group dispersion < <(pick neff_re <sweep.csv | xargs |
        awk '{ printf "%.12g %.12g\n", $2 - ($3 - $1) / 0.004, -($1 - 2 * $2 + $3) / 4e-6 * 1e12 / 299792458 }')
    near "$(pick group_index <sweep.csv | sed -n 2p)" "$group" 1e-7
    near "$(pick dispersion_ps_nm_km <sweep.csv | sed -n 2p)" "$dispersion" 1e-3
}

@test "distant cores share a round fiber's power, and take its light" {
    solve a=4.1um n_c=1.4504 n_b=1.4447 wavelength=1550nm | modeinfo >round.csv
    holey "$PAIR pitch=60um" | modeinfo >pair.csv
    same "$(pick label <pair.csv | xargs)" "HE1_1 HE1_1 HE1_1 HE1_1"
    read -r left right < <(pick core_fractions <pair.csv | sed -n 1p)
    half=$(pick core_fraction <round.csv | awk '{ printf "%.9f", $1 / 2 }')
    near "$left" "$half" 1e-5
    near "$right" "$half" 1e-5
    near "$(overlap pair.csv --offset 30um <round.csv | pick coupling_x | awk '{ sum += $1 } END { printf "%.9f", sum }')" 1 1e-5
}

@test "a degenerate pair couples as the round fiber does, either way" {
    holey cores=1 a=4um n_c=1.45 n_b=1.444 wavelength=1um >holey.csv
    solve a=4um n_c=1.45 n_b=1.444 wavelength=1um >round.csv
    solve a=3um n_c=1.45 n_b=1.444 wavelength=1.0um m=1 >other.csv
    overlap other.csv --offset 1um <round.csv >want.csv
    overlap other.csv --offset 1um <holey.csv >got.csv
    agree want.csv got.csv 1e-5 coupling
    same "$(overlap holey.csv --offset 1um <other.csv | pick other_label coupling | sort | awk '{ printf "%s %.5f\n", $1, $2 }')" \
        "$(overlap round.csv --offset 1um <other.csv | pick other_label coupling | sort | awk '{ printf "%s %.5f\n", $1, $2 }')"
}

@test "a sector of a symmetric fiber stands for the whole in a coupling" {
    plain_build_only
    solve a=3um n_c=1.456 n_b=1.45 wavelength=1.45um >other.csv
    holey "$SIX modes=2 near=1.445" | overlap other.csv --offset 2um 2>/dev/null >sector.csv
    holey "$SIX modes=2 near=1.445" | fields --polarisation x --grid 121 --extent 9um | pick hx_re hy_re ex_re ey_re >six
    printf 'x,y,a,n\n2,0,3,1.456\n' >shifted.csv
    holey circles=shifted.csv n_b=1.45 wavelength=1.45um | fields --polarisation x --grid 121 --extent 9um | pick hx_re hy_re ex_re ey_re >one
    near "$(pick coupling_x <sector.csv)" \
        "$(paste six one | awk '{ p += $3 * $6 - $4 * $5; q += $7 * $2 - $8 * $1 } END { print p * q * (0.15 ^ 2 / 2) ^ 2 }')" 1e-3
}

@test "a lattice's core is its vacancy, whatever lies in it or is marked" {
    plain_build_only
    python3 -c 'for i in range(6): print(f"3*cos({i}*pi/3),3*sin({i}*pi/3),1,1")' | sed '1i x,y,a,n' >six.csv
    want=$(holey rings=1 pitch=3 hole_diameter=2 n_b=1.45 wavelength=1 modes=2 near=1.438 | modeinfo | pick core_fraction)
    echo 0,0,0.3,1.4500001 >>six.csv
    for symmetry in 0 1; do
        holey circles=six.csv n_b=1.45 wavelength=1 modes=1 near=1.438 use_symmetry=$symmetry tolerance=1e-8 >root.csv
        [ $symmetry = 0 ] || near "$(modeinfo <root.csv | pick core_fraction)" "$want" 1e-5
        same "$(pick order <root.csv)" 2
    done
    same "$(holey rings=2 pitch=8 hole_diameter=3.2 n_h=1.48 n_b=1.45 wavelength=1 modes=2 near=1.449 | modeinfo --columns label | pick label)" HE1_1
}

@test "a metal wire beside a core: every guided mode, with its dispersion" {
    printf 'x,y,a,n,material\n0,0,4.1,1.4504,\n7,0,1,,gold\n' >wire.csv
    holey circles=wire.csv n_b=1.4447 wavelength=1550nm >guided.csv
    holey circles=wire.csv n_b=1.4447 wavelength=1550nm neff_from=1.4448 neff_to=1.6+0.02i >window.csv
    agree guided.csv window.csv 1e-9 im
    modeinfo --strict --columns dispersion_ps_nm_km <guided.csv >/dev/null
}

@test "a core with neighbours all round converges without its symmetry" {
    printf 'x,y,a,eps\n0,0,1,1.26\n2.84,-2.24,0.93,1.26\n-2.84,2.24,0.93,1.26\n' >three.csv
    holey circles=three.csv k=4.267 eps_b=1 >with.csv
    holey circles=three.csv k=4.267 eps_b=1 use_symmetry=0 >without.csv
    agree with.csv without.csv 3e-13 im
}

@test "track follows a pair as one curve, and --where solves between the cases" {
    holey cores=3 pitch=10:2:14um a=4.1um n_c=1.4504 n_b=1.4447 wavelength=1550nm >sweep.csv
    same "$(track <sweep.csv | pick curve symmetry | sort -u | wc -l)" 4
    holey "$PAIR pitch=11um" | pick neff_re | sed -n 1p >index
    holey "$PAIR pitch=10,12,14um" | track --where "neff_re=$(cat index)" | pick pitch symmetry >found
    near "$(sed -n 's/ B1//p' found)" 11 1e-8
}

@test "a guess, or a row that has lost its class, finds its own" {
    printf 're,im\n39.228,0\n' >guess.csv
    # shellcheck disable=SC2086
    near "$(polish holey-beta $SIX cut=leaky <guess.csv | pick neff_re)" 1.44539523214929 1e-14
    holey "$PAIR pitch=12um" | sed '2,$s/,[AB][12],/,,/' | modeinfo --columns symmetry | pick symmetry >classes
    same "$(xargs <classes)" "B1 B2 A2 A1"
}

@test "bad circles are refused with their place" {
    refused() {
        printf '%b' "$2" >c.csv
        fails 2 "$1" "singularities holey-beta circles=c.csv n_b=1.45 wavelength=1um ${3:-}"
    }
    refused "lines 2 and 4: the circles cross, by 0.5" 'x,y,a,n\n0,0,1,1\n9,9,1,1\n1.5,0,1,1\n'
    refused "lines 2 and 3: it is the same circle twice" 'x,y,a,n\n0,0,1,1\n0,0,1,1.2\n'
    refused "line 2, column 3 (a=-1): it must be positive" 'x,y,a,n\n0,0,-1,1\n'
    refused "line 2: a circle needs one of n, eps and material" 'x,y,a,n,eps\n0,0,1,1,1\n'
    refused "the header needs the columns x and y" 'x,a,n\n0,1,1\n'
    refused "'gap' has no value" 'x,y,a,n\ngap,0,1,1\n'
    refused "'radius' cannot name a" 'x,y,a,n\n0,0,radius,1\n' radius=1
    refused "no cell of the file of circles uses it" 'x,y,a,n\n0,0,1,1\n' pitch=1um
    refused "may not be micrometres" 'x,y,a,n\n0,0,2500,1\n'
    refused "take the unit out of the column's name" 'x (nm),y,a,n\ng,0,1,1\n' g=1
    fails 2 "the tubes cross" "singularities holey-beta tubes=8 core_diameter=30 tube_diameter=20 wall=1 n_b=1.45 k=4"
    fails 2 "rings has no use for it" "singularities holey-beta $SIX n_c=1.5"
    fails 2 "needs its circles" "singularities holey-beta k=1"
}

@test "limits are refused at once" {
    fails 2 "past the limit of 1000" "singularities holey-beta rings=18 pitch=2 hole_diameter=1 n_b=1.45 k=4"
    fails 2 "past the limit of 2000" "singularities holey-beta rings=17 pitch=2 hole_diameter=1 n_b=1.45 k=4 modes=2 near=1.43"
    fails 2 "in its background of vacuum, past the limit of 600" "singularities holey-beta cores=7 pitch=40 a=4.1 n_c=1.45 k=4"
    fails 3 "cap on work" "singularities holey-beta $PAIR pitch=12um | apm --budget 50"
}

@test "hints at a flat window, mixed units and a spoilt symmetry" {
    fails 0 "the window has no height" "singularities holey-beta $SIX neff_from=1.44 neff_to=1.449"
    fails 0 "give every length its unit" "singularities holey-beta rings=1 pitch=2.3 hole_diameter=1 n_b=1.444 wavelength=1550"
    printf 'x,y,a,n\n1,0,0.3,1\n-0.5,0.866,0.3,1\n-0.5,-0.866,0.3,1\n' >rounded.csv
    fails 0 "nearly symmetric" "singularities holey-beta circles=rounded.csv n_b=1.45 k=4"
}

@test "a missing file of circles is named, and not the constants that it would have used" {
    fails 2 "circles=gone.csv: No such file" "singularities holey-beta gap=1um circles=gone.csv n_b=1.45 wavelength=1um"
}

@test "modeplot draws a structure before it is solved" {
    # shellcheck disable=SC2086
    singularities holey-beta $PAIR pitch=12um | modeplot structure -o pair.svg
    grep -q 'n = 1.4504' pair.svg
    singularities slab-beta d1=220nm n1=3.476 n_s=1.444 wavelength=1550nm pol=TE | modeplot structure -o slab.svg
    grep -q 'refractive index' slab.svg
    fails 2 "has a structure to draw" "singularities z from=0 to=1 | modeplot structure -o z.svg"
}

@test "a plugin's matrix" {
    ln -s "$BUILD/examples/matrix.so" .
    near "$(singularities ./matrix.so k=12 from=120 to=150 | apm ./matrix.so | polish ./matrix.so | pick re)" \
        "$(awk 'BEGIN { printf "%.15g", 144 - (242 * sin(atan2(0, -1) / 242)) ^ 2 }')" 1e-12
}

@test "the examples: a zero of dispersion, a coupling length, and a least loss" {
    plain_build_only
    "$ROOT/examples/coupler.sh"
    # By coupled-mode theory the length grows as sqrt(d) exp(wd/a), and this core has w/a = 0.351 per micrometre.
    pick coupling_length_mm <coupler.csv | tail -n 2 | xargs | awk '{ print log($2 / $1 * sqrt(23 / 24)) }' >rate
    near "$(cat rate)" 0.351 0.01
    "$ROOT/examples/pcf.sh" 0.3
    same "$(pick dispersion_ps_nm_km <pcf.csv | awk '{ print ($1 > 0) }' | xargs)" "0 1 1 1"
    "$ROOT/examples/tubes.sh" 0.4
    pick loss_db_per_m <tubes.csv | xargs | awk '{ exit !(NF == 3 && $2 > 0 && $2 < $1 && $2 < $3) }'
}

@test "a tiny loss, which comes from the fields, is in proportion to a larger one, which does not" {
    plain_build_only
    for exponent in 13 7; do
        printf 'x,y,a,eps\n-4.3514420560040623,-7.95618234628924,1,%s\n-10.88804016283545,-9.9181424957048669,1,%s\n' \
            1.0262409941705812+1.7841172777148516e-${exponent}i{,} >cores.csv
        holey circles=cores.csv k=23.610083755773015 eps_b=1.0143498450995165 use_symmetry=0 from=565.7-0.001i to=565.703+0.001i |
            pick im >"loss$exponent"
    done
    paste loss13 loss7 | awk '{ wrong += (1e6 * $1 / $2 - 1) ^ 2 > 5e-7 ^ 2 } END { exit wrong || !NR }'
}

# The losses are k Im(eps) times the integral of |E|^2 over the absorber, over twice the power, with the field
# of the core alone, by SciPy.
@test "a faint absorber far from the core gives a loss of six digits" {
    for place in "12 3.24256274e-17 2.89044174e-17" "14 1.14147508e-19 1.01933425e-19" "26 3.23483560e-34 2.90163478e-34"; do
        read -r x along across <<<"$place"
        printf 'x,y,a,n\n0,0,2,1.5\n%s,0,4,1.444+1e-7i\n' "$x" >absorber.csv
        holey circles=absorber.csv n_b=1.444 wavelength=1.55 modes=2 | pick neff_im | sort -g >losses
        near "$(tail -n 1 losses)" "$along" 1e-6
        near "$(head -n 1 losses)" "$across" 1e-6
    done
}
