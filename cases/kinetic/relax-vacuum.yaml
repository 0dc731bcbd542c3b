format: 1
title: Two cold streams part, and leave vacuum
description: At the end the exact solution is empty from x = 0.25 to 0.7. The scheme adds no background density.
solver: kinetic
method: { name: relaxation, mode: pgd, gamma: 1.4, min_sound_speed: 1e-5 }
scheme: { order: 2 }
mesh: { x: [0, 1], cells: [200] }
initial:
  - { where: x < 0.5, density: 0.5, velocity: [-0.5] }
  - { where: x >= 0.5, density: 0.5, velocity: [0.4] }
boundaries: { xmin: zero-gradient, xmax: zero-gradient }
time: { end: 0.5 }
