#!/usr/bin/env bash
# The dispersion of a standard single-mode fiber, the wavelength where it is zero, and the cutoff of its second mode.
set -euo pipefail

singularities m=1 a=4.1um wavelength=1.2:0.01:1.7um material_c=germania-silica:0.035 material_b=silica |
    contours | apm | polish | modeinfo >telecom.csv
modeplot dispersion --y dispersion_ps_nm_km -o telecom.png <telecom.csv
track --where dispersion_ps_nm_km=0 <telecom.csv >telecom-zero.csv
singularities a=4.1um wavelength=1um material_c=germania-silica:0.035 material_b=silica |
    contours | apm | polish | modeinfo --lp LP11 --columns label,cutoff_wavelength >telecom-cutoff.csv
