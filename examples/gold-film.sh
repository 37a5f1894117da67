#!/usr/bin/env bash
# The two plasmons of a gold film in glass. One goes ever farther as the film thins; in a thick film they are alike.
set -euo pipefail

singularities slab-beta pol=TM d1=10:2:200nm material1=gold material_b=silica wavelength=1550nm |
    contours | apm | polish | modeinfo >gold-film.csv
modeplot dispersion --y propagation_length --log y --color none -o gold-film.png <gold-film.csv
