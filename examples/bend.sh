#!/usr/bin/env bash
# The radiation loss of a bent film of silicon nitride in oxide, which falls exponentially with the radius.
set -euo pipefail

singularities slab-beta d1=150nm material1=Si3N4 material_b=silica wavelength=1550nm bend=10:2:100um modes=1 near=1.52 |
    contours | apm | polish | modeinfo >bend.csv
modeplot dispersion --y loss_db_per_m --log y --color none -o bend.png <bend.csv
