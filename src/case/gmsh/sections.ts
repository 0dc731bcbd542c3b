// The sections of Gmsh's formats 2.2 and 4.1, as they stand in the file.
import { MOST_ELEMENTS } from "../../mesh/unstructured/elements.js";
import { quoted } from "../../runtime/words.js";
import type { Scanner } from "./scanner.js";

export interface GmshElement {
  tag: number;
  /** Where it stands in the file. */
  offset: number;
  dimension: number;
  entity: number;
  /** Its physical groups. */
  groups: number[];
  /** The tags of its corners. */
  nodes: number[];
}

export interface GmshFile {
  /** The place of each tag in `points`, which has three coordinates a node. */
  nodes: Map<number, number>;
  points: number[];
  elements: GmshElement[];
  /** By `keyOf` their dimension and tag. */
  names: Map<string, string>;
}

export const keyOf = (dimension: number, tag: number): string => `${dimension} ${tag}`;

/** By Gmsh's number of the type. The corners come first, so of a second or third order only they are kept. */
const TYPES: Record<number, [dimension: number, corners: number, nodes: number] | undefined> = {
  15: [0, 1, 1],
  1: [1, 2, 2],
  8: [1, 2, 3],
  26: [1, 2, 4],
  2: [2, 3, 3],
  9: [2, 3, 6],
  20: [2, 3, 9],
  21: [2, 3, 10],
  3: [2, 4, 4],
  16: [2, 4, 8],
  10: [2, 4, 9],
  39: [2, 4, 12],
  36: [2, 4, 16],
  4: [3, 4, 4],
  11: [3, 4, 10],
  29: [3, 4, 20],
};
const SOLIDS: Record<number, string | undefined> = { 5: "hexahedra", 6: "prisms", 7: "pyramids" };

class SectionReader {
  readonly file: GmshFile = { nodes: new Map(), points: [], elements: [], names: new Map() };
  private version = "";
  private isBinary = false;
  private readonly groups = new Map<string, number[]>();

  constructor(private readonly scanner: Scanner) {}

  /** Whether the section is one that matters. */
  read(section: string): boolean {
    const { scanner } = this,
      isOld = this.version === "2";
    if (section === "MeshFormat") this.format();
    else if (section === "Comments") return false;
    else if (!this.version)
      throw scanner.fault("this is no Gmsh mesh of format 2.2 or 4.1, which starts with $MeshFormat");
    else if (section === "PartitionedEntities") throw scanner.fault("the mesh is partitioned. Save it in one piece");
    else if (section === "PhysicalNames") this.names();
    else if (section === "Entities" && !isOld) this.entities();
    else if (section === "Nodes" && !isOld) this.nodeBlocks();
    else if (section === "Elements" && !isOld) this.elementBlocks();
    else if (section === "Nodes" || section === "ParametricNodes") this.nodeList(section !== "Nodes");
    else if (section === "Elements") this.elementList();
    else return false;
    return true;
  }

  private format(): void {
    const { scanner } = this,
      version = scanner.word();
    if (!/^(2(\.[0-2])?|4\.1)0*$/.test(version))
      throw scanner.fault(
        `the format is ${quoted(version)}, and Spume reads 2.2 and 4.1. Save it with gmsh -format msh41`,
      );
    this.version = version[0]!;
    this.isBinary = scanner.integer() !== 0;
    scanner.sizeBytes = scanner.integer();
    if (!this.isBinary) return;
    scanner.startBinary();
    const one = scanner.integer();
    scanner.isLittleEndian = one === 1;
    if (
      (one !== 1 && one !== 1 << 24) ||
      (scanner.sizeBytes !== 8 && (scanner.sizeBytes !== 4 || this.version === "2"))
    )
      throw scanner.fault("the header of the binary data is damaged");
  }

  private repeat(count: number, read: (index: number) => void): void {
    for (let index = 0, end = this.scanner.count(count); index < end; index++) read(index);
  }

  private listOf(count: number, read: () => number): number[] {
    const list: number[] = [];
    this.repeat(count, () => list.push(read()));
    return list;
  }

  private startData(): void {
    if (this.isBinary) this.scanner.startBinary();
  }

  private names(): void {
    const { scanner } = this;
    this.repeat(scanner.integer(), () => {
      const key = keyOf(scanner.integer(), Math.abs(scanner.integer())),
        name = scanner
          .restOfLine()
          .replace(/^"(.*)"$/, "$1")
          .trim();
      if (name) this.file.names.set(key, name);
    });
  }

  private entities(): void {
    const { scanner } = this,
      tags = (): number[] => this.listOf(scanner.size(), () => Math.abs(scanner.integer()));
    this.startData();
    for (const [dimension, count] of this.listOf(4, () => scanner.size()).entries()) {
      this.repeat(count, () => {
        const tag = scanner.integer();
        this.listOf(dimension === 0 ? 3 : 6, () => scanner.real());
        this.groups.set(keyOf(dimension, tag), tags());
        if (dimension > 0) tags();
      });
    }
  }

  private node(tag: number): void {
    const { scanner } = this,
      { nodes, points } = this.file;
    if (nodes.has(tag)) throw scanner.fault(`node ${tag} is given twice`);
    if (nodes.size > 5 * MOST_ELEMENTS) throw scanner.fault(`a mesh may have ${5 * MOST_ELEMENTS} nodes at most`);
    nodes.set(tag, nodes.size);
    points.push(scanner.real(), scanner.real(), scanner.real());
  }

  private nodeList(isParametric: boolean): void {
    const { scanner } = this,
      count = scanner.integer();
    this.startData();
    this.repeat(count, () => {
      this.node(scanner.integer());
      if (!isParametric) return;
      const [dimension] = this.listOf(2, () => scanner.integer());
      this.listOf(dimension! % 3, () => scanner.real());
    });
  }

  /** Visits the blocks of a section of format 4, each with the three numbers and the count that lead it. */
  private blocks(read: (dimension: number, entity: number, kind: number, count: number) => void): void {
    const { scanner } = this;
    this.startData();
    const [blocks] = this.listOf(4, () => scanner.size());
    this.repeat(blocks!, () => read(scanner.integer(), scanner.integer(), scanner.integer(), scanner.size()));
  }

  private nodeBlocks(): void {
    const { scanner } = this;
    this.blocks((dimension, _, isParametric, count) => {
      for (const tag of this.listOf(count, () => scanner.size())) {
        this.node(tag);
        if (isParametric) this.listOf(dimension, () => scanner.real());
      }
    });
  }

  private element(tag: number, type: number, entity: number, groups: number[], nodeTag: () => number): void {
    const { scanner } = this,
      { elements } = this.file,
      offset = scanner.start;
    if (!TYPES[type]) {
      throw scanner.fault(
        `the mesh has ${SOLIDS[type] ?? `elements of Gmsh's type ${type}`}. Spume reads triangles, quadrilaterals and tetrahedra, up to the third order`,
      );
    }
    if (elements.length >= 2 * MOST_ELEMENTS) throw scanner.fault(`a mesh may have ${MOST_ELEMENTS} cells at most`);
    const [dimension, corners, count] = TYPES[type];
    elements.push({ tag, offset, dimension, entity, groups, nodes: this.listOf(count, nodeTag).slice(0, corners) });
  }

  private elementList(): void {
    const { scanner } = this,
      next = (): number => scanner.integer();
    const read = (tag: number, type: number, tags: number): void => {
      const [group = 0, entity = 0] = this.listOf(tags, next);
      this.element(tag, type, entity, group === 0 ? [] : [Math.abs(group)], next);
    };
    let left = scanner.count(next());
    if (!this.isBinary) return this.repeat(left, () => read(next(), next(), next()));
    scanner.startBinary();
    while (left > 0) {
      const [type, count, tags] = this.listOf(3, next) as [number, number, number];
      this.repeat(count, () => read(next(), type, tags));
      left -= count;
    }
  }

  private elementBlocks(): void {
    const next = (): number => this.scanner.size();
    this.blocks((dimension, entity, type, count) => {
      const groups = this.groups.get(keyOf(dimension, entity)) ?? [];
      this.repeat(count, () => this.element(next(), type, entity, groups, next));
    });
  }
}

export function readSections(scanner: Scanner): GmshFile {
  const reader = new SectionReader(scanner);
  for (let word = scanner.word(); word; word = scanner.word()) {
    // Gmsh, too, passes over what stands between sections.
    if (!/^\$\w+$/.test(word)) continue;
    scanner.section = word.slice(1);
    if (reader.read(scanner.section)) scanner.endSection();
    else scanner.skipSection();
  }
  if (!scanner.section)
    throw scanner.fault(
      "this is no Gmsh mesh, which starts with $MeshFormat. A .geo file must be meshed first: gmsh -2 FILE.geo",
      0,
    );
  return reader.file;
}
