format: 1
title: A kerosene jet in a crossflow
description: The flow of section 4.2 of Janodet (2022), in a small stand-in box and on a far coarser mesh.
solver: atomization
parameters: { d: 0.45e-3, jet: 23.33, wind: 100 }
mesh: { x: [-4*d, 16*d], y: [0, 14*d], z: [-5*d, 5*d], cells: [15, 11, 8] }
adaptation: { size: d/3, layers: 4 }
boundaries:
  xmin:
    type: inflow
    velocity: ["wind * min(y/5e-3, 1)^(1/7)", 0, 0]
    turbulence: { intensity: 0.05, length: 1.4*d }
  xmax: outflow
  ymin:
    type: wall
    holes: [{ centre: [0, 0, 0], diameter: d, speed: jet }]
  ymax: slip
  zmin: slip
  zmax: slip
liquid: { density: 795, viscosity: 1.5e-3, surface_tension: 0.022 }
gas: { density: 7.21, viscosity: 1.82e-5 }
turbulence: dynamic-smagorinsky
initial:
  - { fluid: gas, velocity: ["wind * min(y/5e-3, 1)^(1/7)", 0, 0] }
averages: { start: 0.2e-3, jet: { origin: [0, 0, 0], diameter: d, axis: y, across: x } }
budget: { nodes: 30000 }
time: { end: 2e-5 }
full: { adaptation: { size: d/6 }, budget: { nodes: 300000 }, time: { end: 0.3e-3 } }
