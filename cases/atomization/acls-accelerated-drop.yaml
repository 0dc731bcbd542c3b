format: 1
title: A stream takes a drop along
description: A resolved drop, twice as dense as the gas, starts from rest. Section 6.2 of Janodet (2022).
solver: atomization
mesh: { x: [-3.25, 3.25], y: [-3.25, 3.25], z: [-3.25, 3.25], cells: [8, 8, 8] }
adaptation: { size: 6.5/256, layers: 4 }
boundaries:
  xmin: { type: inflow, velocity: [0.1, 0, 0] }
  xmax: outflow
  ymin: slip
  ymax: slip
  zmin: slip
  zmax: slip
liquid: { density: 2, viscosity: 1e-3, surface_tension: 1e-3 }
gas: { density: 1, viscosity: 1e-3 }
initial:
  - { fluid: gas, velocity: [0.1, 0, 0] }
  - { shape: sphere, centre: [0, 0, 0], radius: 0.05, velocity: [0, 0, 0], margin: 0 }
budget: { nodes: 30000 }
time: { end: 2 }
full: { adaptation: { size: 6.5/1024 }, budget: { nodes: 100000 } }
