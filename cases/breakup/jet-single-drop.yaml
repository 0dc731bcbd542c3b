format: 1
title: One drop is stripped
description: >-
  A drop of 2 mm keeps a slip of 50 m/s, and sheds children until it is as small as they are.
solver: breakup
gas: { density: 1.1, viscosity: 1.8e-5 }
particles: { density: 1000, viscosity: 1e-3, surface_tension: 0.0728 }
drag: none
wave: { criterion: false }
injectors:
  - drops: [{ diameter: 2e-3, velocity_x: 50 }]
time: { end: 0.02, dt: 1e-5 }
output: { times: [0.002, 0.005, 0.01] }
