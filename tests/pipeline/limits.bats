#!/usr/bin/env bats
# shellcheck disable=SC2016,SC2059 # commands and formats are passed on as text
# Each limit that the manual states, just inside and just outside.
load helpers

# refused TEXT COMMAND: within 500 MB and 10 s of processor time for each program. The sanitizers need more of both.
refused() {
    local caps='ulimit -v 500000 -t 10'
    fails 2 "$1" "${SANITIZED:+: }$caps; $2"
}

# edge INSIDE OUTSIDE TEXT COMMAND: with each value in place of @, the command works, and is refused.
edge() {
    bash -o pipefail -c "${SANITIZED:+: }ulimit -v 1000000 -t 60; ${4//@/$1}" >/dev/null
    refused "$3" "${4//@/$2}"
}

repeat() { head -c "$2" /dev/zero | tr '\0' "$1"; }
layers() { for i in $(seq "$1"); do printf 'a%d=%dnm n%d=1.5 mu%d=1 eps%d=2.25 ' "$i" $((3 * i)) "$i" "$i" "$i"; done; }
names() { for i in $(seq "$1"); do printf "$2" "$i"; done; }
export -f repeat layers names

@test "layers" {
    edge 200 201 "limit of 200 layers" 'singularities layered-beta m=1 wavelength=1um $(layers @)'
    read -ra operands <<<"$(layers 200)"
    near "$(solve layered-beta m=1 wavelength=1um "${operands[@]}" | modeinfo --label HE1_1 | pick re)" \
        "$(solve m=1 wavelength=1um a=600nm n_c=1.5 | modeinfo --label HE1_1 | pick re)" 1e-12
}

@test "a fiber's numbers" {
    edge 20000 20001 "limit of 20000" "singularities m=@ k=1 eps_c=2"
    edge -20000 -20001 "limit of 20000" "singularities m=@ k=1 eps_c=2"
    edge 20000 20001 "V = 20001" "singularities m=1 k=@ eps_c=2"
    edge 20000 20001 "V = 20001" "singularities m=1 k=@ eps_c=2 from=0 to=1"
    edge 0.99e16 1.01e16 "limit of 1e+08" "singularities m=1 k=1 eps_c=-@"
    edge 0.99e8 1.01e8 "limit of 1e+08" "singularities fiber-k m=1 eps_c=2 beta=@ from=1 to=2"
    edge 0.99e20 1.01e20 "limit of 1e+10" "singularities m=1 k=1 eps_c=2 from=1 to=@"
    edge 1e-60 0.99e-60 "k must be" "singularities m=1 k=@ eps_c=2"
    edge 1e60 1.01e60 "k must be" "singularities m=1 k=@ a=1e-60 eps_c=2"
    edge 1e-60 0.99e-60 "a radius must be" "singularities m=1 k=1 a=@ eps_c=2"
    edge 1e60 1.01e60 "a radius must be" "singularities m=1 k=1e-60 a=@ eps_c=2"
    edge 1e-60 0.99e-60 "mu_c must" "singularities m=1 k=1 eps_c=2 mu_c=@"
    edge 1e60 1.01e60 "eps_c must" "singularities m=1 k=1e-30 eps_c=@"
    edge 5000 5001 "from 1 to 5000" "singularities m=1 k=1 eps_c=2 poles=@"
    edge 5000 5001 "from 1 to 5000" "singularities m=1 k=1 eps_c=2 modes=@"
    edge 1000000000 1000000001 "at most 1000000000" "{ singularities z-c c=1:@ from=0 to=1 || [ \$? = 141 ] || exit 2; } | head -n 2"
}

@test "a formula's size" {
    edge 16383 16384 "limit of 16384" 'singularities "z$(repeat " " @)" from=0 to=1 | apm'
    edge 100 101 "limit of 100" 'singularities "$(repeat "(" @)z$(repeat ")" @)" from=0 to=1 | apm'
    edge 10000 10001 "up to 10000" "singularities 'besselj(@,z)' from=0 to=1"
    edge 10000 10001 "0 to 10000" "singularities 'sphhankel1(@,z)' from=1 to=2"
    edge 64 65 "up to 64 rows" 'singularities "det($(row=z$(repeat , $((@ - 1)) | sed s/,/,1/g); names $((@ - 1)) "$row;%.0s"; echo $row))" from=0 to=1'
    edge 12 13 "200000 bytes" 'singularities "z$(names @ +p%.0s)" "p=z$(repeat " " 16000)+1" from=0 to=1'
    edge 64 65 "limit of 64" 'singularities "z$(names @ +p%d)" $(names @ "p%d=0 ") from=0 to=1 | apm'
}

@test "a stream's size" {
    edge 65536 65537 "limit of 65536" '{ echo re,im,note; echo 0,0,$(repeat x @); } | polish z'
    edge 1048576 1048577 "limit of 1048576" '{ echo re,im; echo "0,0$(repeat " " $((@ - 3)))"; } | contours'
    core=case,kind,re,im,order,radius,radius_im,log_r,theta,error,detail
    edge 1989 1990 "limit of 2000" "{ echo $core\$(names @ ,c%d); echo 1,pole,0,0,,,,,,,\$(repeat , @); } | contours"
    edge 200000 200001 "limit of 200000 rows" '{ echo re,im,kind; yes 0,0,root | head -n @ || true; } | contours'
    edge 1000 1030 "64 MiB" '{ echo re,im,kind,note; yes 0,0,root,$(repeat x 65536) | head -n @ || true; } | contours'
    edge 19 20 "no header" '{ names @ "title %d\n"; echo re,im; } | contours'
}

@test "the range of a graded layer" {
    edge 99000 101000 "factor of 100000" 'singularities m=1 k=0.01 "eps_c=1+@*r^2"'
    edge 99000 101000 "factor of 100000" 'singularities m=1 k=0.01 eps_c=@ alpha=2'
    edge 99000 101000 "factor of 100000" 'singularities m=1 k=0.01 "eps_c=1+@i*r^2"'
    edge 99000 101000 "factor of 100000" 'singularities m=1 k=0.01 "eps_c=1-@i*r^2"'
}

@test "a profile's size" {
    edge 100000 100001 "100000" '{ echo r,n; seq -f %g,1.5 @; } >p.csv; singularities m=1 profile=p.csv k=1e-5'
}

@test "endless input is refused, not held" {
    solve m=1 k=1 eps_c=12 >modes.csv
    for reader in contours apm polish modeinfo fields track modetable 'overlap modes.csv' 'singularities -i -'; do
        refused "limit of" "{ yes a | tr -d '\\n' || true; } | $reader"
        refused "never closed" "{ echo re,im,k; printf '0,0,\"'; yes || true; } | $reader"
        refused "" "$reader </dev/zero"
    done
    for reader in contours 'polish z' track modetable; do
        refused "limit of 200000 rows" "{ echo re,im; yes 0,0 || true; } | $reader"
    done
    refused "ordinary file" "singularities m=1 k=1 profile=/dev/zero"
    refused "limit of 8 MiB" "singularities m=1 a=1um wavelength=1um material_c=/dev/zero"
    refused "limit of" "overlap /dev/zero <modes.csv"
}

@test "a material's size" {
    printf 'DATA:\n- {type: formula 3, wavelength_range: 0.4 9, coefficients: 4}\n' >base.yml
    use='singularities m=1 a=1um wavelength=1um material_c=big.yml'
    edge 8388608 8388609 "limit of 8 MiB" "{ cat base.yml; repeat '#' \$((@ - $(wc -c <base.yml))); } >big.yml; $use"
    edge 15 16 "nested deeper" "{ cat base.yml; echo x: \$(repeat '[' @)\$(repeat ']' @); } >big.yml; $use"
    edge 99980 100000 "100000 items" "{ cat base.yml; echo x:; yes -- '- 1' | head -n @; } >big.yml || true; $use"
}

@test "sheets and bends" {
    edge 1.01e-12 0.99e-12 "1e-12 and 1e+12" "singularities slab-beta pol=TM k=1e-9 sigma_s=@i from=1 to=2"
    edge 0.99e12 1.01e12 "1e-12 and 1e+12" "singularities slab-beta pol=TE k=1e-9 sigma_s=@i from=1 to=2"
    edge 2.1e-8 1.9e-8 "limit of 1e+08" "singularities slab-beta pol=TM k=1 d1=1 eps1=1 sigma_s=@i"
    edge 4.9e8 5.1e8 "limit of 1e+09" "singularities slab-beta pol=TE k=1 d1=1 n1=2 n_b=1.9 bend=@ neff_from=1.95 neff_to=1.96"
}

@test "a holey fiber's numbers" {
    lattice='{ echo x,y,a,n; seq -f %g,0,0.3,1 @; } >c.csv; singularities holey-beta circles=c.csv n_b=1.45 k=4 from=1 to=2'
    refused "limit of 2000" "${lattice//@/1000}" # so many circles are read, but need more rows than a count may have
    refused "limit of 1000" "${lattice//@/1001}"
    # With no symmetry, each of these circles takes 18 rows.
    edge 111 112 "2016 rows" "{ echo x,y,a,n; echo 1,0.1,0.3,1; seq -f %g,0,0.3,1 2 @; } >c.csv; ${lattice#*>c.csv; }"
    edge 0.99e6 1.01e6 "1e+06" "singularities holey-beta cores=1 a=1 k=1e-3 eps_c=@"
    edge 1.01e-6 0.99e-6 "1e-06" "singularities holey-beta cores=1 a=1 k=1 eps_c=@ from=2 to=3"
    edge 1.01e-4 0.99e-4 "0.0001" "singularities holey-beta cores=1 a=1 k=@ eps_c=2"
    edge 0.99e4 1.01e4 "10000" "singularities holey-beta cores=1 a=1 k=@ eps_c=1.0000001"
    edge 33 36 "limit of 600" "singularities holey-beta cores=1 a=1 k=@ eps_c=2"
    edge 1e-3 1.01e-3 "tolerance" "singularities holey-beta cores=1 a=1 k=1 eps_c=2 tolerance=@"
}

@test "the lists and grids of the later stages" {
    solve a=4um n_c=1.45 n_b=1.445 m=1 wavelength=1.55um >modes.csv
    head -n 1 modes.csv >none.csv
    edge 50000 50001 "limit of 100000" "overlap modes.csv --offset 1,2um --tilt 0.0001:0.0001:@e-4 <none.csv"
    edge 301 302 "to 301" "fields --grid @ <modes.csv"
    edge 100000 100001 "to 100000" "fields --points @ <modes.csv"
    edge 17 18 "to 17" "modetable --digits @ <modes.csv"
}
