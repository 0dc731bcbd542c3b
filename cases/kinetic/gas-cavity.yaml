format: 1
title: The lid-driven cavity
description: The incompressible gas alone, at the Reynolds number 100 of Ghia, Ghia and Shin (1982).
solver: kinetic
parameters: { reynolds: 100 }
method: monokinetic
mesh: { x: [0, 1], y: [0, 1], cells: [32, 32] }
boundaries: { xmin: wall, xmax: wall, ymin: wall, ymax: { type: wall, gas_velocity: [1, 0] } }
gas: { model: incompressible, density: 1, viscosity: 1 / reynolds }
time: { end: 20 }
full: { mesh: { cells: [128, 128] } }
