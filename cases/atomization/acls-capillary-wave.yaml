format: 1
title: A capillary wave dies away
description: Two like fluids with a small wave between them, which Prosperetti solved exactly. Figure 3.17 of Janodet (2022).
solver: atomization
parameters: { amplitude: 2*pi/100, nu: sqrt(2*pi/3000) }
mesh: { x: [-pi, pi], y: [-pi, pi], cells: [30, 35], lattice: regular }
boundaries: { xmin: periodic, xmax: periodic, ymin: slip, ymax: slip }
liquid: { density: 1, viscosity: nu, surface_tension: 1 }
gas: { density: 1, viscosity: nu }
initial:
  - { level: -y - amplitude*cos(x) }
time: { end: 25*sqrt(2), max_dt: 0.02*sqrt(2) }
full: { mesh: { cells: [100, 115] } }
