format: 1
title: A patch of large particles makes one turn
description: >-
  Solid rotation, after which the first field should be back. The zeta scheme keeps every cell realizable at second
  order.
solver: population-balance
method: { name: qmom, nodes: 2 }
scheme: { order: 2 }
mesh: { x: [-0.5, 0.5], y: [-0.5, 0.5], cells: [32, 32] }
initial:
  - density: 1e-6 + exp(-((x - 0.2)^2 + y^2) / (2 * 0.07^2))
    sizes: { name: lognormal, mu: 0, sigma: 0.3 }
    scale: 1 + exp(-((x - 0.2)^2 + y^2) / (2 * 0.07^2))
boundaries: { xmin: periodic, xmax: periodic, ymin: periodic, ymax: periodic }
gas: { velocity: [-2 * pi * y, 2 * pi * x] }
time: { end: 1, dt: 1 / (16 * 32) }
full: { mesh: { cells: [256, 256] }, time: { dt: 1 / (16 * 256) } }
