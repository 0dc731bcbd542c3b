format: 1
title: A stirred crystallizer starts up
description: >-
  The vessel is empty at first. Nuclei of size 0 grow at a constant rate and are washed out, which leads to an
  exponential distribution of lengths.
solver: population-balance
method: qmom
vessel: { residence_time: 1 }
nucleation: { rate: 1, size: 0 }
growth: { law: constant, rate: 1 }
time: { end: 5 }
