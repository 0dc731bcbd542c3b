format: 1
title: An isopropanol droplet in a stream
description: Warm air with 1 % of vapour by mass passes a small droplet at 5 m/s, which about halves its life.
solver: droplet
parameters: { by_mass: 0.01 }
method: film
fuel: isopropanol
initial: { diameter: 50e-6, temperature: 307 }
gas:
  temperature: 373
  pressure: 101325
  slip: 5
  vapour: { isopropanol: by_mass / (by_mass + (1 - by_mass) * 60.096 / 28.965) }
time: { end: 0.06 }
