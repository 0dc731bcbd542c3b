format: 1
title: Particles in frozen turbulence
description: >-
  After section 6.2 of Chalons et al. (2017), whose field cannot be recovered: this one is a stand-in with its spectrum
  and its Kolmogorov time. Light particles gather between the vortices. Heavy ones cross each other, and stay mixed.
solver: kinetic
parameters: { St: 5, kolmogorov_time: 0.3172 }
method: { name: gaussian-eqmom, limiter: [0.75, 1] }
mesh: { x: [0, 1], y: [0, 1], cells: [32, 32] }
initial: [{ density: 1 }]
boundaries: { xmin: periodic, xmax: periodic, ymin: periodic, ymax: periodic }
gas:
  turbulence:
    time: kolmogorov_time
    length: 0.03
    dissipation_length: 0.015
    modes: 6
    phase: 2*pi * mod(37*a^2 + 61*b^2 + 17*a*b + 29*a + 11*b, 101)/101
    entrainment: 1
drag: { law: stokes, time: St * kolmogorov_time }
time: { end: 4, cfl: 0.9, max_dt: 1/96 }
full: { mesh: { cells: [128, 128] }, time: { max_dt: 1/384 } }
