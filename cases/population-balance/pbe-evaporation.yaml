format: 1
title: Drops evaporate to nothing
description: >-
  Under the d² law the distribution of surfaces shifts, and drops vanish at size 0. Three gamma kernels hold this
  solution exactly; with qmom the number falls in steps.
solver: population-balance
method: { name: eqmom-gamma, nodes: 3 }
coordinate: area
initial:
  - { density: 1, sizes: { name: gamma, shape: 3, scale: 1 }, coordinate: area }
growth: { law: d-squared, rate: 1 }
time: { end: 3, dt: 0.05 }
