#!/usr/bin/env bats
# shellcheck disable=SC2094 # a stream is often read twice in one pipeline
# track with formulas and a second sweep; overlap with beams, tilts and lists. The expected values are from mpmath.
load helpers

smf=(a=4.1um n_c=1.4504 n_b=1.4447 wavelength=1550nm)

@test "a nanofiber's third harmonic is matched at one diameter, whatever the two sweeps' steps" {
    for steps in 700:20:840nm 750:7:790nm 762,770nm 600,800nm; do
        winding m=1 diameter=$steps material_c=silica wavelength=1550nm/3 >third.csv
        winding m=1 diameter=700:20:840nm material_c=silica wavelength=1550nm |
            track --against third.csv --where neff_re=other_neff_re >match.csv
        same "$(pick label other_label <match.csv)" "HE1_1 HE1_2"
        near "$(pick diameter <match.csv)" 0.7664766148368485 1e-13
        near "$(pick other_diameter <match.csv)" 0.7664766148368485 1e-13
    done
}

@test "a grating's resonances satisfy its equation in direct runs" {
    fiber=(m=1 a1=4.1um n1=1.4504 a2=62.5um n2=1.4447 modes=12)
    winding "${fiber[@]}" wavelength=1.2:0.05:1.7um >all.csv
    modeinfo --label HE11 <all.csv | track --against all.csv --where '(neff_re-other_neff_re)*500um=wavelength' >found.csv
    same "$(pick other_label <found.csv | xargs)" "HE1_2 EH1_1 HE1_3 EH1_2 HE1_4 EH1_3"
    while read -r wavelength label; do
        near "$(winding "${fiber[@]}" wavelength="${wavelength}um" --label "HE11,$label" | pick neff_re | xargs |
            awk '{ printf "%.15g", ($1 - $2) * 500 }')" "$wavelength" 1e-11
    done < <(pick wavelength other_label <found.csv)
}

@test "formulas find a cutoff, against the background or a finite cladding" {
    cutoff=1.376097984547 # 2π a NA over the first zero of J0
    for equation in neff_re=n_b 'sqrt(eps_b)=neff_re' 'neff_re^2-eps_b=0*k'; do
        near "$(winding "${smf[@]:0:3}" wavelength=1.2:0.1:1.5um | track --where "$equation" | pick label wavelength |
            sed -n 's/^TE0_1 //p')" $cutoff 1e-6
    done
    near "$(winding a1=4.1um n1=1.4504 a2=500um n2=1.4447 m=0 modes=2 wavelength=1.35,1.38um --family TE |
        track --where neff_re=n2 | pick wavelength)" $cutoff 1e-4
    near "$(winding "${smf[@]:0:3}" m=1 wavelength=1.5:0.1:1.7um | track --where 'wavelength=4.65um/3' | pick wavelength)" 1.55 1e-15
}

@test "an operand that the stream holds as a formula has its value in an equation, a table and a plot" {
    winding m=1 diameter=760nm material_c=silica wavelength=L L=1.4:0.1:1.7um --label HE11 >first.csv
    for equation in wavelength=1550nm 1550nm=wavelength wavelength=1500+50nm; do
        near "$(track --where $equation <first.csv | pick L)" 1.55 1e-14
    done
    near "$(winding a=4.1um 'n_c=1.45+0.003*(1um/wavelength)^2' n_b=1.444 wavelength=1.2:0.1:1.7um --label HE11 |
        track --where n_c=1.4515 | modetable | awk 'NR == 2 { print $1 }')" 1.414214 1e-9
    same "$(modetable wavelength <first.csv | xargs)" "wavelength 1.4 1.5 1.6 1.7"
    modeplot dispersion --x wavelength -o first.png <first.csv
    winding m=1 diameter=760nm material_c=silica wavelength=L/3 L=1.4:0.1:1.7um >third.csv
    near "$(track --against third.csv --where neff_re=other_neff_re <first.csv | pick L other_wavelength | awk '{ print $1 / $2 }')" 3 1e-9
}

@test "columns on request are solved at a crossing, along an operand or the bend's radius" {
    asked=(--kerr 2.6e-20 --bend 15mm --columns 'fractions,beta3_ps3_km')
    winding "${smf[@]:0:3}" m=1 wavelength=1.4,1.7um "${asked[@]}" | track --where wavelength=1.55um >found.csv
    winding "${smf[@]}" "${asked[@]}" >direct.csv
    for column in gamma_per_w_km bend_loss_db_per_m fraction_b beta3_ps3_km; do
        near "$(pick $column <found.csv)" "$(pick $column <direct.csv)" 1e-7
    done
    near "$(winding "${smf[@]}" --bend 10,30mm | track --where "bend_loss_db_per_m=$(pick bend_loss_db_per_m <direct.csv)" |
        pick bend_radius)" 15000 1e-12
}

@test "a faulty equation or second sweep is refused" {
    winding "${smf[@]:0:3}" m=1 wavelength=1.4,1.7um >sweep.csv
    winding "${smf[@]}" >one.csv
    fails 2 "--against FILE adds" "track --where neff_re=other_neff_re <sweep.csv"
    fails 2 "sweep.csv has no column 'nef_re'" "track --against sweep.csv --where neff_re=other_nef_re <sweep.csv"
    fails 2 "but one.csv is not" "track --against one.csv --where neff_re=other_neff_re <sweep.csv"
    fails 2 "needs --where" "track --against sweep.csv <sweep.csv"
    fails 2 "label holds text" "track --where 2*label=1 <sweep.csv"
    fails 2 "neither side names a column" "track --where 1=2 <sweep.csv"
}

@test "a beam and a tilted splice have the scalar overlaps, in a fiber and in one circle" {
    winding "${smf[@]}" >smf.csv
    winding holey-beta cores=1 "${smf[@]}" >circle.csv
    for file in smf.csv circle.csv; do
        overlap --gaussian 10um --offset 0,2um --tilt 0,2 <$file | pick offset tilt coupling >found
        near "$(sed -n 's/^0 0 //p' found)" 0.9934433 1e-4
        near "$(sed -n 's/^2 0 //p' found)" 0.8440885 2e-4
        near "$(sed -n 's/^0 2 //p' found)" 0.8791816 2e-4
        near "$(overlap smf.csv --tilt 2 <$file | pick coupling)" 0.7748294 5e-4
    done
}

# The integrals are about the axis of whichever guide has more modes, so the two sides here use different axes.
@test "a splice into many modes gives what each of them alone does" {
    winding a=3um n_c=1.47+1e-5i n_b=1.45 wavelength=976nm --label HE11,TE01 >thin.csv
    winding a=9um na=0.22 n_b=1.45 wavelength=976nm >wide.csv
    for label in HE1_2 TM0_2 EH2_1; do
        modeinfo --label $label <wide.csv >one.csv
        paste <(overlap wide.csv --offset=-4,20um --tilt 0,3 <thin.csv 2>/dev/null | pick other_label coupling_x coupling_y | grep $label) \
            <(overlap one.csv --offset=-4,20um --tilt 0,3 <thin.csv 2>/dev/null | pick coupling_x coupling_y) |
            awk 'NF != 5 || ($2 - $4) ^ 2 + ($3 - $5) ^ 2 > 1e-18 { exit 1 } { sum += $2 + $3 } END { exit NR != 8 || sum < 0.01 }'
    done
}

@test "a beam into a slab" {
    near "$(winding slab-beta pol=TE d1=2um n1=1.5 n_b=1.45 wavelength=1550nm --label TE0 |
        overlap --gaussian 4um --offset 0.5um --tilt 3 | pick coupling)" 0.853975124404 1e-9
}

@test "a list of offsets gives what single ones do, and leaves a column of that name alone" {
    winding "${smf[@]}" >smf.csv
    cp smf.csv other.csv
    same "$(overlap other.csv --offset 1,2um <smf.csv | pick coupling)" \
        "$(for offset in 1um 2um; do overlap other.csv --offset $offset <smf.csv | pick coupling; done)"
    same "$(overlap other.csv --offset 1um <smf.csv | sed -n '1s/.*,//p')" other_case
    same "$(sed '1s/$/,offset/;2s/$/,mine/' smf.csv | overlap other.csv --offset 1,2um | pick offset joint_offset | xargs)" "mine 1 mine 2"
    same "$(overlap --gaussian 8:12um <smf.csv | pick coupling beam_mfd | sort | tail -n 1 | cut -d' ' -f2)" 10
    fails 2 "or else --gaussian" "overlap other.csv --gaussian 5um <smf.csv"
    fails 2 "less than 90" "overlap other.csv --tilt 90 <smf.csv"
}

@test "a graded fiber's mode delay changes sign at the best profile, and the beam is all guided" {
    "$ROOT/examples/mode-delay.sh"
    near "$(pick alpha offset coupling <launch.csv | awk '$1 == 2.05 && $2 == 10 { sum += $3 } END { print sum }')" 1 3e-3
    # By WKB the delay is proportional to (alpha − best)/(alpha + 2), so the middle profile has nearly the mean.
    pick offset delay_ps_per_m <mode-delay.csv | sed -n 's/^12 //p' | xargs |
        awk '{ exit !($1 < -0.2 && $3 > 0.2 && ($1 + $3 - 2 * $2) ^ 2 < 0.1 ^ 2) }'
}
