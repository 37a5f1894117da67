#!/usr/bin/env bash
# The plasmon of a silver wire in glass, which slows as the wire thins; and its field.
set -euo pipefail

glass=(m=0 wavelength=633nm material_c=silver material_b=silica)
singularities "${glass[@]}" a=10:2:150nm | contours | apm | polish | modeinfo >nanowire.csv
modeplot dispersion --color loss_db_per_m -o nanowire.png <nanowire.csv
singularities "${glass[@]}" a=50nm | contours | apm | polish | modeinfo | fields --grid 151 --extent 150nm |
    modeplot field -o nanowire-field.png
