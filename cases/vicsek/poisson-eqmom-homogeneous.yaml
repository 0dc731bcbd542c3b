format: 1
title: Four swarms agree on one heading
description: Without a mesh, alignment and noise lead to a von Mises distribution. Figure 3 of Chen, Huang, Yong and Zhang.
solver: vicsek
method: { name: poisson-eqmom, n: 16 }
initial:
  - distribution: (1 + cos(4*theta)) * exp(-cos(pi*(theta/(2*pi) + (theta/(2*pi))^4)))
collisions: { model: vicsek, alignment: 1, noise: 0.2 }
time: { end: 20, dt: 0.4 }
