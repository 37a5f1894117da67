#!/usr/bin/env bats
# Built-in materials, tables of n and k, and the search for their files.
load helpers

# index MATERIAL WAVELENGTH: its n and k
index() {
    singularities m=1 a=1um material_c="$1" wavelength="$2" | pick eps_c | sed -n 1p |
        python3 -c 'n = complex(input().replace("i", "j")) ** 0.5; print(n.real, n.imag)'
}

# The formulas of the database's own files, worked out by mpmath; and for the metals and silicon, rows of its tables.
@test "the built-in materials have the database's values" {
    while read -r name wavelength n k tolerance; do
        read -r got_n got_k < <(index "$name" "${wavelength}um")
        near "$got_n" "$n" "$tolerance"
        near "$got_k" "$k" "$tolerance"
    done <<'END'
water 0.633 1.3321006363507 0 1e-13
Si3N4 1.55 1.9962797317139 0 1e-13
LiNbO3-o 1.55 2.2111110086536 0 1e-13
lithium-niobate-e 0.775 2.1783723180447 0 1e-13
sapphire-o 1.064 1.7544854770536 0 1e-13
Al2O3-e 1.064 1.7466254200761 0 1e-13
PMMA 0.65 1.4902605584325 0 1e-13
n-bk7 0.5876 1.516798437905 0 1e-12
Cu 1.0075 0.25557 6.5372 2e-4
aluminium 0.79962 2.6719 8.3382 1e-4
Au 0.79466 0.23010 4.4679 1e-4
Si 1.31012 3.50553202694 0 6e-4
helium:1:273 0.8 1.0000342880308 0 1e-13
neon:1:273 0.8 1.000066091858 0 1e-12
Ar:1bar:273K 0.8 1.0002761467512 0 1e-13
krypton:1:273 0.8 1.0004197001687 0 1e-13
xenon:1:273 0.8 1.0006850930346 0 1e-13
nitrogen:1:273 0.8 1.0002924137094 0 1e-13
END
    same "$(index SiO2 1um)" "$(index silica 1um)"
    fails 2 "write LiNbO3-o for the ordinary one" "singularities a=1um wavelength=1um material_c=LiNbO3"
    fails 0 "water absorbs" "singularities a=1um wavelength=1.55um material_c=water"
}

# By the Sellmeier fit of Fleming and Wood, Appl. Opt. 22, 3102 (1983), 1 mole % of fluorine gives 1.4532 at 600 nm.
@test "fluorine lowers the index of silica" {
    near "$(index fluorine-silica:0 1.3um | cut -d' ' -f1)" "$(index silica 1.3um | cut -d' ' -f1)" 1e-6
    near "$(index fluorine-silica:0.01 0.6um | cut -d' ' -f1)" 1.4532 2e-4
    fails 2 "from 0 to 0.02" "singularities a=1um wavelength=1um material_c=fluorine-silica:1"
}

@test "a gas's susceptibility follows its density, which may be swept" {
    singularities m=1 a=1um wavelength=800nm material_c=argon:2*p:T p=1,4 T=273,546 | pick kind eps_c |
        awk '/region/ { printf "%.9g\n", ($2 - 1) / (1.0002761467512 ^ 2 - 1) }' | xargs >ratios
    same "$(cat ratios)" "2 1 8 4"
    fails 0 "ideal gas" "singularities a=1um wavelength=1um material_c=xenon:20"
    fails 2 "for a sweep, write argon:p" "singularities a=1um wavelength=1um material_c=argon:1:1:10"
    fails 2 "'p' is not an operand that has a value" "singularities a=1um wavelength=1um material_c=argon:p"
}

@test "tables in the forms that people save" {
    while read -r table; do
        printf '%b' "$table" >film.txt
        read -r n k < <(index film.txt 500nm 2>messages)
        echo "$table"
        near "$n" 2 1e-9
        near "$k" 0.25 1e-9
        same "$(cat messages)" ""
    done <<'END'
wl,n\n0.4,2.1\n0.5,2\n0.7,1.9\n\nwl,k\n0.3,0.5\n0.5,0.25\n0.6,0.1\n
wl\tn\r\n0.4\t2.1\r\n0.5\t2\r\n\r\nwl\tk\r\n0.4\t0.5\r\n0.5\t0.25\r\n
"Wavelength, µm",n,k\n0.4,2.1,0.5\n0.5,2,0.25\n
SiN, 200 nm on Si\nnm\nnk\n400 2.1 0.5\n500 2 0.25\n
My film\neV\nnk\n2.479683968664\t2\t0.25\n3\t2.1\t0.5\n
My film\nAngstroms\ne1e2\n4000 4 1\n5000 3.9375 1\n
Wavelength(nm)\tn\tk\n4.000E+02\t2.1\t0.5\n5.000E+02\t2\t0.25\nEOF\n
\xEF\xBB\xBFλ [nm];n;k\n400;2,1;0,5\n500;2;0,25\n
"Wavelength (nm)","Refractive index","Extinction coefficient"\n"400","2,1","0,5"\n"500","2","0,25"\n
# Energy k n\n3 0.5 2.1\n# a comment\n2.479683968664 0.25 2\n
eV nm n k\n3.09960496083 400 2.1 0.5\n2.479683968664 500 2 0.25\n
nm,Im(n),Re(n)\n400,0.5,2.1\n500,0.25,2\n
wavelength_nm,n_real,n_imag\n400,2.1,0.5\n500,2,0.25\n
Wavelength (A),Re(eps),Im(eps)\n4000,4,1\n5000,3.9375,1\n
nm ε' ε''\n400 4 1\n500 3.9375 1\n
f(Hz) er ei\n7e14 4 1\n5.99584916e14 3.9375 1\n
wl,n,wl,k\n0.4,2.1,0.4,0.5\n0.5,2,0.5,0.25\n
Wavelength\tn\tk\nnm\t\t\n400\t2.1\t0.5\n500\t2\t0.25\n
# type: film\n# DATA:\neV n k\n2.479683968664 2 0.25\n3 2.1 0.5\n
eV,n\n2.479683968664,2\n3,2.1\nwl,k\n0.4,0.5\n0.5,0.25\n
Wavelength (nm)\tn, Cauchy Film\tk, Cauchy Film\n400\t2.1\t0.5\n500\t2\t0.25\n
nm,e1_Gen-Osc,e2_Gen-Osc\n400,4,1\n500,3.9375,1\n
eV ε_r ε_i\n3 4 1\n2.479683968664 3.9375 1\n
% lambda0 (um) k n\n0.4 0.5 2.1\n0.5 0.25 2\n
nm\n# n\n400 2.1\n500 2\n# k\n400 0.5\n500 0.25\n
wavenumber (1/cm), n, k\n20000, 2, 0.25,\n25000, 2.1, 0.5,\n
END
    printf 'nm n k\n400 2.1 0.5\n500 2 0.25\n' | iconv -t UTF-16 >wide.txt
    near "$(index wide.txt 500nm | cut -d' ' -f2)" 0.25 1e-12
}

@test "a table whose unit cannot be told, or that is not what it seems" {
    bad() {
        printf '%b' "$3" >t.txt
        fails "$1" "$2" "singularities a=1um wavelength=500nm material_c=t.txt"
    }
    bad 2 "line 1: the unit of the first column cannot be told" '0.4 2\n0.6 3\n'
    same "$(index t.txt:um 600nm)" "3.0 0.0"
    near "$(index t.txt:eV 3.09960496083um | cut -d' ' -f1)" 2 1e-9
    bad 2 "cannot be told" 'A film of 200 nm\n2000 2\n9000 3\n'
    bad 0 "is read as nm" '400 2\n600 3\n'
    bad 2 "'psi' is not understood" 'nm Psi Delta\n400 20 100\n600 30 120\n'
    for name in T 'n^2' n² n-1 'Group index' 1/n 'n (x1e-3)' 'n (%)' -n; do
        bad 2 "is not understood" "nm,$name\n400,0.9\n600,0.8\n"
    done
    bad 2 "line 2 has 3 numbers, but line 1 names 2 columns" 'nm,n\n400,2,0\n600,2,0\n'
    bad 2 "line 1 speaks of a quantity other than n and k" 'Dielectric function of my film\nnm\n400 4 0\n600 4 0\n'
    bad 2 "'wellenlänge' is not understood" 'Wellenlänge (nm);k;n\n400;0;2\n600;0;2\n'
    bad 2 "'error' is not understood" 'nm,n error,k error\n400,2,0\n600,2,0\n'
    bad 2 "line 5: a second table begins here" 'nm n\n400 2\n600 2\n# second sample\n450 3\n650 3\n'
    bad 0 "not in order" 'nm n\n400 2\n600 2\n450 3\n650 3\n'
    bad 0 "the second is read as n" 'Wellenlänge (nm);Brechzahl\n400;2\n600;2\n'
    for cell in NaN n/a '#REF!'; do
        bad 2 "line 2: '$cell,3' is not a row of numbers" "nm,n\n$cell,3\n400,2\n600,2\n"
    done
    bad 2 "line 2 has two wavelengths" 'nm,n,nm,k\n400,2,300,0\n600,2,700,0\n'
    bad 2 "line 2: '400,2x' is not a row of numbers" 'nm,n\n400,2x\n450,2\n600,2\n'
    bad 2 "more than one column of n" 'nm,n_o,n_e\n400,2,3\n600,2,3\n'
    bad 2 "line 3 has 2 numbers, but line 2 has 3" 'nm,n,k\n400,2,0\n600,,0.1\n'
    bad 2 "line 3: '600,2x' is not a row of numbers" 'nm,n\n400,2\n600,2x\n'
    bad 2 "line 3 is not a row of numbers" 'nm,n\n400,2\nsecond sample\n600,2\n'
    bad 2 "a second table of n" 'nm,n\n400,2\n600,2\nnm,n\n400,3\n600,3\n'
    bad 2 "is not a row of numbers" 'nm\tn\n400\t2.0\n1,550\t2.1\n'
    bad 2 "n is negative" 'nm n k\n400 -9 1\n600 -12 1\n'
}

@test "WINDING_MATERIALS is searched, also as a copy of the database" {
    mkdir -p own db/data/{main/Au/nk,'organic/CH4O - methanol/nk',specs/maker/optical}
    printf 'nm n\n400 2\n600 2\n' >own/resist.csv
    printf 'DATA:\n- type: tabulated n\n  data: |\n    0.4 3\n    0.6 3\n' >db/data/main/Au/nk/Johnson.yml
    cp db/data/main/Au/nk/Johnson.yml 'db/data/organic/CH4O - methanol/nk/Own.yml'
    cp db/data/main/Au/nk/Johnson.yml db/data/specs/maker/optical/F2.yml
    export WINDING_MATERIALS=nowhere:own:$PWD/db
    same "$(index resist 500nm)" "2.0 0.0"
    same "$(index Au/Johnson 500nm)" "3.0 0.0"
    same "$(index main/Au/Johnson 500nm)" "3.0 0.0"
    same "$(index methanol/Own 500nm) $(index F2 500nm)" "3.0 0.0 3.0 0.0"
    fails 2 "here or in WINDING_MATERIALS" "singularities a=1um wavelength=1um material_c=Ag/Johnson"
}

@test "a file that a script named water is still read" {
    printf 'nm n\n400 2\n600 2\n' | tee water >silica
    same "$(index water 500nm)" "2.0 0.0"
    near "$(index silica 500nm | cut -d' ' -f1)" 1.4623 1e-4
}
