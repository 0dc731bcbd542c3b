import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { SpumeError, run } from "spume";
import { loadCase, runToFolder } from "spume/node";
import { describe, expect, test } from "vitest";
import { readGmsh } from "../src/case/gmsh/index.js";
import { boundariesOf } from "../src/mesh/unstructured/boundaries.js";
import { mixedRectangle } from "../src/mesh/unstructured/elements.js";
import { MeshFault, UnstructuredMesh } from "../src/mesh/unstructured/geometry.js";
import { packMesh, unpackMesh } from "../src/mesh/unstructured/packed.js";
import { ROOT, scratch } from "./support/command.js";

const bytesOf = (name: string) => readFileSync(join(ROOT, "test/fixtures/gmsh", `${name}.msh`));
const textOf = (name: string) => bytesOf(name).toString();
const read = (content) => new UnstructuredMesh(readGmsh(Buffer.from(content), "a.msh"));
const sum = (values) => values.reduce((total, value) => total + value, 0);
const sizes = (mesh) =>
  Object.fromEntries(
    [...mesh.groups].map(([name, faces]) => [name, +sum(faces.map((face) => mesh.areas[face])).toFixed(9)]),
  );

const DUCT = { inlet: 1, group_17: 1, "solid walls": 4, lid: 2, baffle: 1, unnamed: 0 };
const DUCTS = ["22", "41", "22-binary", "41-binary", "22-quadratic", "41-quadratic", "41-gaps"].map(
  (form) => `duct-${form}`,
);

function expectDuct(mesh, groups = DUCT) {
  expect([mesh.volumes.length, sizes(mesh)]).toEqual([18, groups]);
  expect(sum(mesh.volumes)).toBeCloseTo(2, 12);
  expect(sum(mesh.volumes.map((area, cell) => area * mesh.centreOf(cell)[0]))).toBeCloseTo(2, 12);
}

/** A case file beside a mesh, in a new folder. */
function caseBeside(content, changes = {}) {
  const folder = scratch(),
    boundaries = {
      inlet: { type: "inflow", density: 1, velocity: [1, 0.5] },
      group_17: "outflow",
      "solid walls": "wall",
    };
  const input = {
    solver: "kinetic",
    method: "third-order",
    mesh: { file: "a.msh" },
    boundaries,
    time: { end: 1 },
    ...changes,
  };
  writeFileSync(join(folder, "a.msh"), content);
  writeFileSync(join(folder, "case.json"), JSON.stringify(input, undefined, 1));
  return join(folder, "case.json");
}

describe("what Gmsh writes", () => {
  test.each(DUCTS)("%s", (name) => expectDuct(read(bytesOf(name))));

  test.each(["22", "41"])("without groups, the curves of format %s are the names", (format) => {
    const curves = Object.fromEntries([1, 2, 3, 4, 5, 6, 7].map((curve) => [`curve_${curve}`, 1]));
    expectDuct(read(bytesOf(`duct-${format}-bare`)), { ...curves, unnamed: 0 });
  });

  test.each(["box-22", "box-41-binary"])("%s has closed tetrahedra, and sides that pair up", (name) => {
    const mesh = read(bytesOf(name)),
      { volumes, areas, normals, midpoints, twins } = mesh;
    expect([mesh.dimensions, sizes(mesh), mesh.grid.max]).toEqual([
      3,
      { left: 6, right: 6, rest: 10, unnamed: 0 },
      [1, 2, 3],
    ]);
    expect(sum(volumes)).toBeCloseTo(6, 12);
    // By Gauss's theorem the flux of z e_z out of each cell is its volume.
    for (const [cell, volume] of volumes.entries()) {
      const faces = [0, 1, 2, 3].map((side) => 4 * cell + side);
      expect(sum(faces.map((face) => areas[face] * normals[3 * face + 2] * midpoints[3 * face + 2]))).toBeCloseTo(
        volume,
        12,
      );
    }
    expect(sum(volumes.map((volume, cell) => volume * mesh.centreOf(cell)[2]))).toBeCloseTo(9, 12);
    const joined = boundariesOf(mesh, ["left", "right", "rest"], ["left", "right"]);
    expect(joined.twins.filter((twin) => twin < 0).length).toBe(twins.filter((twin) => twin < 0).length - 8);
    expect(joined.shifts[0].map((part) => +Math.abs(part).toFixed(9))).toEqual([1, 0, 0]);
  });

  test.each(["duct-22", "duct-41"])("%s as an editor saves it", (name) => {
    const text = textOf(name),
      wide = Buffer.from(`\ufeff${text}`, "utf16le");
    const forms = [text.replaceAll("\n", "\r\n"), text.replaceAll("\n", "\r"), `\ufeff${text}`, wide, text.trimEnd()];
    for (const form of [...forms, `$Comments\nmine\n$EndComments\n${text}$NodeData\n1\n$EndNodeData\n`])
      expectDuct(read(form));
    for (const encoding of ["utf8", "latin1"])
      expect(sizes(read(Buffer.from(text.replace("inlet", "entrée"), encoding))).entrée).toBe(1);
  });

  test("nodes and elements in any order", () => {
    const reversed = (_, head, body) => `${head}${body.trim().split("\n").reverse().join("\n")}\n`;
    expectDuct(read(textOf("duct-22").replace(/(\$(?:Nodes|Elements)\n\d+\n)([^$]*)/g, reversed)));
  });
});

describe("a bad file", () => {
  test.each([
    ["2.2 0 8", "4 0 8", /line 2: the format is "4".*msh41/],
    ["$MeshFormat", "$NOD", /line 1: this is no Gmsh mesh/],
    ["\n8 1.5 0 0", "\n8 1,5 0 0", /line 22: expected a number in \$Nodes, found "1,5"/],
    ["\n8 1.5 0 0", "\n7 1.5 0 0", /line 22: node 7 is given twice/],
    ["\n8 1.5 0 0", "\n88 1.5 0 0", /line \d+: element \d+ has the node 8, which is not in \$Nodes/],
    ["\n8 1.5 0 0", "\n8 1.5 0 1", /plane of constant z/],
    ["$Nodes\n18", "$Nodes\n17", /line 32: expected \$EndNodes, found "18"/],
    ["$Nodes\n18", "$Nodes\n19", /line 33: .*shorter than its counts say/],
    ["$Nodes\n18", "$Nodes\n1e12", /too short for them/],
    ["\n1 1 2 18 1 1 7", "\n1 5 2 18 1 1 7", /line 36: the mesh has hexahedra/],
    [
      "\n1 1 2 18 1 1 7",
      "\n1 1 2 18 1 1 4",
      /"solid walls" has a face from \(x = 0, y = 0\) to \(x = 2, y = 1\), which no cell has/,
    ],
    [/\n15 0.37\S+ \S+/, "\n15 0.9 0.9", /element \d+ \(line \d+\) at x = .* overlaps element .* inverted/],
    ["\n18 1.5 0.4", "\n18 2.5 0.4", /element \d+ \(line \d+\) at x = /],
    [/\$Elements[^]*/, "$Elements\n1\n1 1 2 1 1 1 7\n$EndElements\n", /add a Physical Surface/],
  ])("with %j as %j names the place", (old, bad, message) => {
    expect(() => read(textOf("duct-22").replace(old, () => bad))).toThrow(message);
  });

  test.each(DUCTS.slice(0, 4))("%s cut off anywhere is refused", (name) => {
    const bytes = bytesOf(name);
    for (let length = 0; length < bytes.length - 1; length += 7) {
      const message = length > 60 ? /^a\.msh.*(cut off|the format|no Gmsh mesh)/ : /^a\.msh/;
      expect(() => read(bytes.subarray(0, length)), `${length} bytes`).toThrow(message);
    }
  });

  test("changed at random is refused with its name, or is a sound mesh", () => {
    const files = [...DUCTS, "box-22", "box-41-binary"].map(bytesOf),
      byte = fc.oneof(fc.integer({ min: 0, max: 255 }), fc.constantFrom(...Buffer.from("0123456789-. \n$")));
    const edit = fc.tuple(fc.noBias(fc.nat(1e6)), fc.nat(3), fc.array(byte, { maxLength: 2 }));
    const outcomes = { sound: 0, refused: 0 };
    const holds = (file, edits) => {
      const bytes = [...file];
      for (const [at, removed, added] of edits) bytes.splice(at % bytes.length, removed, ...added);
      try {
        const mesh = read(bytes);
        expect([...mesh.volumes, ...mesh.areas].every((size) => size > 0 && size < Infinity)).toBe(true);
        expect(unpackMesh(packMesh(mesh.elements))).toEqual(mesh.elements);
        outcomes.sound++;
      } catch (error) {
        if (!(error instanceof MeshFault && error.message.startsWith("a.msh"))) throw error;
        outcomes.refused++;
      }
    };
    fc.assert(fc.property(fc.constantFrom(...files), fc.array(edit, { minLength: 1, maxLength: 3 }), holds), {
      seed: 7,
      numRuns: 1500,
    });
    expect(Math.min(outcomes.sound, outcomes.refused)).toBeGreaterThan(100);
  });
});

describe("a case with a mesh file", () => {
  test("lets a group within a larger one have its own side, and takes the unit", async () => {
    const path = caseBeside(bytesOf("duct-41-binary"), { mesh: { file: "a.msh", unit: 0.1 } });
    const set = { "boundaries.lid": { type: "wall", sticking: 1 } },
      { boundaries, diagnostics, grid } = await run(loadCase(path, { set }), { threads: 1 });
    expect([grid.max, [...boundaries.lid.y], [...boundaries["solid walls"].y]]).toEqual([
      [0.2, 0.1],
      Array(4).fill(0.1),
      Array(4).fill(0),
    ]);
    expect([...boundaries.lid.distance]).toEqual([0.025, 0.075, 0.125, 0.175].map((x) => expect.closeTo(x, 9)));
    expect(diagnostics.mass_in).toBeCloseTo(0.1, 12);
    expect(diagnostics.deposit_lid).toBeCloseTo(sum(boundaries.lid.deposit) * 0.05, 9);
    expect(diagnostics.deposit_lid).toBeGreaterThan(0.05);
  });

  test.each([
    [{ "boundaries.inlte": "wall" }, /inlte set: boundaries.inlte: unknown key. Did you mean "inlet"\?/],
    [{ "boundaries.group_17": null }, /"group_17" needs a side: it has the face of cell \d+ at x = 2, y = 0.25/],
    [{ "boundaries.baffle": "wall" }, /boundaries.baffle: the face .* at x = 1, .* lies inside the mesh/],
    [{ "mesh.file": "b.msh" }, /b\.msh/],
    [{ mesh: { flie: "a.msh" } }, /mesh.flie: unknown key. Did you mean "file"/],
  ])("refuses %j", async (set, message) => {
    const path = caseBeside(bytesOf("duct-41"));
    await expect((async () => run(loadCase(path, { set })))()).rejects.toThrow(message);
  });

  test("names both files for a fault of the mesh, and refuses tetrahedra", async () => {
    expect(() => loadCase(caseBeside(bytesOf("duct-41").subarray(0, 900)))).toThrow(
      /case.json:4: mesh: .*a\.msh, line \d+: .* cut off/,
    );
    const solid = loadCase(caseBeside(bytesOf("box-22"), { boundaries: {} }));
    await expect(run(solid)).rejects.toThrow("it has tetrahedra");
  });

  test("opens the packed format 1, and refuses it damaged", async () => {
    const input = loadCase("cylinder-deposition"),
      { packed } = input.mesh;
    const mesh = new UnstructuredMesh(unpackMesh(packed));
    expect(sizes(mesh)).toMatchObject({ inlet: 8, outlet: 8, sides: 24, cylinder: expect.closeTo(Math.PI, 2) });
    expect(packMesh(mesh.elements)).toBe(packed);
    for (const bad of [packed.slice(0, -8), `${packed.slice(0, 99)}AAAA${packed.slice(103)}`, "nothing"])
      await expect(run({ ...input, mesh: { packed: bad } })).rejects.toThrow(
        new SpumeError(
          "invalid-case",
          "mesh: the packed mesh is cut off or damaged. Copy it whole, or name the mesh's file",
          ["mesh"],
        ),
      );
    await expect(run({ ...input, mesh: { packed: packed.replace(":1:", ":2:") } })).rejects.toThrow("Upgrade Spume");
  });

  test("of more characters than a case may have resumes from its own case.yaml", async () => {
    const packed = packMesh(mixedRectangle({ cells: [160, 160], min: [0, 0], max: [1, 1] }, 0)),
      out = scratch();
    expect(packed.length).toBeGreaterThan(1e6);
    const boundaries = { xmin: "wall", xmax: "wall", ymin: "wall", ymax: "wall" },
      initial = [{ density: "1 + x", velocity: [1, 0] }];
    const input = {
      solver: "kinetic",
      method: "monokinetic",
      mesh: { packed },
      boundaries,
      initial,
      time: { end: 1e-3, dt: 1e-3 },
    };
    await runToFolder(input, { out, threads: 1 });
    const again = loadCase(join(out, "case.yaml"), { set: { "time.end": 2e-3 } });
    expect(again.mesh.packed === packed).toBe(true);
    expect((await runToFolder(again, { out, resume: true, threads: 1 })).steps).toBe(2);
    expect(readFileSync(join(out, "report.html"), "utf8")).toContain(
      `packed: (${packed.length} characters, left out here)`,
    );
  });
});
