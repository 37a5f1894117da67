#!/usr/bin/env bash
# The loss spectrum of an antiresonant fiber with seven tubes. The loss climbs towards the wall's resonance at 0.73 µm.
# An argument sets the step in micrometres.
set -euo pipefail

singularities holey-beta tubes=7 core_diameter=24um tube_diameter=14um wall=350nm material_b=silica \
    wavelength="0.8:${1:-0.02}:1.6um" modes=2 near='sqrt(1-(2.3/(k*core_diameter/2))^2)' |
    contours | apm -j 0 | polish -j 0 | modeinfo -j 0 --label HE1_1 --columns loss_db_per_m >tubes.csv
modeplot dispersion --y loss_db_per_m --log y --color none -o tubes.png <tubes.csv
