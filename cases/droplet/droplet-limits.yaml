format: 1
title: A kerosene droplet in dry air
description: >-
  With no vapour in the far field the nodes of DQMoM rest, and only their weights change. The fuel is a surrogate.
solver: droplet
method: { name: dqmom, nodes: 3 }
fuel: kerosene-surrogate
initial: { diameter: 50e-6, temperature: 300 }
gas: { temperature: 500, pressure: 5e5 }
film_radius: 0.5
time: { end: 0.02, max_dt: 2e-4 }
