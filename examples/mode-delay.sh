#!/usr/bin/env bash
# The differential mode delay of a 50 µm graded fiber at 850 nm. A 5 µm spot is scanned across the core, and at each
# offset the modes' delays are averaged with the power that each one takes.
set -euo pipefail

singularities a=25um material_c=germania-silica:0.1 material_b=silica alpha=1.95,2.05,2.15 wavelength=850nm |
    contours | apm | polish | modeinfo --columns group_delay_ns_km | overlap --gaussian 5um --offset 0:22um >launch.csv

# One row is kept for each profile and offset. Its delay is relative to that of the centred spot.
awk -F, -v OFS=, '
    NR == 1 { for (i = 1; i <= NF; i++) at[$i] = i; print $0 ",delay_ps_per_m"; next }
    { key = $at["alpha"] SUBSEP $at["offset"]; $at["label"] = "" }
    !(key in row) { row[key] = $0; keys[++count] = key; centred[key] = $at["alpha"] SUBSEP 0 }
    { power[key] += $at["coupling"]; sum[key] += $at["coupling"] * $at["group_delay_ns_km"] }
    END {
        for (i = 1; i <= count; i++) {
            key = keys[i]
            print row[key] "," sum[key] / power[key] - sum[centred[key]] / power[centred[key]]
        }
    }
' launch.csv >mode-delay.csv
modeplot dispersion --x offset --y delay_ps_per_m --title 'Differential mode delay' -o mode-delay.png <mode-delay.csv
