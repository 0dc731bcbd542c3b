format: 1
title: A parcel is flung out of a Taylor-Green vortex
description: >-
  After figure 2 of Boileau et al. (2010), at 13 times the critical Stokes number. The parcel is the upper one of their
  figure 3. Set method.flux to bouchut for the kinetic scheme that they compare with.
solver: kinetic
parameters: { St: 13 / (8*pi), R: 0.125 }
method: { name: relaxation, mode: pgd, gamma: 1.4, min_sound_speed: 1e-5 }
scheme: { order: 2 }
mesh: { x: [-0.5, 0.5], y: [-0.5, 0.5], cells: [100, 100] }
initial:
  - where: (x - 0.125)^2 + (y - 0.375)^2 < R^2
    # A cardinal sine, which is 0/0 at the centre.
    density: >-
      (x - 0.125)^2 + (y - 0.375)^2 == 0 ? 1 :
      sin(pi/R * sqrt((x - 0.125)^2 + (y - 0.375)^2)) / (pi/R * sqrt((x - 0.125)^2 + (y - 0.375)^2))
boundaries: { xmin: periodic, xmax: periodic, ymin: periodic, ymax: periodic }
gas: { velocity: [sin(2*pi*x) * cos(2*pi*y), -cos(2*pi*x) * sin(2*pi*y)] }
drag: { law: stokes, time: St }
time: { end: 0.8 }
full: { mesh: { cells: [200, 200] } }
