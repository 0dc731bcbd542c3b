format: 1
title: A drop becomes a point, and settles
description: It is resolved for one step, and then the mesh returns to its base. Section 6.1 of Janodet (2022).
solver: atomization
parameters: { d: 1e-4 }
mesh: { x: [-25*d, 25*d], y: [-50*d, 50*d], z: [-25*d, 25*d], cells: [5, 10, 5] }
adaptation: { size: d/12, layers: 4 }
boundaries: { xmin: wall, xmax: wall, ymin: wall, ymax: wall, zmin: wall, zmax: wall }
liquid: { density: 1000, viscosity: 1e-3 }
gas: { density: 10, viscosity: 1e-4 }
gravity: [0, -9.8, 0]
initial:
  - { shape: sphere, centre: [0, 5*d, 0], radius: d/2 }
conversion: { medium: 40, steps: 1 }
budget: { nodes: 40000 }
time: { end: 0.03, max_dt: 1e-4 }
full: { adaptation: { size: d/32, layers: 6 }, budget: { nodes: 200000 } }
