format: 1
title: An aerosol coagulates for ten minutes
description: >-
  Particles of 50 nm in air, between the free-molecular and the continuum regime.
solver: population-balance
method: qmom
gas: { temperature: 298.15, viscosity: 1.83e-5, mean_free_path: 66.5e-9 }
particles: { density: 1000 }
initial:
  - { density: 1e14, sizes: { name: lognormal, median: 50e-9, gsd: 1.5 } }
aggregation: transition
time: { end: 600 }
