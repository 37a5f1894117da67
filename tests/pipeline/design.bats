#!/usr/bin/env bats
# What modeinfo adds on request. The expected values are from mpmath, with the textbook relation and fields of a rod or
# a sphere, differences in the frequency at 40 digits, and quadrature.
load helpers

smf=(a=4.1um n_c=1.4504 n_b=1.4447 wavelength=1550nm)
higher=beta2_ps2_km,beta3_ps3_km,beta4_ps4_km,dispersion_slope_ps_nm2_km

@test "higher dispersion of a silica rod, as a fiber and as one circle" {
    for function in fiber-beta "holey-beta cores=1"; do
        # shellcheck disable=SC2086 # it is one word or two
        winding $function a=1um material_c=silica wavelength=1550nm --label HE11 --columns $higher --strict >rod.csv
        near "$(pick beta2_ps2_km <rod.csv)" -277.8529447 1e-7
        near "$(pick beta3_ps3_km <rod.csv)" 0.4507279469 1e-6
        near "$(pick beta4_ps4_km <rod.csv)" -0.0002396916127 1e-5
        near "$(pick dispersion_slope_ps_nm2_km <rod.csv)" -0.004023714542 1e-6
    done
}

@test "a column on request says why it is empty, and none is added unasked" {
    fails 0 "beta3_ps3_km is empty, because the lengths have no units" "winding k=1 eps_c=2 --columns beta3_ps3_km"
    fails 0 "only a resonance has one" "winding ${smf[*]} --columns fsr_ghz"
    fails 2 "needs --kerr" "winding ${smf[*]} --columns gamma_per_w_km"
    fails 2 "modeinfo --bend adds it" "winding ${smf[*]} | modetable bend_loss_db_per_m"
    same "$(winding "${smf[@]}" | sed -n '1s/.*,//p')" resonance_wavelength
}

@test "a formula's narrow resonance leaves the dispersion empty" {
    same "$(winding a=3um 'eps_c=2.11+1e-7/(1.552^2-(wavelength/1um)^2)' n_b=1.444 wavelength=1.55um --columns beta2_ps2_km |
        pick kind beta2_ps2_km)" "root "
}

@test "the nonlinear coefficient and the shares of the power of a silicon rod" {
    for function in fiber-beta "holey-beta cores=1"; do
        # shellcheck disable=SC2086
        winding $function a=200nm n_c=3.48 wavelength=1550nm --label HE11 --kerr 4.5e-18,0 --columns fractions >rod.csv
        near "$(pick gamma_per_w_km <rod.csv)" 253010.893209 1e-6
        near "$(pick fraction_c <rod.csv)" 0.939677440243 1e-6
        near "$(pick fraction_b <rod.csv)" 0.060322559757 1e-6
    done
    fails 2 "there are 3 values, but the guide has 2 media" "winding ${smf[*]} --kerr 1e-20,0,0"
    fails 2 "silica has 2.6e-20" "winding ${smf[*]} --kerr 2.6"
}

@test "fractions follow the media as they were typed, in a slab either way up" {
    one=$(winding slab-beta pol=TM n_s=1.33 d1=.1um n1=1.5 d2=.3um n2=2 n_b=1.45 wavelength=1um --label TM0 --columns fractions |
        pick fraction_s fraction1 fraction2 fraction_b | xargs printf '%.8f ')
    same "$(winding slab-beta pol=TM n_b=1.33 d2=.1um n2=1.5 d1=.3um n1=2 n_s=1.45 wavelength=1um --label TM0 --columns fractions |
        pick fraction_b fraction2 fraction1 fraction_s | xargs printf '%.8f ')" "$one"
    awk '{ exit !($3 > 0.5 && $1 < $4) }' <<<"$one"
    printf 'a1,n1,a2,n2\n2um,1.5,,\n2um,1.5,3um,1.46\n' >cases.csv
    same "$(winding -i cases.csv m=1 modes=1 n_b=1.45 wavelength=1um --columns fractions | pick fraction2 | grep -c .)" 1
}

@test "bend loss tends to Marcuse's, and a tight bend gets a warning" {
    winding "${smf[@]}" --bend 10,15mm --strict >bent.csv
    same "$(pick bend_radius <bent.csv | xargs)" "10000 15000"
    near "$(pick bend_loss_db_per_m <bent.csv | head -n 1)" 13.64993 0.02
    near "$(pick bend_loss_db_per_m <bent.csv | tail -n 1)" 0.1606032 0.02
    near "$(winding a1=2um n1=1.4504 a2=4.1um n2=1.4504 a3=9um n3=1.4447 n_b=1.4447 wavelength=1550nm --bend 15mm |
        pick bend_loss_db_per_m)" "$(pick bend_loss_db_per_m <bent.csv | tail -n 1)" 1e-7
    fails 0 "for HE1_1 a bend under" "winding ${smf[*]} --bend 2mm"
    clad="winding a1=4.1um n1=1.449 a2=62.5um n2=1.444 m=1 modes=1 wavelength=1.55um --bend 10mm"
    fails 0 "make the cladding the background" "$clad"
    same "$($clad | pick bend_loss_db_per_m)" ""
    fails 2 "have a unit" "winding ${smf[*]} --bend 15"
}

@test "a sphere's mode volume and free spectral range" {
    winding sphere-k a=8um n_c=1.444 l=50 pol=TE wavelength_from=1.25um wavelength_to=1.35um q_min=1e5 \
        --columns mode_volume,fsr_ghz --strict >sphere.csv
    near "$(pick mode_volume <sphere.csv)" 67.37542015 1e-6
    near "$(pick fsr_ghz <sphere.csv)" 4317.228366910 1e-10
}

@test "an etalon's free spectral range is c/2nd" {
    near "$(winding slab-k pol=TE d1=10um n1=3.5 wavelength_from=1.54um wavelength_to=1.57um --columns fsr_ghz | pick fsr_ghz)" \
        4282.7494 1e-9
}

@test "a telecom fiber in its coating has the area and diameter of the bare one" {
    winding a1=4.1um n1=1.4504 a2=62.5um n2=1.4447 n_b=1.48 wavelength=1550nm m=1 modes=1 near=1.4473 >coated.csv
    for column in core_fraction area_eff mfd; do
        near "$(pick $column <coated.csv)" "$(winding "${smf[@]}" | pick $column)" 1e-7
    done
}

@test "a silicon strip by the effective index method is as far from finite elements as the example says" {
    "$ROOT/examples/silicon-strip.sh"
    near "$(pick d1 label neff_re <silicon-strip.csv | sed -n 's/^0.5 TM0 //p')" "$(awk 'BEGIN { print 2.4454 * 1.019 }')" 5e-4
}

@test "a rod's resonance that has no transverse H has no diameter" {
    same "$(winding fiber-k a=1020nm n_c=2.7024 wavelength_from=797nm wavelength_to=980nm q_min=30 m=15 | pick family mfd |
        awk '{ print $1, NF }' | xargs)" "TM 2 TE 1"
}

@test "the warning of a tight bend names a finite radius, however wide the mode" {
    solve diameter=80nm material_c=silica wavelength=852nm | modeinfo --bend 0.05mm 2>warning >/dev/null
    grep -q 'a bend under 1e+06 mm is too tight' warning
}
