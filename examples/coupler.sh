#!/usr/bin/env bash
# The length in which light crosses from one core of a coupler to the other: π/(β_even − β_odd).
set -euo pipefail

singularities holey-beta cores=2 pitch=9:1:24um a=4.1um n_c=1.4504 n_b=1.4447 wavelength=1550nm |
    contours | apm | polish >supermodes.csv

# Light that is polarised along the line of the cores has the even supermode B1 and the odd one A1.
awk -F, '
    NR == 1 { for (i = 1; i <= NF; i++) at[$i] = i; print $0 ",coupling_length_mm"; next }
    $at["symmetry"] == "B1" { even = $at["beta_re"] }
    $at["symmetry"] == "A1" { print $0 "," atan2(0, -1) / (even - $at["beta_re"]) / 1000 }
' supermodes.csv >coupler.csv
modeplot dispersion --y coupling_length_mm --log y --color none -o coupler.png <coupler.csv
