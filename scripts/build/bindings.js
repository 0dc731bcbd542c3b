// Reads the layouts and enums of a compiled module, so that no layout or enum is kept in step by hand.
import { ElementKind } from "assemblyscript";

const NUMBERS = { f64: "f64", i32: "i32", u32: "u32", usize: "u32", bool: "bool" };

/** A compiler transform that collects each exported kernel's parameter block, and the project's exported enums. */
export class Bindings {
  /** The compiler makes the instance, so the entry to read and the result are kept on the class. */
  static entry;
  static record;
  kernels = {};
  /** The blocks that those point to. */
  blocks = {};
  enums = {};

  afterCompile() {
    const { program } = this;
    const entry = program.filesByName.get(`assembly/entries/${Bindings.entry}`);
    const exportsOf = (file) => [...(file.exports ?? []), ...(file.exportsStar ?? []).flatMap(exportsOf)];
    for (const [name, element] of exportsOf(entry)) {
      const block = element.instances?.get("")?.signature.parameterTypes[0]?.classReference;
      if (block) this.kernels[name] = this.layoutOf(block);
    }
    for (const [path, element] of program.elementsByName) {
      if (element.kind !== ElementKind.Enum || !path.startsWith("assembly/")) continue;
      const names = element.declaration.values.map((value) => {
        if (value.initializer) throw new Error(`${path}: enums shared with TypeScript count from 0`);
        return value.name.text;
      });
      this.enums[element.name] = Object.fromEntries(names.map((name, index) => [name, index]));
    }
    const sources = program.sources
      .map((source) => source.normalizedPath)
      .filter((path) => path.startsWith("assembly/"));
    Bindings.record = { layouts: this.kernels, blockLayouts: this.blocks, enums: this.enums, sources };
  }

  layoutOf(block) {
    const fields = {};
    for (const [name, member] of block.members) {
      const field = member.kind === ElementKind.PropertyPrototype ? member.instance : undefined;
      if (!field?.isField) continue;
      fields[name] = [field.memoryOffset, NUMBERS[field.type.toString()] ?? "u32"];
      const inner = field.type.classReference;
      if (inner?.nextMemoryOffset > 0) this.blocks[inner.name] = this.layoutOf(inner);
    }
    return { bytes: block.nextMemoryOffset, fields };
  }
}
