#!/usr/bin/env bash
# The dispersion of a photonic crystal fiber. Its small core moves the zero from silica's 1.27 µm to about 0.94 µm.
# An argument sets the step in micrometres.
set -euo pipefail

# The fundamental mode lies near sqrt(n² − (u/kR)²), where R is the core's radius and u is about 2.
singularities holey-beta rings=3 pitch=2.3um hole_diameter=1.2um material_b=silica \
    wavelength="0.7:${1:-0.05}:1.6um" modes=2 near='sqrt(eps_b-(1.9/(k*(pitch-hole_diameter/2)))^2)' |
    contours | apm -j 0 | polish -j 0 | modeinfo -j 0 --columns dispersion_ps_nm_km >pcf.csv
modeplot dispersion --y dispersion_ps_nm_km --color none -o pcf.png <pcf.csv
