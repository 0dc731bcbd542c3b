format: 1
title: Sod's shock tube on triangles
description: The compressible gas alone and without viscosity, on a strip of triangles.
solver: kinetic
method: monokinetic
mesh: { x: [0, 1], y: [0, 0.02], cells: [200, 4], quadrilateral_layers: 0 }
boundaries: { xmin: zero-gradient, xmax: zero-gradient, ymin: periodic, ymax: periodic }
gas:
  model: compressible
  density: 1
  pressure: 1
  viscosity: 0
  regions: [{ where: x > 0.5, density: 0.125, pressure: 0.1 }]
time: { end: 0.2 }
