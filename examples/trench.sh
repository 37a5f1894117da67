#!/usr/bin/env bash
# The confinement loss of a pure silica core, as its fluorine trench widens: from decibels a metre to almost none.
set -euo pipefail

singularities m=1 a1=5um a2=12:2:50um material1=silica n2='n1-0.006' material_b=silica wavelength=1550nm modes=1 near=n1 |
    contours | apm | polish | modeinfo >trench.csv
modeplot dispersion --y loss_db_per_m --log y --color none -o trench.png <trench.csv
