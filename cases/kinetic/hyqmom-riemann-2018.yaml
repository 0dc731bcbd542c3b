format: 1
title: Two warm streams with the 2018 closure
description: >-
  The older five-moment closure, whose middle node sits at the mean velocity. It misses about half of the peak in
  the kurtosis, standardized_4.
solver: kinetic
method: { name: hyqmom, n: 2, variant: 2018 }
mesh: { x: [-0.5, 0.5], cells: [1000] }
initial:
  - { where: x < 0, density: 1, velocity: [1], variance: 1/3 }
  - { where: x >= 0, density: 1, velocity: [-1], variance: 1/3 }
boundaries: { xmin: zero-gradient, xmax: zero-gradient }
time: { end: 0.1, cfl: 0.5 }
