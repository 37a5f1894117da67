#!/usr/bin/env bash
# The 180 modes of a 50 µm parabolic multimode fiber at 850 nm, with their group indices.
set -euo pipefail

singularities a=25um n_c=1.4667 n_b=1.453 alpha=2 wavelength=850nm | contours | apm | polish | modeinfo >graded.csv
