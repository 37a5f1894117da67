#!/usr/bin/env bash
# The plasmon of graphene on glass, for three Fermi levels. It slows as the frequency rises, and is damped as the photon
# energy nears twice the Fermi level.
set -euo pipefail

singularities slab-beta pol=TM n_s=1.45 sigma_s=graphene fermi=0.2:0.1:0.4 relaxation=0.5 frequency=2:1:60THz |
    contours | apm | polish | modeinfo >graphene.csv
modeplot dispersion --x frequency --y neff_re --color fermi -o graphene.png <graphene.csv
