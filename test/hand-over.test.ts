import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch, spume } from "./support/command.js";

const WATER = { density: 1000, viscosity: 1e-3, surface_tension: 0.07 },
  AIR = { density: 1.2, viscosity: 1.8e-5 },
  drops = "jet/table-drops.csv";

test("the drops of an atomization run start breakup, pipe-spray and population-balance", () => {
  const folder = scratch();
  const diagnosticsOf = (out, input) => {
    writeFileSync(join(folder, `${out}.yaml`), JSON.stringify(input));
    const { status, stderr, stdout } = spume(["run", `${out}.yaml`, "--out", out, "--json", "--threads", "1"], folder);
    expect(status, stderr).toBe(0);
    return JSON.parse(stdout).diagnostics;
  };
  const jet = diagnosticsOf("jet", {
    solver: "atomization",
    mesh: { x: [0, 4e-3], y: [0, 2e-3], z: [0, 2e-3], cells: [28, 14, 14] },
    boundaries: { xmin: "outflow", xmax: "outflow", ymin: "slip", ymax: "slip", zmin: "slip", zmax: "slip" },
    liquid: WATER,
    gas: AIR,
    initial: [
      { fluid: "gas", velocity: [5, 0, 0] },
      { shape: "sphere", centre: [0.8e-3, 1e-3, 1e-3], radius: 2.2e-4, velocity: [5, 0, 0] },
      { shape: "sphere", centre: [2.5e-3, 1e-3, 1e-3], radius: 5e-4, velocity: [5, 0, 0] },
    ],
    conversion: { small: 5, medium: 5, steps: 2 },
    time: { end: 2e-5, dt: 5e-6 },
  });
  expect(jet).toMatchObject({ particles: 1, structures: 1 });
  expect(readFileSync(join(folder, drops), "utf8").trim().split("\n")).toHaveLength(3);
  const liquid = jet.mass + jet.particle_mass - jet.residue_mass;

  const broken = diagnosticsOf("broken", {
    solver: "breakup",
    gas: { ...AIR, velocity: [100, 0, 0] },
    particles: WATER,
    injectors: [{ drops }],
    time: { end: 1e-3 },
  });
  expect(broken.mass / liquid).toBeCloseTo(1, 3);
  expect(broken.d32).toBeLessThan(0.8 * jet.d32);

  const piped = diagnosticsOf("piped", {
    solver: "pipe-spray",
    mesh: { x: [0, 1], cells: [20] },
    pipe: { diameter: 0.02 },
    gas: { ...AIR, pressure: 1e5 },
    particles: { density: 1000 },
    initial: [{ gas: { velocity: [30] } }],
    boundaries: { xmin: { type: "inflow", mass_flux: 36 }, xmax: { type: "outflow", pressure: 1e5 } },
    injectors: [{ drops }],
    time: { end: 0.2 },
  });
  expect(piped.mass_out / broken.mass).toBeCloseTo(1, 12);

  const balanced = diagnosticsOf("balanced", {
    solver: "population-balance",
    initial: [{ volume_fraction: 1e-3, sizes: { drops } }],
    time: { end: 1 },
  });
  expect(balanced.d32 / jet.d32).toBeCloseTo(1, 10);
});
