#!/usr/bin/env bats
# Formulas as people type them: named parts, other languages' syntax, and what cannot be resolved.
load helpers

@test "known answers" {
    "$BATS_TEST_DIRNAME/known.py" formula
    "$BATS_TEST_DIRNAME/known.py" --derivative-free formula
}

@test "named parts nest, and their parameters are swept" {
    solve 'p*tan(p)-q' p='sqrt(v-z)' q='sqrt(z)' v=9,25 from=0 to=30 | pick v re >parts
    solve 'sqrt(v-z)*tan(sqrt(v-z))-sqrt(z)' v=9,25 from=0 to=30 | pick v re | diff - parts
    same "$(cut -d' ' -f1 parts | xargs)" "9 25 25"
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
a product needs '*'|2z - 1
a product needs '*'|Sin[z] Cos[z]
write hankel1|besselh(0,1,z)
not analytic|np.abs(z) - 1
did you mean besselj|beselj(0,z)
as in 1.5e-3|z - 1.5*^-3
det(a, b; c, d)|Det[{{z, 1}, {1, z}}]
det(a, b; c, d)|det(z, 1; 1)
whole number|sphbesselj(1.5,z)
free of z|besselj(z,1)
END
}

@test "new functions take no name from a parameter" {
    near "$(solve 'gamma*z-zeta*gamma(3)' gamma=4 zeta=1 from=0 to=1 | pick re)" 0.5 1e-14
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
