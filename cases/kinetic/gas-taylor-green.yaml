format: 1
title: A decaying Taylor-Green vortex, carried by a stream
description: >-
  The incompressible gas alone. The exact solution is the initial one, moved along x at unit speed and damped by
  exp(-2 nu t).
solver: kinetic
parameters: { nu: 0.01 }
method: monokinetic
mesh: { x: [0, 2 * pi], y: [0, 2 * pi], cells: [32, 32] }
boundaries: { xmin: periodic, xmax: periodic, ymin: periodic, ymax: periodic }
gas: { model: incompressible, density: 1, viscosity: nu, velocity: [1 + sin(x) * cos(y), -cos(x) * sin(y)] }
time: { end: 1 }
full: { mesh: { cells: [128, 128] } }
