#!/usr/bin/env bash
# The dispersion of a standard single-mode fiber, which passes through zero near 1.31 µm.
set -euo pipefail

singularities m=1 a=4.1um wavelength=1.2:0.01:1.7um material_c=germania-silica:0.035 material_b=silica |
    contours | apm | polish | modeinfo >telecom.csv
modeplot dispersion --y dispersion_ps_nm_km -o telecom.png <telecom.csv
