#!/usr/bin/env bats
# What modeinfo may leave undone must not change what it writes.
load helpers

CLAD=(layered-beta m=0:2 a1=4.1um a2=12um n1=1.4504 n2=1.4447 wavelength=1550nm)

@test "each column alone is what it is among all" {
    solve "${CLAD[@]}" >roots.csv
    modeinfo <roots.csv >all.csv
    for column in label family radial loss_db_per_m group_index dispersion_ps_nm_km core_fraction area_eff; do
        modeinfo --columns "$column" <roots.csv >one.csv
        same "$(head -1 one.csv)" "$(head -1 roots.csv),$column"
        same "$(pick "$column" <one.csv)" "$(pick "$column" <all.csv)"
    done
}

@test "modes are kept by a label that is not asked for" {
    same "$(solve "${CLAD[@]}" | modeinfo --columns group_index --label HE1_3 | pick group_index)" \
        "$(solve "${CLAD[@]}" | modeinfo --label HE1_3 | pick group_index)"
}

@test "a column that modeinfo does not add is refused" {
    fails 2 "did you mean group_index" "modeinfo --columns label,group_idx </dev/null"
    fails 2 "adds no column 're'" "modeinfo --columns re </dev/null"
}

@test "labels are the same from numbered, unnumbered, thinned and reversed rows" {
    solve "${CLAD[@]}" >roots.csv
    grep -q guided_20 roots.csv
    modeinfo <roots.csv | pick m re label | sort >wanted
    same "$(sed 's/guided_[0-9]*//' roots.csv | modeinfo | pick m re label | sort)" "$(cat wanted)"
    same "$( (head -1 roots.csv && tail -n +2 roots.csv | tac) | modeinfo | pick m re label | sort)" "$(cat wanted)"
    awk 'NR % 3 != 0' roots.csv | modeinfo | pick m re label | sort >thinned
    [ "$(wc -l <thinned)" -gt 40 ]
    same "$(comm -13 wanted thinned)" ""
}

@test "guesses, and a set that lacks a root, are not numbered" {
    solve m=1 a=3 k=2 eps_c=2 >roots.csv
    same "$(polish <roots.csv | pick detail | xargs)" ""
    singularities m=1 a=3 k=2 eps_c=2 | contours | apm | awk '!/,root,/ || seen++' >short.csv
    same "$(polish <short.csv 2>/dev/null | pick detail | xargs)" ""
}
