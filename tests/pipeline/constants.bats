#!/usr/bin/env bats
# The user's own constants, frequencies, and the units of length.
load helpers

@test "a constant is swept, becomes a column, and gives what its value would" {
    solve sphere-k l=1 pol=TM a=20nm 'eps_c=1-p^2/(k*(k+i*g))' p=48.6 g=0.1,0.1156 from=20-3i to=30 >swept.csv
    same "$(pick p g <swept.csv | xargs)" "48.6 0.1 48.6 0.1156"
    same "$(pick re im <swept.csv | tail -n 1)" \
        "$(solve sphere-k l=1 pol=TM a=20nm 'eps_c=1-48.6^2/(k*(k+i*0.1156))' from=20-3i to=30 | pick re im)"
    fails 2 "takes no operand gg; did you mean g?" "singularities k=1 eps_c=2+g gg=1"
    fails 2 "'g' is not an operand that has a value" "singularities k=1 eps_c=2+g"
    fails 2 "eps_c=2+g*(: it is not a finite number" "singularities k=1 eps_c='2+g*(' g=1"
    fails 2 "'radius' cannot name a constant" "singularities k=1 eps_c=2 a=radius radius=1"
}

@test "a constant may have the name of another function's operand, or end as a unit does" {
    want=$(solve slab-beta pol=TE k=1 d1=2 eps1=5 | pick re)
    for name in a alpha beta m layer mu_c eps_c eps_im K D1 trim R; do
        same "$(solve slab-beta pol=TE k=1 d1=2 "eps1=2+$name" "$name=3" | modeinfo | pick re)" "$want"
    done
}

@test "a constant may be a length, a formula of the frequency, or a profile" {
    same "$(solve m=1 wavelength=1um a1=1um n1=1.5 a2=a1+t t=2*u u=30nm n2=1.2 | pick re)" \
        "$(solve m=1 wavelength=1um a1=1um n1=1.5 a2=1.06um n2=1.2 | pick re)"
    near "$(solve m=1 modes=1 a=1um wavelength=1um n_c=cauchy cauchy=A+B/wavelength^2 A=1.4 B=0.1 | modeinfo | pick group_index)" \
        "$(solve m=1 modes=1 a=1um wavelength=1um n_c=1.4+0.1/wavelength^2 | modeinfo | pick group_index)" 1e-12
    same "$(solve m=1 k=3 'eps_c=2+bump' 'bump=exp(-r^2)' | pick re)" "$(solve m=1 k=3 'eps_c=2+exp(-r^2)' | pick re)"
    near "$(solve sphere-k l=1 pol=TM a=20nm 'eps_c=1-81/(w*(w+0.02i))' w=frequency/1eV from=20-3i to=30 | pick re)" \
        "$(solve sphere-k l=1 pol=TM a=20nm 'eps_c=1-81/(k*0.1973269804593*(k*0.1973269804593+0.02i))' from=20-3i to=30 | pick re)" 1e-11
}

@test "track solves along a constant, and fields keeps one named x" {
    fiber=(m=1 a=2um material_b=silica wavelength=1550nm)
    want=$(solve "${fiber[@]}" material_c=germania-silica:0.13 | pick neff_re)
    near "$(solve "${fiber[@]}" material_c=germania-silica:x x=0.1,0.2 | track --where neff_re="$want" | pick x)" 0.13 1e-10
    solve "${fiber[@]}" material_c=germania-silica:x x=0.1 | fields --points 2 >fields.csv
    same "$(pick input_x x <fields.csv | xargs)" "0.1 0 0.1 4"
    modeplot field -o x.svg <fields.csv
    solve slab-beta pol=TE k=1 d1=2 eps1=2+x | fields | modeplot field --strict -o graded.svg
    fails 0 "is a uniform film" "singularities slab-beta k=1 d1=2 eps1=2+x x=1"
}

@test "a file's later row may be the first to use a constant" {
    printf 'eps_c,p\n5,1\n2+p,3\n' >cases.csv
    same "$(solve m=1 k=1 -i cases.csv | pick re | uniq -c | awk '{ print $1 }')" 2
}

@test "a frequency in each unit, swept, in a file and in a window" {
    for frequency in 299.792458THz 299792.458GHz 2.99792458e14Hz 1.239841984332eV 1239.841984332meV 10000cm-1 '2*5000 cm^-1'; do
        near "$(singularities m=1 a=1um n_c=2 frequency="$frequency" 2>messages | pick k | sed -n 1p)" 6.283185307179586 1e-15
        same "$(cat messages)" ""
    done
    same "$(singularities m=1 a=1um n_c=2 frequency=100:50:200GHz 2>/dev/null | pick frequency | uniq | xargs)" "0.1 0.15 0.2"
    printf 'frequency (eV)\n1.239841984332\n' >cases.csv
    near "$(singularities m=1 a=1um n_c=2 -i cases.csv | pick k | sed -n 1p)" 6.283185307179586 1e-15
    same "$(solve sphere-k a=1um n_c=2 frequency_from=149.896229THz frequency_to=199.86163866667THz q_min=10 | pick l re | cut -c1-15)" \
        "$(solve sphere-k a=1um n_c=2 wavelength_from=1.5um wavelength_to=2um q_min=10 | pick l re | cut -c1-15)"
    near "$(solve m=1 modes=1 a=1um n_c=2 frequency=1:1:3eV | track --where frequency=1.5eV | pick frequency)" 362.698386 1e-8
}

@test "a frequency that is not one is refused" {
    fails 2 "a frequency needs a unit" "singularities a=1um n_c=2 frequency=193"
    fails 2 "give it as the operand frequency" "singularities a=1um n_c=2 wavelength=193THz"
    fails 2 "a frequency needs a unit" "singularities a=1um n_c=2 frequency=1550nm"
    fails 2 "a=1: it has no unit" "singularities a=1 n_c=2 frequency=193THz"
    fails 2 "must cancel" "singularities a=1um k=193THz n_c=2"
    fails 2 "must cancel" "singularities a=1um k=1 'eps_c=1-(9eV/k)^2'"
    fails 2 "cannot mix" "singularities a=1um n_c=2 frequency=1eV:1:300THz"
    fails 2 "frequency needs lengths with units" "singularities k=1 eps_c=frequency"
}

@test "columns that a stored stream or a file only carried are still only carried" {
    singularities m=1 k=1 eps_c=5 | sed '1s/$/,frequency,sigma_c,eps_c_z,temperature/; 2,$s/$/,7,7,7,7/' >old.csv
    same "$(contours <old.csv | apm | polish | pick re frequency)" "$(solve m=1 k=1 eps_c=5 | pick re) 7"
    printf 'k,frequency,temperature\n1,47.7,warm\n' >cases.csv
    same "$(solve m=1 eps_c=5 -i cases.csv | pick frequency temperature)" "47.7 warm"
}

@test "the further units of length" {
    for length in 0.0002cm 2e6pm 2micron 20000Å 20000angstrom '1cm-9998um'; do
        same "$(singularities m=1 n_c=2 wavelength=1um a="$length" | pick a | sed -n 1p)" 2
    done
}

@test "a constant that stands in for the wavelength gets a hint" {
    rod="singularities m=1 a=1um wavelength=1550nm n_c=1.4+0.1/lambda^2"
    fails 0 "write lambda=wavelength" "$rod lambda=1550nm"
    same "$($rod lambda=wavelength 2>&1 >/dev/null)" ""
}
