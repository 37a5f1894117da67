#!/usr/bin/env bash
# The fundamental mode of a thin silica tube. Its loss is least between the resonances of the wall.
set -euo pipefail

# The mode lies near the effective index of a closed tube, which has J_0(u) = 0.
singularities m=1 a1=20um n1=1 a2=20.7um material2=silica wavelength=0.8:0.005:1.35um modes=1 near='sqrt(1-(2.405/(k*a1))^2)' |
    contours | apm | polish | modeinfo >antiresonant.csv
modeplot dispersion --y loss_db_per_m --log y --color none -o antiresonant.png <antiresonant.csv
