format: 1
title: A cloud folds into five branches
description: >-
  The particles of Liu, Wang and Fox (2011), section 4.1.3, in free flight, for which the exact answer is known.
solver: kinetic
method: { name: level-set, periodic_phi: true, velocity_grid: { x: [-1.5, 1.5], nodes: [241] } }
mesh: { x: [-1, 1], cells: [400] }
initial:
  - { density: exp(-25 * x^2), velocity: [-sin(2*pi*x) * abs(sin(2*pi*x))] }
boundaries: { xmin: zero-gradient, xmax: zero-gradient }
time: { end: 0.5 }
output: { nodes: true }
full: { mesh: { cells: [800] }, method: { velocity_grid: { nodes: [481] } } }
