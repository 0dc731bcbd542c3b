import { readFileSync } from "node:fs";
import { join } from "node:path";
import { runToFolder } from "spume/node";
import { expect, test } from "vitest";
import { scratch } from "./support/command.js";
import { allSides, ball, still, unitBox } from "./support/two-phase.js";
import { python, readSeries } from "./support/vtk.js";

test.for([2, 3])("VTK's own readers open the series of a run in %i dimensions", async (dimensions, { skip }) => {
  skip(!python && !process.env.CI, "needs Python with VTK (Debian: python3-vtk9)");
  const out = scratch(),
    sides = ["xmin", "xmax", "ymin", "ymax", "zmin", "zmax"].slice(0, 2 * dimensions);
  const input = {
    solver: "kinetic",
    method: { name: "particles", per_cell: 2 },
    mesh: { x: [-1, 1], y: [2, 5], ...(dimensions > 2 && { z: [0, 4] }), cells: [4, 3, 2].slice(0, dimensions) },
    initial: [{ density: "2 + x + y*z", velocity: [1, 2, 3].slice(0, dimensions) }],
    boundaries: Object.fromEntries(sides.map((side) => [side, "wall"])),
    time: { end: 0.25 },
    output: { every: 0.1 },
  };
  const { fields, particles } = await runToFolder(input, { out }),
    images = readSeries(join(out, "fields.pvd")),
    last = images.at(-1);
  expect(images.map(({ time }) => time)).toEqual([0, 0.1, 0.2, 0.25]);
  expect([last.bounds, last.cells]).toEqual([[-1, 1, 2, 5, 0, dimensions > 2 ? 4 : 0], fields.density.length]);
  for (const [name, values] of Object.entries(fields)) expect(last.arrays[name]).toEqual([...values]);
  expect(last.arrays.velocity.slice(3, 6)).toEqual([
    fields.velocity_x[1],
    fields.velocity_y[1],
    fields.velocity_z?.[1] ?? 0,
  ]);

  const points = readSeries(join(out, "particles.pvd")).at(-1);
  expect([points.cells, points.arrays.weight, points.bounds[3]]).toEqual([
    particles.x.length,
    [...particles.weight],
    Math.max(...particles.y),
  ]);
  expect(readFileSync(join(out, "boundaries.csv"), "utf8")).toMatch(/^side,x,y,(z,)?mass_flux,mass\nxmin,-1,2.5,/);
  expect(readFileSync(join(out, "report.html"), "utf8")).toContain("data:image/png");
});

test("VTK's own reader opens the series of an unstructured mesh", async ({ skip }) => {
  skip(!python && !process.env.CI, "needs Python with VTK (Debian: python3-vtk9)");
  const out = scratch();
  const input = {
    solver: "kinetic",
    method: "two-node",
    mesh: {
      vertices: [
        [0, 0],
        [1, 0],
        [1, 2],
        [0, 2],
        [3, 1],
      ],
      cells: [
        [0, 1, 2, 3],
        [1, 2, 4],
      ],
    },
    initial: [{ density: "1 + x", velocity: [1, 2] }],
    boundaries: { unnamed: { type: "wall", sticking: 0.5 } },
    time: { end: 0.2 },
    output: { every: 0.1 },
  };
  const { fields } = await runToFolder(input, { out }),
    series = readSeries(join(out, "fields.pvd"));
  expect(series.map(({ time }) => time)).toEqual([0, 0.1, 0.2]);
  expect(series[2].shapes).toEqual([
    [9, 0, 1, 0, 2],
    [5, 1, 3, 0, 2],
  ]);
  for (const [name, values] of Object.entries(fields)) expect(series[2].arrays[name]).toEqual([...values]);
  expect(readFileSync(join(out, "boundaries.csv"), "utf8")).toMatch(
    /^side,x,y,distance,length,mass_flux,mass,deposit\nunnamed,2,1.5,1.118/,
  );
  expect(readFileSync(join(out, "report.html"), "utf8")).toMatch(/data:image\/png.*deposit on unnamed/s);
});

test.for([2, 3])(
  "VTK's own reader opens an adapting mesh and its surface in %i dimensions",
  async (dimensions, { skip }) => {
    skip(!python && !process.env.CI, "needs Python with VTK (Debian: python3-vtk9)");
    const out = scratch(),
      boundaries = { ...allSides("slip", dimensions), xmin: "periodic", xmax: "periodic" },
      more = { boundaries, adaptation: { size: 1 / 8, layers: 3 }, time: { end: 1 }, output: { times: [0] } },
      { fields, grid, surface } = await runToFolder(
        still(unitBox("bis", 4, dimensions), [ball(0.3, [0.4, 0, 0].slice(0, dimensions))], more),
        { out },
      );
    const [meshes, surfaces] = ["fields.pvd", "surface.pvd"].map((name) => readSeries(join(out, name)));
    expect([meshes.length, meshes[1].cells, meshes[1].bounds.slice(0, 4)]).toEqual([
      2,
      grid.cells[0],
      [-0.5, 0.5, -0.5, 0.5],
    ]);
    expect([meshes[1].shapes[0][0], surfaces[1].shapes[0][0]]).toEqual(dimensions === 2 ? [5, 3] : [10, 5]);
    expect(meshes[1].arrays.liquid_fraction).toEqual([...fields.liquid_fraction]);
    expect([surfaces[1].cells, surfaces[1].arrays.curvature]).toEqual([
      surface.corners.length / dimensions,
      [...surface.fields.curvature],
    ]);
    expect(Math.max(...surfaces[1].shapes.map(([, low, high]) => high - low))).toBeLessThan(0.13);
  },
);
