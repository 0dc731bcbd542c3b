format: 1
title: A Mach 3 shock strikes a pile of fine powder
description: >-
  Section 5.5 of Posey, Fox and Houim. The edge of the pile is packed and thrown up, and sheds a cloud that is sorted
  by size. The full size has cells of 0.83 mm; the paper's 0.195 mm are needed for its streamers.
solver: dusty-gas
mesh: { x: [0.15, 0.35], y: [0, 0.05], cells: [60, 15] }
particles:
  density: 2700
  heat_capacity: 1176
  diameter: [1.8e-6, 4e-6, 7.4e-6]
  shares: [17.2, 63.2, 19.6]
  max_diameter: 100e-6
initial:
  - gas: { pressure: 101325, temperature: 300 }
  - { where: x < 0.19, shock: { mach: 3 } }
  - { where: x > 0.2 and y < 6.67e-3, dust: { volume_fraction: 0.47 } }
boundaries: { xmin: non-reflecting, xmax: non-reflecting, ymin: wall, ymax: wall }
time: { end: 100e-6 }
full: { mesh: { x: [0, 0.5], y: [0, 0.1], cells: [600, 120] }, time: { end: 568e-6 } }
