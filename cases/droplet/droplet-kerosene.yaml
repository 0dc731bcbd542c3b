format: 1
title: A kerosene droplet in isohexane vapour
description: >-
  The first test of Singer (2016), with a surrogate in place of its fuel. The cold droplet absorbs the vapour and
  swells before it evaporates.
solver: droplet
method: { name: dqmom, nodes: 3 }
fuel: kerosene-surrogate
initial: { diameter: 50e-6, temperature: 300 }
gas: { temperature: 500, pressure: 5e5, vapour: { iso-C6: 0.3 } }
film_radius: 0.5
time: { end: 0.05, max_dt: 2e-4 }
