format: 1
title: A cloud of beads falls through a closed box of gas
description: The cloud drags the gas down with it, and the gas rises beside it. The gas is ten times as viscous as air.
solver: kinetic
method: third-order
mesh: { x: [0, 0.1], y: [0, 0.1], cells: [32, 32] }
initial: [{ density: 0.02 * exp(-((x - 0.05)^2 + (y - 0.07)^2) / (2 * 0.01^2)) }]
boundaries: { xmin: wall, xmax: wall, ymin: wall, ymax: wall }
gas: { model: incompressible, density: 1.2, viscosity: 1.73e-4 }
particles: { diameter: 252.9e-6, density: 1500 }
drag: wen-yu
gravity: [0, -9.81]
time: { end: 0.05 }
full: { mesh: { cells: [128, 128] }, scheme: { order: 2 }, time: { end: 0.12 } }
