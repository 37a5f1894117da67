#!/usr/bin/env bats
# Formulas as people type them: named parts, other languages' syntax, and what cannot be resolved.
load helpers

@test "known answers" {
    "$BATS_TEST_DIRNAME/known.py" formula
    "$BATS_TEST_DIRNAME/known.py" --derivative-free formula
}

@test "known answers of formulas that cancel, and of the functions that only Arb has" {
    "$BATS_TEST_DIRNAME/known.py" typed functions
}

@test "named parts nest, and their parameters are swept" {
    solve 'p*tan(p)-q' p='sqrt(v-z)' q='sqrt(z)' v=9,25 from=0 to=30 | pick v re >parts
    solve 'sqrt(v-z)*tan(sqrt(v-z))-sqrt(z)' v=9,25 from=0 to=30 | pick v re | diff - parts
    same "$(cut -d' ' -f1 parts | xargs)" "9 25 25"
    near "$(solve 'g-pow(c,2)' 'g=det([z,1;1,pow(z,1)])' c=2 from=0 to=5 | pick re)" 2.23606797749979 1e-14
    near "$(solve 'b-c' b='a^2' a='z+1' c=9 from=0 to=5 | pick re)" 2 1e-15
}

@test "a stream with named parts can be stored and solved later" {
    singularities 'det(a,1;1,a)' a='sqrt(z)+c' c=0.5 around=0 within=3 >case.csv
    near "$(apm <case.csv | polish | pick re)" 0.25 1e-15
}

@test "formulas pasted from Python, MATLAB and Mathematica" {
    while read -r formula; do
        near "$(solve "$formula" from=0.1 to=1 | pick re)" 0.5671432904097838 1e-14
    done <<'END'
z*np.exp(z) - 1
z*cmath.exp(z)**1 + 1j**2
z.*exp(z).^2./exp(z) - 1
z*Exp[z] == 1
pow(z,1) Exp[z] - 1
E^(Log[z] + z) + Exp[I*Pi]
z = exp(-z)
ln(z) = -z
z - scipy.special.lambertw(1)
z - ProductLog[1]
det([z, 1; 1, exp(z)])
lambda z: np.power(np.e, z)*z - 1
@(z) z.*exp(z) - 1;
f[z_] := z*Exp[z] - 1
f(z) = z²·exp(2×z) + cos(π)
END
}

@test "what has no single meaning is pointed at, with what to write" {
    while IFS='|' read -r message formula; do
        fails 2 "$message" "singularities '$formula' around=0 within=1"
    done <<'END'
write hankel1|besselh(0,1,z)
not analytic|np.abs(z) - 1
did you mean besselj|beselj(0,z)
as in 1.5e-3|z - 1.5*^-3
det(a, b; c, d)|Det[{{z, 1}, {1, z}}]
det(a, b; c, d)|det(z, 1; 1)
whole number|sphbesselj(1.5,z)
free of z|sphbesselj(z,1)
entries need ','|det([cos(z) 1; -1 cosh(z)])
besselj(m-1,z)|special.jvp(1,z)
expint(1-a,z)|Gamma[0, z]
hyperu|WhittakerW[1, 2, z]
END
}

@test "a constant from another language is named in the message, wherever it stands" {
    fails 2 "the constant is pi" "singularities 'Tan[z] - q' q=Pi/4 from=0 to=1"
    fails 2 "the imaginary unit is i" "singularities p 'p=z (I - erfi(z))' from=0 to=1"
}

@test "new functions take no name from a parameter" {
    near "$(solve 'gamma*z-zeta*gamma(3)' gamma=4 zeta=1 from=0 to=1 | pick re)" 0.5 1e-14
    near "$(solve 'erfi*z-expint' erfi=2 expint=1 from=0 to=1 | pick re)" 0.5 1e-14
}

@test "parts that cycle, nest too deeply or expand without bound are refused at once" {
    fails 2 "cycle" "singularities 'p-1' p='q+z' q='p*z' around=0 within=1"
    local parts=(p0=z) deep=(p0=z) i
    for i in {1..40}; do
        parts+=("'p$i=p$((i - 1))*p$((i - 1))'")
        deep+=("'p$i=(((p$((i - 1)))))'")
    done
    fails 2 "200000 bytes" "singularities p40 ${parts[*]} around=0 within=1"
    fails 2 "limit of 100" "singularities p40 ${deep[*]} around=0 within=1"
}

@test "an essential singularity gives one small row that names it, and the roots round it" {
    for formula in 'exp(1/z)-1' 'exp(-1/sqrt(z))-0.5'; do
        fails 3 "essential singularity" "singularities '$formula' around=0 within=1 | apm >rows.csv"
        pick kind radius <rows.csv | awk '$1 == "root" { roots++ } $1 == "unresolved" { gaps++; size = $2 }
            END { exit !(roots > 50 && gaps == 1 && size < 0.01) }'
    done
}

@test "a product needs no sign where it has one meaning" {
    while IFS='|' read -r formula root; do
        near "$(solve "$formula" k=3 from=0.1 to=0.9 | pick re)" "$root" 1e-14
    done <<'END'
2z - k/4|0.375
2 k z - 1|0.16666666666666667
(z-0.5)(z+k)|0.5
2 z^2 k - 1.5|0.5
k Sin[z] Cos[z] - 0.75|0.26179938779914944
1/(2 z) - k|0.16666666666666667
END
    for formula in '1/2 z - k' '2^3z - k' 'k(z-1)' 'det([k z; 1 2])' 'z 2 - k'; do
        fails 2 "column" "singularities '$formula' k=3 from=0 to=1"
    done
    fails 2 "a=2 a1" "singularities k=1 eps_c=2 'a=2 a1'"
}

@test "Maple's elliptic integrals, which take the modulus, are not read as the others" {
    fails 2 "Maple" "singularities 'EllipticK(z)-2' from=0 to=1"
}

@test "a determinant of 64 rows" {
    # The matrix with z on its diagonal and 1 beside it is singular at 2 cos(j pi/65).
    matrix=$(awk 'BEGIN { for (i = 0; i < 64; i++) for (j = 0; j < 64; j++)
        printf "%s%s", j ? "," : i ? ";" : "", i == j ? "z" : (i - j) ^ 2 == 1 }')
    solve "det($matrix)" from=1.9 to=2 | pick re >got
    awk '($1 - 2 * cos((7 - NR) * atan2(0, -1) / 65)) ^ 2 > 1e-26 { wrong = 1 } END { exit wrong || NR != 6 }' got
}

@test "without Arb, a formula that cancels is unresolved, and any other is solved" {
    cancelling='cosh(z+40)^2-sinh(z+40)^2-2*z'
    near "$(solve "$cancelling" from=0 to=1 | pick re)" 0.5 1e-14
    export WINDING_ARB=$PWD/none.so
    fails 3 "precision ran out" "singularities '$cancelling' from=0 to=1 | apm >rows.csv"
    same "$(pick kind <rows.csv | sort -u | xargs)" "region unresolved"
    pick detail <rows.csv | grep -q 'Arb is not installed$'
    fails 3 "precision ran out" "singularities 'hankel1(z,10)' from=10 to=13+4i | apm"
    near "$(solve 'cosh(z)^2-sinh(z)^2-2*z' from=0 to=1 | pick re)" 0.5 1e-14
}

@test "a formula that does not cancel does not load Arb" {
    plain_build_only
    singularities '(exp(3*z)+2*z*cos(z)-1)*(z*besselj(1,z)/besselj(0,z)-sqrt(9-z^2))' from=-1-1i to=2.9+1i | LD_DEBUG=files apm 2>plain |
        LD_DEBUG=files polish 2>>plain >/dev/null
    singularities 'cosh(z+40)^2-sinh(z+40)^2-2*z' from=0 to=1 | LD_DEBUG=files apm 2>helped >/dev/null
    grep -q flint helped
    run ! grep -q flint plain
}

@test "a root that rounds to a branch point keeps its loss, and gets none if it is real" {
    # The expected values are mpmath's, at 80 digits.
    nanofiber=('u*jv(1,u)*kv(0,w) - w*kv(1,w)*jv(0,u)' 'u=k*sqrt(n^2-z^2)' 'w=k*sqrt(z^2-1)' from=0.99-0.01i to=1.45+0.01i)
    near "$(solve "${nanofiber[@]}" n=1.45+1e-9i k=0.2 | pick im)" 2.5177e-45 1e-4
    near "$(solve "${nanofiber[@]}" n=1.45+1e-9i k=0.3 | pick im)" 3.81499e-24 1e-6
    same "$(solve "${nanofiber[@]}" n=1.45 k=0.2,0.3 | pick re im | xargs)" "1 0 1 0"
}

@test "a root is found beside a branch point that its argument rounds to" {
    # K'/K = r where the nome is exp(-pi r), so there z is 16 exp(-pi r) to rounding.
    solve 'ellipk(1-z)/ellipk(z) - r' r=15,17,30 from=0 to=1 | pick r re im >got
    awk '($2 / 16 * exp(atan2(0, -1) * $1) - 1) ^ 2 > 1e-26 || $3 != 0 { wrong = 1 } END { exit wrong || NR != 3 }' got
    near "$(solve 'acos(1-z)-1e-11' from=0 to=1 | pick re)" 5e-23 1e-14
}

@test "a mode is there just above its cutoff, and not just below" {
    # LP02 is cut off at the first root of J1, 3.83171.
    same "$(solve 'u besselj(1,u)/besselj(0,u) = z besselk(1,z)/besselk(0,z)' 'u=sqrt(V^2-z^2)' V=3.8316,3.8318 from=0 to=0.2 |
        pick V re)" "3.8318 0"
}

@test "the work for many layers does not double with each square root" {
    # This is a constant times cos(8 sqrt(z)), written with 48 square roots whose cuts lie along the real axis.
    local product=1 sum=0 i
    for i in {1..16}; do
        product+="*(sqrt(z+$i)/sqrt($((i + 1))*z+$((i * (i + 1)))))"
        sum+="+sqrt($((i * i))*z)/$((2 * i))"
    done
    singularities "$product*cos($sum)" from=-20 to=1 | apm --stats 2>stats | polish | pick re >got
    awk '($1 - ((2 * NR - 1) * atan2(0, -1) / 16) ^ 2) ^ 2 > 1e-26 { wrong = 1 } END { exit wrong || NR != 3 }' got
    (($(sed 's/.*evaluations=\([0-9]*\).*/\1/' stats) < 2000000))
}

@test "a tiny root is told from one at exactly zero" {
    near "$(solve 'exp(z)-1-1e-25' from=-1 to=1 | pick re)" 1e-25 1e-12
    near "$(solve 'z*(exp(z)-1-1e-12)' from=-1 to=1 | pick re | tail -1)" 9.999999999995e-13 1e-12
    same "$(solve 'exp(z)-1' from=-1 to=1 | pick re im)" "0 0"
}
