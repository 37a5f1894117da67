#!/usr/bin/env bash
# Replaces contours with a few lines of awk: one circle of radius 12 round each pole.
set -euo pipefail

singularities m=1 k=2.5 eps_c=12+1i |
    awk -F, -v OFS=, '
        NR == 1 { for (i = 1; i <= NF; i++) at[$i] = i }
        { print }
        $at["kind"] == "pole" { $at["kind"] = "circle"; $at["radius"] = 12; $at["order"] = ""; print }' |
    apm | polish >awk-contours.csv
