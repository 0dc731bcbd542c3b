format: 1
title: Two parcels meet in a band of turbulence
description: >-
  Figure 3 of Boileau et al. (2010). The agitation along y = 0 gives the parcels a pressure, which keeps them apart.
  Without it they stick in a delta shock.
solver: kinetic
parameters: { St: 13 / (8*pi), R: 0.125 }
method:
  name: relaxation
  mode: hybrid
  gamma: 1.4
  min_sound_speed: 1e-5
  agitation: "abs(y) >= R ? 0 : y == 0 ? 0.5 : 0.5 * sin(pi*y/R) / (pi*y/R)"
scheme: { order: 1 }
mesh: { x: [-0.5, 0.5], y: [-0.5, 0.5], cells: [100, 100] }
initial:
  - where: (x - 0.125)^2 + (abs(y) - 0.375)^2 < R^2
    # A cardinal sine, which is 0/0 at the centre.
    density: >-
      (x - 0.125)^2 + (abs(y) - 0.375)^2 == 0 ? 1 :
      sin(pi/R * sqrt((x - 0.125)^2 + (abs(y) - 0.375)^2)) / (pi/R * sqrt((x - 0.125)^2 + (abs(y) - 0.375)^2))
boundaries: { xmin: periodic, xmax: periodic, ymin: periodic, ymax: periodic }
gas: { velocity: [sin(2*pi*x) * cos(2*pi*y), -cos(2*pi*x) * sin(2*pi*y)] }
drag: { law: stokes, time: St }
time: { end: 1.1 }
output: { times: [0.75] }
full: { mesh: { cells: [200, 200] } }
