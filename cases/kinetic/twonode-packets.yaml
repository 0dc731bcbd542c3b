format: 1
title: Two packets pass through each other
description: >-
  The first test of Desjardins, Fox and Villedieu (2006). With method monokinetic the packets stick together
  instead.
solver: kinetic
method: two-node
mesh: { x: [0, 1], cells: [200] }
initial:
  - { where: 0.1 < x < 0.3, density: 0.5, velocity: [1] }
  - { where: 0.7 < x < 0.9, density: 1, velocity: [-1] }
boundaries: { xmin: periodic, xmax: periodic }
time: { end: 0.6, cfl: 0.5 }
