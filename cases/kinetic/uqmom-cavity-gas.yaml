format: 1
title: The lid-driven cavity on a mixed mesh
description: The compressible gas alone, at Mach 0.2 and the Reynolds number 100 of Ghia, Ghia and Shin (1982).
solver: kinetic
parameters: { reynolds: 100, mach: 0.2 }
method: monokinetic
mesh: { x: [0, 1], y: [0, 1], cells: [16, 16], quadrilateral_layers: 2 }
boundaries: { xmin: wall, xmax: wall, ymin: wall, ymax: { type: wall, gas_velocity: [1, 0] } }
gas: { model: compressible, density: 1, pressure: 1 / (1.4 * mach^2), viscosity: 1 / reynolds, limiter: none }
time: { end: 20 }
full: { mesh: { cells: [32, 32], quadrilateral_layers: 3 } }
