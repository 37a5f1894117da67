#!/usr/bin/env bats
# An answer is right, or comes with a word.
load helpers

# within_error EXACT: the first root on standard input is within its error of this value, which is Python's.
within_error() {
    pick re im error | python3 -c 'import sys
re, im, error = map(float, sys.stdin.readline().split())
off = abs(complex(re, im) - complex(sys.argv[1]))
sys.exit(0 if off <= error <= float(sys.argv[2]) else f"off by {off}, with error {error}")' "$@"
}

@test "a merged cluster's error is its width" {
    solve '(z-1)^2-1e-32' around=0.3 within=2 | within_error 1.0000000000000001 1e-12
    solve 'z^3-3*z^2+3*z-1-1e-45' around=0 within=2 | within_error 1.000000000000001 1e-12
    solve '(z-1)^2*exp(z)' around=0 within=2 | within_error 1 1e-12
}

@test "the error covers rounding that no probe can see" {
    solve 'z-(sqrt(1+c)-1)/c' c=1e-12 around=0 within=1 | within_error 0.499999999999875 1e-2
    solve 'z+1e8-1e8-0.1' around=0 within=1 | within_error 0.1 1e-6
    # By mpmath, with beta as the decimal that was typed.
    solve fiber-eps m=1 k=1 beta=0.999999 from=-200-99i to=-100 | within_error -157.690607379099864-80.7494373527572256j 1e-7
}

@test "dispersion from a table is smooth, or empty with a warning" {
    table() {
        awk -v step="$1" -v format="$2" 'BEGIN { print "DATA:\n- type: tabulated n\n  data: |"
            for (L = 0.6; L < 3; L *= step) { S = L * L
                n2 = 1 + 0.6961663 * S / (S - 0.0684043 ^ 2) + 0.4079426 * S / (S - 0.1162414 ^ 2) + 0.8974794 * S / (S - 9.896161 ^ 2)
                printf "    " format "\n", L, sqrt(n2) } }'
    }
    fiber=(m=1 a=4.1um wavelength=1.50:0.01:1.56um na=0.12)
    table 1.0023 '%.6g %.11f' >fine.yml
    paste <(solve "${fiber[@]}" material_b=fine.yml | modeinfo --strict | pick dispersion_ps_nm_km) \
        <(solve "${fiber[@]}" material_b=silica | modeinfo | pick dispersion_ps_nm_km) |
        awk '{ print; if (NF != 2 || ($1 - $2) ^ 2 > 0.01) wrong = 1 } END { exit wrong || NR != 7 }'
    table 1.1 '%.3f %.3f' >coarse.yml
    solve "${fiber[@]}" material_b=coarse.yml >coarse.csv
    same "$(modeinfo <coarse.csv 2>message | pick dispersion_ps_nm_km | xargs)" ""
    same "$(grep -c 'too few rows or digits for a second derivative' message)" 1
    fails 2 "too few rows or digits" "modeinfo --strict <coarse.csv"
}

@test "an incoming wave keeps its root, with a warning" {
    capillary=(m=1 a=125um wavelength=800nm n_c=1 material_b=silica poles=2)
    near "$(solve "${capillary[@]}" | modeinfo 2>message | pick loss_db_per_m | sed -n 1p)" -0.6152 1e-4
    grep -q cut=leaky message
    near "$(solve "${capillary[@]}" cut=leaky | modeinfo --strict | pick loss_db_per_m | sed -n 1p)" 0.6152 1e-4
}

@test "backward and complex modes of a passive guide lose power, and gain is negative" {
    solve layered-beta m=1 k=0.6609 a1=0.6549um eps1=32.06 a2=1um eps2=1 eps_b=-1e8 cut=proper from=-120-30i to=20+31i |
        modeinfo | pick beta_im loss_db_per_m >got
    awk '$1 < 0 { backward++ } ($2 - 8685889.638065 * ($1 < 0 ? -$1 : $1)) ^ 2 > 1e-4 { wrong = 1 } END { exit wrong || !backward }' got
    solve m=1 a=1um k=1 eps_c=4-0.1i | modeinfo | pick loss_db_per_m | grep -q '^-'
}

@test "a row that is no root is not described" {
    solve m=1 k=1 eps_c=4 | sed 's/,1,1,4,/,1,1,4.1,/' >edited.csv
    same "$(modeinfo <edited.csv 2>message | pick label group_index)" " "
    grep -q 'not a root' message
    fails 2 "not a root" "fields --strict <edited.csv"
}

@test "a stream that has lost roots gets a warning, or with --strict an unresolved row" {
    singularities m=1 k=2.5 eps_c=12+1i | contours | apm | head -n -2 >short.csv
    for stage in polish modeinfo; do
        same "$($stage <short.csv 2>message | pick kind | grep -c root)" 3
        grep -q 'counted 5 roots, but 3 are here' message
    done
    run -3 --separate-stderr polish --strict <short.csv
    same "$(pick kind <<<"$output" | uniq -c | xargs)" "3 root 1 unresolved"
    fails 3 "counted 5" "polish --strict <short.csv | modeinfo"
}

@test "so does one that has lost its unresolved rows, or part of its last line" {
    run -3 --separate-stderr bash -c "singularities 'exp(1/z)-2' around=0 within=1 | apm"
    grep -v ,unresolved, <<<"$output" >cleaned.csv
    fails 3 "unresolved rows were removed" "polish --strict <cleaned.csv"
    singularities 'z-c' from=0 to=200 c=123 | head -c -2 >short.csv
    fails 0 "may have been cut short" "apm <short.csv"
    fails 3 "may have been cut short" "contours --strict <short.csv"
}

@test "stray quotes do not swallow cases" {
    printf 'k,eps_c,note\n1,4,"thin\n2,4,x\n3,4,"thick"\n' >open.csv
    fails 2 "line 2, column 3: text follows a closing quote on line 4" "singularities m=1 -i open.csv"
    printf 'k,eps_c,function\n1,4,fiber-beta\n' >clean.csv
    singularities --strict m=1 -i clean.csv >/dev/null
    printf 'k,eps_c,note\n1,4,"thin\n2,4,x\n3,4,thick"\n' >paired.csv
    fails 0 "line 2: a quoted cell holds lines that look like rows" "singularities m=1 -i paired.csv"
    printf 're,im,note\n1,0,"thin\n2,0,thick"\n' >guesses.csv
    fails 2 "look like rows" "polish --strict z-1 <guesses.csv"
    printf 'note,re,im\n"two\nlines",1,0\n5" pipe,2,0\n' | polish --strict '(z-1)*(z-2)' >/dev/null
}

@test "every program takes --strict, which makes a carried column a failure" {
    fails 2 "no parameter" "printf 'k,eps_c,mu_cc\n1,4,2\n' | singularities --strict -i -"
    singularities --strict m=1 k=1 eps_c=4 | contours --strict | apm --strict | polish --strict | modeinfo --strict |
        fields --strict | modeplot field --strict -o mode.png
}

@test "a shard of another job is neither reused nor merged" {
    shard=$ROOT/examples/shard.sh merge=$ROOT/examples/merge-shards.sh
    printf 'k\n1\n2\n3\n' >k.csv
    for i in 1 2; do "$shard" $i 2 parts m=1 eps_c=4 -i k.csv; done
    fails 1 "again: 1" "$merge 1 parts"
    printf 'k\n1\n2\n4\n' >k.csv
    fails 0 "another job" "$shard 1 2 parts m=1 eps_c=4 -i k.csv"
    fails 1 "again: 2" "$merge 2 parts"
    for i in 1 2 3; do "$shard" $i 3 parts m=1 eps_c=5 -i k.csv; done
    "$merge" 3 parts | cmp - <(solve m=1 eps_c=5 -i k.csv)
    truncate -s -9 parts/2.csv
    fails 1 "again: 2" "$merge 3 parts"
}

@test "awkward material files open, and an unknown k is zero with a warning" {
    printf 'DATA:\n- type: tabulated n\n  data: |\n    1 2\n    3 4\n    2 3\n' >shuffled.yml
    same "$(singularities --strict m=1 a=1um wavelength=2um material_c=shuffled.yml | pick eps_c | uniq)" 9
    for rows in '' '    0.5 0.1\n    0.6 0.1\n' '    0.1 0\n'; do
        printf 'DATA:\n- {type: formula 3, wavelength_range: 0.4 9, coefficients: 4}\n- type: tabulated k\n  data: |\n%b' "$rows" >k.yml
        same "$(singularities m=1 a=1um wavelength=2,3um material_c=k.yml 2>message | pick eps_c | uniq)" 4
        same "$(grep -c 'k is taken as 0' message)" 1
        fails 2 "k is taken as 0" "singularities --strict m=1 a=1um wavelength=2um material_c=k.yml"
    done
}
