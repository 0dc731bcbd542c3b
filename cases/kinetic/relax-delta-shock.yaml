format: 1
title: Two cold streams stick in a delta shock
description: >-
  Without pressure they gather in a point of mass t, which moves at the speed 1/3. A closure with two nodes lets them cross.
solver: kinetic
method: { name: relaxation, mode: pgd, gamma: 1.4, min_sound_speed: 1e-5 }
scheme: { order: 2 }
mesh: { x: [0, 1], cells: [800] }
initial:
  - { where: x < 0.5, density: 1, velocity: [1] }
  - { where: x >= 0.5, density: 0.25, velocity: [-1] }
boundaries: { xmin: zero-gradient, xmax: zero-gradient }
time: { end: 0.3 }
