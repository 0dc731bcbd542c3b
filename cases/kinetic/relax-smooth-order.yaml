format: 1
title: A cold wave goes once round a ring
description: It should come back as it began, so its error shows the order of the relaxation scheme.
solver: kinetic
method: { name: relaxation, mode: hybrid, gamma: 1.4, min_sound_speed: 1e-5 }
scheme: { order: 2 }
mesh: { x: [0, 1], cells: [200] }
initial: [{ density: 1 + 0.5 * sin(2*pi*x), velocity: [1] }]
boundaries: { xmin: periodic, xmax: periodic }
time: { end: 1 }
