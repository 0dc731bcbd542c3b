format: 1
title: A disk at rest, reshaped again and again
description: Reinitialization must not move the surface. Section 3.2.1 of Janodet (2022).
solver: atomization
mesh: { x: [-0.5, 0.5], y: [-0.5, 0.5], cells: [24, 24] }
boundaries: { xmin: slip, xmax: slip, ymin: slip, ymax: slip }
scheme: { pseudo_steps: 5 }
gas: { velocity: [0, 0] }
initial:
  - { shape: sphere, centre: [0.003, 0.003], radius: 0.25 }
time: { end: 1000, dt: 1 }
