#!/usr/bin/env bats
# Sheets, anisotropic media, graded films and bends, end to end.
load helpers

FILM="slab-beta d1=1um n1=1.7 n_b=1.6 wavelength=1.3um"

@test "known answers" {
    "$BATS_TEST_DIRNAME/known.py" sheet anisotropic graded-slab bent
}

# For a free sheet β² = k²(1 − 4/s²) for TM and k²(1 − s²/4) for TE. Kubo's integral for s is by mpmath.
@test "graphene has Kubo's conductivity, from terahertz to its interband edge" {
    check() {
        read -r re im < <(solve slab-beta sigma_s=graphene "${@:3}" | pick re im)
        near "$re" "$1" 1e-12 && near "$im" "$2" 1e-10
    }
    check 187.524355100261 4.17661030757973 wavelength=10um fermi=0.4 relaxation=0.5
    check 0.00379835144182166 0.00110035984713481 wavelength=300um fermi=-0.1 relaxation=1ps pol=TM
    check 16.43312188742623 0.0017865116620079318 wavelength=1.55um fermi=400meV relaxation=100fs temperature=77K pol=TE
    check 4.3859159892514317 6.5132745943626006e-6 wavelength=3um fermi=0 relaxation=0.05 pol=TE cut=proper from=4 to=5+1i
}

@test "a conductivity in siemens, alone, swept, in a formula and in a file" {
    printf 'sigma_s (mS)\n0.01+0.2i\n' >cases.csv
    bare() { singularities slab-beta pol=TM k=1 "$@" | pick sigma_s | sed -n '1s/.*+\(.*\)i/\1/p'; }
    for sheet in 0.01+0.2imS 10+200iuS 1e-5+2e-4iS '(0.1+2i)/10 mS' 0.01+0.2i:1:0.01+0.2imS; do
        near "$(bare "sigma_s=$sheet")" 0.0753460627336 1e-12
    done
    near "$(bare -i cases.csv)" 0.0753460627336 1e-12
    near "$(solve slab-beta pol=TM k=1 s=0.5i 'sigma_s=s+1i/k mS' | pick re)" "$(awk 'BEGIN { printf "%.15g", 1 + 4 / 0.876730313668 ^ 2 }')" 1e-13
    fails 0 "If it is in siemens" "singularities slab-beta k=1 sigma_s=6e-5"
}

# With s = iD/k the free plasmon has β² = k² + 4k⁴/D².
@test "a sheet's dispersion is in the group index, on either side of a film" {
    near "$(solve slab-beta pol=TM k=1 sigma_s=0.5i/k | modeinfo | pick group_index)" "$(awk 'BEGIN { printf "%.15g", 33 / sqrt(17) }')" 1e-9
    near "$(solve slab-beta pol=TM k=1 d1=0.1 n1=2 n_s=1.5 sigma_s=0.5i/k | modeinfo | pick group_index)" \
        "$(solve slab-beta pol=TM k=1 d1=0.1 n1=2 n_s=1 n_b=1.5 sigma1=0.5i/k | modeinfo | pick group_index)" 1e-9
}

@test "a sheet's tiny loss keeps its digits" {
    near "$(solve m=1 k=4 a=1 eps_c=2.1 sigma_c=1e-11 modes=1 | pick im)" \
        "$(solve m=1 k=4 a=1 eps_c=2.1 sigma_c=1e-5 modes=1 | pick im | awk '{ printf "%.12g", $1 * 1e-6 }')" 1e-6
}

@test "resonances with a pole of the conductivity in the region, and on its edge" {
    # A free TE sheet resonates where s = −2: here at k² + 0.025ik − 16 = 0.
    read -r re im < <(solve slab-k pol=TE 'sigma_s=0.01i*k/(k^2-16+0.02i*k)' from=1-1i to=6+0.1i | pick re im)
    near "$re" 3.9999804687023 1e-12
    near "$im" -0.0125 1e-10
    # A small sphere's plasmon is at ω² = e²μ l(l + 1)/(πħ²ε₀a(ε l + l + 1)), less 2% for interband screening.
    near "$(solve sphere-k l=1 pol=TM a=50nm n_c=1.5 sigma_c=graphene fermi=0.4 relaxation=1 from=0-0.1i to=1.5 | pick re)" 0.746 0.03
    solve fiber-k m=2 beta=2.59 a1=0.6 eps1=11 sigma1=0.44i a2=1.36 eps2=2 sigma2=31i a3=1.4 eps3=5 sigma3=0.22i from=0-0.05i to=1.5 >three.csv
}

@test "each polarisation sees its own components, which may be materials" {
    group() { solve slab-beta d1=600nm material_s=silica wavelength=1550nm modes=1 "$@" | modeinfo | pick group_index; }
    near "$(group pol=TE material1=LiNbO3-o material1_y=LiNbO3-e)" "$(group pol=TE material1=LiNbO3-e)" 1e-9
    near "$(group pol=TM n1=9 material1_x=LiNbO3-o material1_z=LiNbO3-o)" "$(group pol=TM material1=LiNbO3-o)" 1e-9
}

@test "a hyperbolic film says what to ask for, and its modes are named by their nodes" {
    film="slab-beta pol=TM k=0.924 eps_s=2 d1=0.083 eps1=-6.3+0.3i eps1_x=2.8"
    fails 2 "ask for a window" "singularities $film"
    fails 2 "ask for a window" "singularities $film modes=3"
    fails 2 "give m, and ask" "singularities k=1 a=1 eps_c=2 eps_c_z=-3"
    same "$(eval solve "$film" neff_from=1.5-20i neff_to=70+20i | modeinfo | pick label | xargs)" "TM3 TM2 TM1"
    # Here each node lies beside a face. The roots are π/d apart in k_x, so none can be skipped.
    same "$(solve slab-beta pol=TM d1=100nm eps1=-35 eps1_x=2.8 n_s=1.4 wavelength=7.1um neff_from=1.5-20i neff_to=60+20i |
        modeinfo | pick label | xargs)" "TM6 TM5 TM4 TM3 TM2 TM1"
    fails 3 "turns hyperbolic" "singularities slab-k pol=TM beta=3 d1=1 eps1=4 'eps1_x=1-4/(k*(k+0.1i))' from=1.5-0.3i to=2.5 | contours | apm"
}

@test "what cannot be solved is refused" {
    fails 2 "a sphere must be isotropic" "singularities sphere-k l=1 eps_c=2 eps_c_z=3 from=1 to=2"
    fails 2 "background must be isotropic" "singularities k=1 eps_c=2 eps_b_z=1.5"
    fails 2 "must be uniaxial along z" "singularities k=1 eps_c=2 eps_c_x=3"
    fails 2 "not a substrate or a cover" "singularities slab-beta pol=TM k=1 eps_s=2 eps_s_z=-2"
    fails 2 "so it must be isotropic" "singularities slab-eps pol=TM k=1 d1=1 eps1_z=2 from=0 to=9"
    fails 2 "eps1_z is missing" "singularities slab-beta pol=TM k=1 d1=1 eps1_x=2"
    fails 2 "eps1_z must not be zero" "singularities slab-beta pol=TM k=1 d1=1 eps1=2 eps1_z=0"
    fails 2 "is pec, so it takes no component" "singularities slab-beta k=1 eps_s=pec eps_s_x=2"
    fails 2 "name the profile as a constant" "singularities slab-beta k=1 d1=1 eps1=2+x eps1_z=eps1"
    fails 2 "makes an isotropic medium" "singularities k=1 eps_c=2 eps_c_z=3 alpha=2"
    fails 2 "give a graded substrate as a thick film" "singularities slab-beta k=1 eps_s=2+x"
    fails 2 "both the position and the unknown" "singularities sphere-k l=1 eps_c=2+r*k from=1 to=2"
    fails 2 "cannot be the unknown" "singularities sphere-eps l=1 k=1 alpha=2 from=1 to=2"
    fails 2 "takes no operand bend" "singularities k=1 eps_c=2 bend=100"
    fails 2 "larger than the films' thickness" "singularities $FILM bend=1um modes=1 near=1.6"
    fails 2 "limit of 1e+09" "singularities $FILM bend=1000m modes=1 near=1.6"
    fails 2 "needs the operand relaxation" "singularities slab-beta wavelength=9um sigma_s=graphene fermi=0.3"
    fails 2 "graphene needs lengths with units" "singularities slab-beta k=1 sigma_s=graphene fermi=0.3 relaxation=1"
    fails 2 "no sheet is graphene" "singularities slab-beta k=1 sigma_s=1i fermi=0.3"
    fails 2 "is a sheet and no medium" "singularities slab-beta wavelength=9um d1=1nm material1=graphene"
}

# A film of ε = ε_b + ℓ(ℓ + 1)/(kw)² sech²(x/w) has the TE modes β² = k²ε_b + (n/w)², for n = 1 to ℓ.
@test "a graded film by a formula has the modes of the sech² well" {
    solve slab-beta pol=TE k=1 eps_b=2 d1=40 'eps1=2+12/cosh(x-20)^2' | modeinfo | pick label re |
        awk '{ wrong += $1 != "TE" NR - 1 || ($2 - 2 - (4 - NR) ^ 2) ^ 2 > 1e-22 } END { exit wrong || NR != 3 }'
}

@test "a film's profile by height or by depth, either way up, in the forms that people save" {
    want=$(solve slab-beta pol=TM wavelength=1um d1=2um 'n1=1.5+0.05*x' n_s=1.5 | pick re | sed -n 1p)
    for table in 'x (um),n\n0,1.5\n2,1.6\n' 'depth_nm;index\n0;1,6\n2000;1,5\n' 'height,n\n0,1.6\n-2,1.5\n' '0 1.5\n1 1.55\n2 1.6\n' \
        'z (nm),n\n0,1.5\n2000,1.6\n' 'Depth (A),ne\n0,1.6\n20000,1.5\n' 'x\tn\nnm\t\n0\t1,5\n2000\t1,6\n' \
        '# sample 7\nDepth [nm]   n\n2.0E+03   1.5\n0   1.6\n'; do
        printf '%b' "$table" >film.txt
        near "$(solve slab-beta pol=TM wavelength=1um profile=film.txt n_s=1.5 | pick re | sed -n 1p)" "$want" 1e-13
    done
    near "$(solve slab-beta pol=TM wavelength=1um d1=2um 'n1=1.6-0.05*x' n_s=1 n_b=1.5 | pick re | sed -n 1p)" "$want" 1e-13
}

@test "a fiber's profile with no header, with spaces, or with falling radii" {
    want=$(solve m=1 wavelength=1um a=2um 'n_c=1.6-0.05*r' n_b=1.5 | pick re | sed -n 1p)
    for table in '0,1.6\n2,1.5\n' 'r n\n0 1.6\n2 1.5\n' 'r,n\n2,1.5\n0,1.6\n' 'Radius (nm)  Index\n 2000  1,5\n 0  1,6\n' 'n r\n1.6 0\n1.5 2\n'; do
        printf '%b' "$table" >core.txt
        near "$(solve m=1 wavelength=1um profile=core.txt n_b=1.5 | pick re | sed -n 1p)" "$want" 1e-13
    done
    printf '0 1.6\n2 1.5\n' >core.txt
    fails 0 "read as r and n" "singularities m=1 wavelength=1um profile=core.txt"
    for header in 'Diameter (um),n' 'r n^2' 'r Delta n' 'Position (um),n' 'r n\nabc 1.7' 'r,n\n#REF!,1.7'; do
        printf '%b\n0 1.6\n2 1.5\n' "$header" >core.txt
        fails 2 "profile=core.txt" "singularities m=1 wavelength=1um profile=core.txt"
    done
    for table in 'r,n,Extinction coefficient\n0,1.6,0.1\n2,1.5,0\n' '# radius in mm\nr,n\n0,1.6\n2,1.5\n' 'r,n,unit\n0,1.6,nm\n2,1.5,nm\n'; do
        printf '%b' "$table" >core.txt
        fails 0 "is not used" "singularities m=1 wavelength=1um profile=core.txt"
    done
    printf 'depth,n\n1,1.6\n3,1.5\n' >film.txt
    same "$(singularities slab-beta wavelength=1um profile=film.txt | pick d1 | uniq)" 3
    printf 'depth,n\n1,1.6\n-2,1.5\n' >film.txt
    fails 2 "line 3: a depth cannot be negative" "singularities slab-beta wavelength=1um profile=film.txt"
    printf '0 1.6 0\n2 1.5 0\n' >core.txt
    fails 2 "line 1: without a CSV header, each row must be two numbers" "singularities m=1 wavelength=1um profile=core.txt"
}

# shellcheck disable=SC2086
@test "a bend says where to look, and has the published order" {
    fails 2 "modes=1 near=1.64" "singularities $FILM pol=TE bend=50.5um"
    read -r re im label < <(solve $FILM pol=TE bend=50.5um modes=1 near=1.64 | modeinfo | pick beta_re beta_im label)
    near "$re" "$(awk 'BEGIN { printf "%.15g", 401.890611041 / 50.5 }')" 1e-11
    near "$im" "$(awk 'BEGIN { printf "%.15g", 0.0799734933 / 50.5 }')" 1e-8
    same "$label" TE0
}

@test "a tight bend's mode keeps its name, and its dispersion is that of its group index" {
    solve slab-beta pol=TE d1=4um n1=1.46 n_b=1.444 wavelength=1549,1550,1551nm bend=200um modes=1 near=1.4547 | modeinfo >tight.csv
    same "$(pick label <tight.csv | xargs)" "TE0 TE0 TE0"
    near "$(pick dispersion_ps_nm_km <tight.csv | sed -n 2p)" \
        "$(pick group_index <tight.csv | xargs | awk '{ print ($3 - $1) / 2 / 2.99792458e-7 }')" 1e-4
}

@test "a bare bend is a disc, whose resonances have its orders" {
    k=$(solve fiber-k m=30 a=5 n_c=2 from=3.2-0.1i to=3.7 | modeinfo --family TM | pick re)
    read -r beta label < <(solve slab-beta pol=TE k="$k" bend=5 n_s=2 n_b=1 modes=1 near=1.9 | modeinfo | pick beta_re label)
    near "$beta" 6 1e-10
    same "$label" TE0
}

# shellcheck disable=SC2086
@test "a bend's field has unit power, and its joint with a straight slab loses as 1/R²" {
    solve $FILM pol=TE bend=400um modes=1 near=1.66 | fields --points 2001 --extent 9.5um | pick sz |
        awk '{ sum += $1 * 0.01 } END { exit (sum - 1) ^ 2 > 1e-10 }'
    solve $FILM pol=TE >straight.csv
    solve $FILM pol=TE bend=1,2mm modes=1 near=1.66 | overlap straight.csv | pick coupling | xargs >shares
    near "$(awk '{ print (1 - $1) / (1 - $2) }' shares)" 4 0.01
}

@test "the examples" {
    plain_build_only
    "$ROOT/examples/graphene.sh"
    # At low frequency n_eff = (ε + ε′)ħω/(4αμ): 8.8 at 8 THz for μ = 0.4 eV.
    near "$(pick fermi frequency neff_re <graphene.csv | sed -n 's/^0.4 8 //p')" 8.9 0.01
    "$ROOT/examples/niobate.sh"
    same "$(pick d1 neff_re label <niobate.csv | grep -E '^(0.4|1) ' | sort -k1,1n -k2,2gr | awk '!seen[$1]++ { print $3 }' | xargs)" "TE0 TM0"
    "$ROOT/examples/bend.sh"
    pick label loss_db_per_m <bend.csv | sed -n 's/^TE0 //p' >losses
    same "$(wc -l <losses)" 46
    sort -c -gr losses
}

@test "each mode of a uniaxial rod carries unit power, by the trapezoidal rule" {
    solve a=410nm n_c=2.98073 n_c_z=2.739 n_b=1.444 m=2,3 wavelength=1213nm | fields --points 4001 --extent 2.05um |
        pick re x sz | awk '{ sum[$1] += 6.2831853 * $2 * $3 * 2.05 / 4000 } END { for (mode in sum) print sum[mode] }' >powers
    same "$(awk '($1 - 1) ^ 2 < 1e-6' powers | wc -l)" 3
}

@test "m=all reaches the last order of a lossy sheet's plasmon on a uniaxial rod" {
    rod=(k=2.5 a=0.2 eps_c=8.9 eps_c_z=4 sigma_c=0.0043+0.0055i eps_b=3.4)
    last=$(singularities "${rod[@]}" | pick m | tail -n 1)
    same "$(solve "${rod[@]}" m="$((last + 1))" | pick kind)" ""
    same "$(solve "${rod[@]}" m="$((last / 2))" | pick kind)" root
}
