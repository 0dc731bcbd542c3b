format: 1
title: Two clouds are blown against each other
description: >-
  Section 6.2 of Fox (2008). With a large kappa they pass through each other; with a small one they pile up in the
  middle.
solver: kinetic
parameters: { kappa: 1 }
method: third-order
mesh: { x: [-1, 1], cells: [400] }
initial:
  - { density: "0.5 < abs(x) < 0.6 ? 1 : 8e-10", variance: 1e-6 }
boundaries: { xmin: wall, xmax: wall }
gas: { velocity: [-sin(pi*x), 0, 0] }
drag: { law: stokes, time: 2 }
collisions: { model: bgk, time: kappa/density }
time: { end: 2.1, cfl: 0.5, max_dt: "kappa > 0 ? min(kappa/10, 0.01) : 0.01" }
