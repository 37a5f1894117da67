#!/usr/bin/env bats
# Operands, sweeps, shards and threads.
load helpers

cases() { singularities "$@" | grep -E '^case|,region,'; }

@test "sweeps multiply, the last fastest, in exact decimals" {
    same "$(cases m=0,2:3 k=0.1:0.1:0.3 eps_c=4 | pick m k | xargs)" \
        "0 0.1 0 0.2 0 0.3 2 0.1 2 0.2 2 0.3 3 0.1 3 0.2 3 0.3"
    same "$(cases m=1 k=3:-1:2 eps_c='(12+1j)',2:0.5i:2+i | pick eps_c | xargs)" "12+1i 2 2+0.5i 2+1i 12+1i 2 2+0.5i 2+1i"
}

@test "units and aliases become k, eps and micrometres" {
    same "$(cases m=1 diameter=0.0082mm wavelength=1500:50:1550nm n_b=1.5 na=0.5 | pick a wavelength eps_c unit | xargs)" \
        "4.1 1.5 2.5 um 4.1 1.55 2.5 um"
    same "$(cases m=1 a=1,2um wavelength=1µm n_c=2 | pick a | xargs)" "1 2"
    same "$(cases m=1 'a=2*300,wavelength/2,400nm' wavelength=1um n_c=2 | pick a | xargs)" "0.6 0.5 0.4"
    near "$(cases m=1 a=1e-6m wavelength=2um n_c=2 | pick k)" 3.141592653589793 1e-15
}

@test "bad operands name the operand and the cause" {
    fails 2 "no operand eps_cc; did you mean eps_c?" "singularities k=1 eps_cc=2"
    fails 2 "did you mean wavelength?" "singularities wavelenght=1 eps_c=2"
    fails 2 "did you mean fiber-eps?" "singularities fiber-esp m=1 k=1"
    fails 2 "needs the operand eps_c" "singularities k=1"
    fails 2 "needs the operand eps2" "singularities layered-beta k=1 a1=1 eps1=2 a2=2"
    fails 2 "k=nan: it is not a finite number" "singularities k=nan eps_c=2"
    fails 2 "eps_c=inf" "singularities k=1 eps_c=inf"
    fails 2 "a=-1: it must be positive" "singularities k=1 a=-1 eps_c=2"
    fails 2 "within=-1" "singularities z around=0 within=-1"
    fails 2 "m=1.5: it must be a whole number" "singularities m=1.5 k=1 eps_c=2"
    fails 2 "k=1:0:2: the step is zero" "singularities k=1:0:2 eps_c=2"
    fails 2 "does not lead" "singularities k=2:1 eps_c=2"
    fails 2 "a=1: it has no unit" "singularities a=1 wavelength=1um eps_c=2"
    fails 2 "a must be given" "singularities wavelength=1um eps_c=2"
    fails 2 "contradicts k" "singularities k=1 wavelength=1 eps_c=2"
    fails 2 "k is given twice" "singularities k=1 k=2 eps_c=2"
    fails 2 "cut=10" "singularities k=1 eps_c=2 cut=10"
    fails 2 "needs m given" "singularities k=1 eps_c=2 from=0 to=1"
    fails 2 "operand to is missing" "singularities z from=0"
    fails 2 "needs a region" "singularities fiber-k m=1 eps_c=2"
    fails 2 "a2 must be larger than a1" "singularities layered-beta k=1 a1=2 eps1=2 a2=1 eps2=3"
    fails 2 "needs lengths with units" "singularities fiber-k m=1 material_c=silica from=1 to=2"
    fails 2 "outside the data's range" "singularities a=1um wavelength=1um material_c=silicon"
    fails 2 "needs lengths with units" "singularities k=1 material_c=silica"
    fails 2 "not among the built-in materials" "singularities a=1um wavelength=1um material_c=glass"
    fails 2 "--nope is not an option" "apm --nope"
    fails 2 "--shard" "singularities --shard 3/2"
    fails 2 "-j x" "apm -j x"
}

@test "a syntax error points at its column" {
    fails 2 $'column 7 of the expression: expected a number, a name or \'(\'\n    z^2 + *3\n          ^' "singularities 'z^2 + *3' from=0 to=1"
    fails 2 "column 3" "singularities '2 3z' from=0 to=1"
    fails 2 "'foo' is not a function" "singularities 'foo(z)' from=0 to=1"
    fails 2 "whole number" "singularities 'sphbesselj(n,z)' n=0.5i from=0 to=1"
    fails 2 "needs the operand c" "singularities z-c from=0 to=1"
    fails 2 "cannot name a parameter" "singularities z-theta theta=1 from=0 to=1"
}

@test "an expression may start with a minus, and its parameters keep their case" {
    same "$(solve '-z*A+a' A=2 a=1,3 from=0 to=2 | pick re | xargs)" "0.5 1.5"
    near "$(solve 'besselj(n,z)' n=0 from=1 to=3 | pick re)" 2.404825557695773 1e-15
}

@test "an operand must agree with the stream" {
    singularities m=1 a=1um wavelength=1550nm eps_c=12+1i >in.csv
    apm fiber-beta eps_c=12.0+i a=1000nm <in.csv | cmp - <(apm <in.csv)
    fails 2 "eps_c=4 contradicts the stream" "apm eps_c=4 <in.csv"
    fails 2 "contradicts eps_c" "apm n_c=2 <in.csv"
    fails 2 "contradicts the stream" "apm fiber-eps <in.csv"
    fails 2 "takes no operand kk" "apm kk=2 <in.csv"
}

@test "a file's other columns are carried, with one warning each" {
    printf 'k,eps_c,mu_cc,label\n1,4,2,first\n2,4,3,second\n' >in.csv
    solve m=1 -i in.csv 2>message | modeinfo >out.csv
    same "$(pick k mu_cc input_label label <out.csv | xargs)" "1 2 first HE1_1 2 3 second HE1_1"
    same "$(grep -c "'mu_cc' .* did you mean mu_c?" message)" 1
    fails 2 "in.csv: line 3, column 1 (k=x)" "sed -i s/^2/x/ in.csv; singularities m=1 -i in.csv"
    fails 2 "both as an operand" "singularities k=1 -i in.csv"
}

@test "shards keep their case numbers and merge into the whole" {
    solve k=1:0.5:3 eps_c=6 >whole.csv
    for i in 1 2 3; do "$ROOT/examples/shard.sh" $i 3 parts k=1:0.5:3 eps_c=6; done
    "$ROOT/examples/merge-shards.sh" 3 parts | cmp - whole.csv
}

@test "the output is the same for any number of threads" {
    singularities m=0:3 k=0.5:0.02:4 eps_c=12+1i,-3+0.2i | contours >in.csv
    apm <in.csv | polish >one.csv
    for n in 2 7 0; do apm -j $n <in.csv | polish -j$n | cmp - one.csv; done
}

@test "a plugin has as much stack in every thread as in the first" {
    cc -shared -fPIC -I"$ROOT/lib" -o deep.so "$ROOT/tests/data/deep_stack.c"
    singularities ./deep.so c=1:300 around=0 within=999 >cases.csv
    same "$(apm -j 3 ./deep.so <cases.csv | grep -c ,root,)" 300
}

@test "-j 0 keeps to the processors that the process may use" {
    (($(nproc) > 1)) || skip "there is one processor"
    mkfifo cases
    taskset -c "$(taskset -cp $$ | sed 's/.*: //; s/[-,].*//')" apm -j 0 <cases >roots.csv &
    { # More than a pipe holds, so apm has started its threads when this has been written.
        singularities m=1 k=1:0.001:2 eps_c=4
        threads=$(find "/proc/$!/task" -mindepth 1 -maxdepth 1 | wc -l)
    } >cases
    wait $!
    same "$threads" 1
}
