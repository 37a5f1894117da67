#!/usr/bin/env bats
# Files as people save them, bad files, limits and faults.
load helpers

# Each way of saving a file, as a filter.
ways() {
    cat <<'WAYS'
printf '\357\273\277'; cat
iconv -f UTF-8 -t UTF-16
iconv -f UTF-8 -t UTF-16BE
sed 's/$/\r/'
tr '\n' '\r'
head -c -1
tr ',.' ';,'
tr ',' '\t'
sed '1s/.*/\U&/'
sed '1s/,/ , /g'
sed 's/$/\n/; 2i,,,'
sed '1i# a comment\nMy fibers, by m, k\n' | sed '$a# the end'
sed 's/[^,]*/"&"/g'
sed '2,$s/,2\.5,/,2.5E+00,/; 2,$s/12+1i/12 + 1i/; 2,$s/,-/,−/g'
awk '{ print (NR > 1 ? NR - 2 : "") "," $0 }'
sed 's/$/,,/'
echo 'sep=;'; tr ',' ';'
WAYS
}

# However the file is saved, the command gives the same output.
unmoved() {
    bash -c "$2" <"$1" >clean.out
    [ "$(wc -l <clean.out)" -gt 1 ]
    while read -r way; do
        bash -c "$way" <"$1" | bash -c "$2" | cmp - clean.out || { echo "$2: $way" && false; }
    done < <(ways)
}

@test "singularities -i reads a file however it is saved" {
    printf 'm,k,eps_c,cut\n1,2.5,12+1i,-90\n0,2.5,-4.5,-180\n' >cases.csv
    unmoved cases.csv 'singularities -i -'
}

@test "every filter reads a stream however it is saved" {
    singularities m=0:1 k=2.5 eps_c=12+1i >0.csv
    contours <0.csv >1.csv
    apm <1.csv >2.csv
    polish <2.csv >3.csv
    unmoved 0.csv contours
    unmoved 1.csv apm
    unmoved 2.csv polish
    unmoved 3.csv modeinfo
    unmoved 3.csv 'fields --points 2'
}

@test "micrometres, a legacy code page, and the locale" {
    printf 'm;a;wavelength;n_c;who\n1;0,5 \265m;1,55 \302\265m;2;M\374ller\n' >in.csv
    LC_ALL=de_DE.UTF-8 solve -i in.csv >out.csv 2>/dev/null
    same "$(pick a wavelength <out.csv)" "0.5 1.55"
    LC_ALL=C grep -qa $'M\374ller' out.csv
}

@test "columns are found by name, and others are carried along" {
    printf 'note,radius,im,re\n"two\nlines, ""quoted""",1,0,3\n' | apm 'sin(z)' | polish >out.csv
    same "$(pick re note <out.csv)" $'3.141592653589793 two\nlines, "quoted"'
}

@test "streams joined with cat" {
    singularities m=1 k=1 eps_c=4 >a.csv
    singularities m=1 k=2.5 eps_c=12+1i >b.csv
    singularities 'z^2-1' from=-2 to=2 >c.csv
    same "$(cat a.csv b.csv b.csv | contours | apm | polish | pick k | uniq -c | xargs)" "1 1 10 2.5"
    cat a.csv c.csv | contours | apm | polish >out.csv 2>message
    cat <(contours <a.csv | apm | polish) <(contours <c.csv | apm | polish) | cmp - out.csv
    grep -q 'new header' message
}

@test "text that a spreadsheet would run stays text" {
    printf 'k,eps_c,=a,b,c,d\n1,4,=1+2,@SUM(A1),-2+3,-2.5\n' | solve m=1 -i - 2>/dev/null | modeinfo >out.csv
    same "$(pick "'=a" b c d <out.csv)" "'=1+2 '@SUM(A1) '-2+3 -2.5"
    same "$(solve -z+1 from=0 to=2 | pick function re)" "'-z+1 1"
}

@test "an ambiguous file gets a message, not a guess" {
    fails 2 "line 2, column 1: the comma may be" "printf 'k\teps_c\n1,234\t2\n' | singularities -i -"
    fails 2 "decimal comma" "printf 'k,eps_c\n1,5,2\n' | singularities -i -"
    fails 2 "comment or a row" "printf 'name,k,eps_c\n#1,1,2\n' | singularities -i -"
    fails 2 "line 3, column 1 (k=" "printf 'k,eps_c\n1,2\n#DIV/0!,2\n' | singularities -i -"
    fails 2 "two columns named 'k'" "printf 'k,k,eps_c\n1,2,3\n' | singularities -i -"
    fails 2 "no header" "printf '1,2,3\n' | apm z"
}

@test "bad rows name the line and the column" {
    fails 2 "line 3, column 3" "printf 're,im,radius\n0,0,1\n1,2\n' | apm z"
    fails 2 "line 2, column 2: a quote is opened" "printf 're,im,radius\n0,\"0,1\n0,0,1\n' | apm z"
    fails 2 "line 2, column 1 (re=NaN)" "printf 're,im,radius\nNaN,0,1\n' | apm z"
    fails 2 "line 2, column 3 (radius=-1)" "printf 're,im,radius\n0,0,-1\n' | apm z"
    fails 2 "column 4 (order=1.5)" "printf 'kind,re,im,order\nroot,0,0,1.5\n' | polish z"
    fails 2 "no such kind" "printf 'kind,re,im,radius\ncirlce,0,0,1\n' | apm z"
    fails 2 "line 1: the header needs the columns re and im" "printf 're,radius\n0,1\n' | apm z"
    fails 2 "NUL" "printf 're,im\n0,0\0\n' | polish z"
    fails 2 "did an earlier stage fail" "false | contours | apm"
}

@test "cases before an error are written whole, and the broken one not at all" {
    singularities m=1 k=2.5,2.6,2.7 eps_c=12+1i | contours >in.csv
    apm <in.csv | grep -v '^3,' >want.csv
    for damage in '0,/^3,/s/^3,\(.*\),[^,]*$/3,\1/' '0,/^3,circle/s/^3,circle,/&x/'; do
        for threads in 1 4; do
            run -2 --separate-stderr apm -j $threads < <(sed "$damage" in.csv)
            same "$output" "$(cat want.csv)"
        done
    done
}

@test "a full disk is a system failure, and a closed pipe is no news" {
    fails 1 "No space left" "singularities >/dev/full"
    fails 1 "No space left" "singularities | contours | apm | polish >/dev/full"
    fails 1 "No space left" "apm --help >/dev/full"
    for action in - ''; do
        bash -c "trap '$action' PIPE; singularities m=1 k=1:1e-6:6 eps_c=4 | contours | head -n 1" 2>message >/dev/null
        same "$(cat message)" ""
    done
}

@test "on a terminal, a filter explains itself, and a long run shows progress" {
    for program in contours apm polish modeinfo fields "modeplot field -o x.png" "singularities -i -"; do
        run -2 timeout 10 script -qec "$program" /dev/null
        [[ $output == *usage:* ]]
    done
    singularities m=1 k=1:0.001:2 eps_c=12 >in.csv
    run -0 script -qec '(head -n 999 in.csv; sleep 1; tail -n +1000 in.csv) | apm >/dev/null' /dev/null
    [[ $output == *"apm: "*" cases, "*" roots"* ]]
}

@test "limits refuse at once, in little memory" {
    plain_build_only
    ulimit -v 400000
    fails 2 "line 1 is longer than the limit" "tr '\0' x </dev/zero | apm z"
    fails 2 "field is longer" "{ echo re,im,note; printf '0,0,%070000d\n' 0; } | polish z"
    fails 2 "quote is opened" "{ echo re,im; echo '\"'; yes; } | polish z"
    fails 2 "more columns" "seq -s, 3000 | apm z"
    fails 2 "limit of 200000 rows" "{ echo re,im; yes 0,0; } | polish z"
    fails 2 "limit of 20000" "singularities m=1e9 k=1 eps_c=2"
    fails 2 "V = 1e+06 is past the limit" "singularities m=1 k=1e6 eps_c=2"
    fails 2 "from and to: the region reaches" "singularities m=1 k=1 eps_c=2 from=0 to=1e200"
    fails 2 "limit of 200 layers" "singularities layered-beta k=1 a201=1"
    fails 2 "limit of 100" "singularities '$(printf '(%.0s' {1..5000})z' from=0 to=1"
    fails 2 "limit of 16384 bytes" "singularities '$(printf 'z+%.0s' {1..9000})z' from=0 to=1"
    fails 2 "limit of 8 MiB" "singularities a=1um wavelength=1um material_c=/dev/zero"
    printf '[%.0s' {1..100000} >deep.yml
    fails 2 "nested deeper" "singularities a=1um wavelength=1um material_c=deep.yml"
}

@test "a long sweep needs no more memory than a short one" {
    plain_build_only
    ulimit -v 40000
    same "$(solve m=1 k=1:0.00002:2 eps_c=4 | tail -n 1 | cut -d, -f1)" 50001
}

@test "streams of format 1 still open" {
    for stream in "$ROOT"/tests/data/format-1/*.contours.csv; do
        stem=${stream%.contours.csv}
        want=$(pick case re im <"$stem.modes.csv" | xargs printf '%d %.9f %.9f\n')
        same "$(apm <"$stream" | polish | pick case re im | xargs printf '%d %.9f %.9f\n')" "$want"
        same "$(polish <"$stem.roots.csv" | pick case re im | xargs printf '%d %.9f %.9f\n')" "$want"
        same "$(modeinfo <"$stem.modes.csv" | pick label)" "$(pick label <"$stem.modes.csv")"
    done
    cd "$ROOT/tests/data/format-1"
    same "$(track --strict <slab.curves.csv | pick label curve)" "$(pick label curve <slab.curves.csv)"
    same "$(overlap slab.modes.csv --offset 50nm <slab.curves.csv | modetable coupling)" "$(modetable coupling <slab.pairs.csv)"
    same "$(fields --points 3 --polarisation x <hollow.modes.csv | modetable x,sz)" "$(modetable x,sz <hollow.fields.csv)"
    same "$(track --strict <design.curves.csv | pick bend_radius curve)" "$(pick bend_radius curve <design.curves.csv)"
    same "$(overlap --gaussian 10um --tilt 0,1,2 <design.modes.csv | modetable)" "$(modetable <design.pairs.csv)"
    same "$(modeinfo --columns beta3_ps3_km,fractions --kerr 2.6e-20 <design.modes.csv | modetable --digits 5)" \
        "$(modetable --digits 5 <design.modes.csv)"
}
