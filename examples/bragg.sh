#!/usr/bin/env bash
# The leakage of the TE0_1 mode of a hollow Bragg fiber with four pairs of quarter-wave layers.
set -euo pipefail

# Only modes with n_eff near 1 are in the region. The leaky sheet holds those that radiate outwards.
singularities layered-beta m=0 wavelength=1.45:0.005:1.65um cut=leaky from=12.5-0.05i to=19+0.05i n_b=1.5 \
    a1=4.381um n1=1 a2=4.55um n2=2.5 a3=4.896um n3=1.5 a4=5.065um n4=2.5 a5=5.411um n5=1.5 \
    a6=5.58um n6=2.5 a7=5.926um n7=1.5 a8=6.095um n8=2.5 |
    contours | apm | polish | modeinfo --label TE01 >bragg.csv
modeplot dispersion --y loss_db_per_m --log y --color none -o bragg.png <bragg.csv
