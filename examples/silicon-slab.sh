#!/usr/bin/env bash
# The modes of a silicon film on oxide as it thickens, and the field of the usual 220 nm film.
set -euo pipefail

film=(slab-beta material1=silicon material_s=silica wavelength=1550nm)
singularities "${film[@]}" d1=20:5:800nm | contours | apm | polish | modeinfo >silicon-slab.csv
modeplot dispersion --color core_fraction -o silicon-slab.png <silicon-slab.csv
singularities "${film[@]}" d1=220nm pol=TM | contours | apm | polish | modeinfo | fields |
    modeplot field -o silicon-slab-field.png
