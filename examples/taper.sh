#!/usr/bin/env bash
# The first three modes of order 1 along a tapered telecom fiber in air. The core shrinks with the cladding.
# Curve 2 is EH1_1 where the fiber is thin, and HE1_2 where it is thick.
set -euo pipefail

singularities m=1 a1='0.0656*a2' a2=5:0.5:62.5um n1=1.4504 n2=1.4447 wavelength=1550nm modes=3 |
    contours | apm | polish | modeinfo | track >taper.csv
modeplot dispersion --color core_fraction -o taper.png <taper.csv
