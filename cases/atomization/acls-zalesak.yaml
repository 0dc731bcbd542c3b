format: 1
title: Zalesak's notched disk
description: A solid rotation should bring the disk back as it was. Figure 3.7 of Janodet (2022).
solver: atomization
mesh: { x: [-0.5, 0.5], y: [-0.5, 0.5], cells: [84, 96], lattice: regular }
boundaries: { xmin: outflow, xmax: outflow, ymin: outflow, ymax: outflow }
gas: { velocity: [-y, x] }
initial:
  - { shape: sphere, centre: [0, 0.25], radius: 0.15 }
  - { shape: box, from: [-0.025, 0], to: [0.025, 0.35], fluid: gas }
time: { end: 2*pi, cfl: 0.48 }
full: { time: { end: 20*pi } }
