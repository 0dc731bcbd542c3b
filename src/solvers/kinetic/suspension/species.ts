// What users see of several species: each one's own fields and diagnostics under its number, and those of all together.
import type { Fields } from "../../../mesh/fields.js";
import type { Model } from "../../solver.js";

type View = Pick<Model, "quantities" | "field" | "diagnostics" | "warnings" | "save" | "restore"> &
  Required<Pick<Model, "boundaries">>;

const prefixOf = (index: number): string => `species_${index + 1}_`;
const isShared = (name: string): boolean => name === "density" || name.startsWith("velocity_");
const adds = (name: string): boolean => /^(mass|momentum|energy|deposit)/.test(name);

function prefixed<T>(records: Record<string, T>[]): Record<string, T> {
  return Object.fromEntries(
    records.flatMap((record, index) => Object.entries(record).map(([name, value]) => [prefixOf(index) + name, value])),
  );
}

function summed(arrays: Float64Array[]): Float64Array {
  return arrays.reduce((sum, values) => sum.map((value, i) => value + values[i]!));
}

/** Shared quantities are weighted as the density is, by volume. */
export function speciesView(models: Model[]): View {
  const [first] = models as [Model];
  if (models.length === 1) return { ...first, boundaries: () => first.boundaries!() };
  const own = models.flatMap((model, index) => model.quantities.map((quantity) => ({ model, index, quantity })));
  const field = (name: string): Float64Array => {
    if (name === "density") return summed(models.map((model) => model.field(name)));
    if (!isShared(name)) {
      const { model, quantity } = own.find(({ index, quantity }) => prefixOf(index) + quantity.name === name)!;
      return model.field(quantity.name);
    }
    const momenta = models.map((model) => {
      const density = model.field("density");
      return model.field(name).map((velocity, i) => velocity * density[i]!);
    });
    const density = field("density");
    return summed(momenta).map((momentum, i) => momentum && momentum / density[i]!);
  };
  return {
    quantities: [
      ...first.quantities.filter(({ name }) => isShared(name)),
      ...own.map(({ index, quantity: { name, unit } }) => ({
        name: prefixOf(index) + name,
        unit,
        featured: name === "density" || name === "temperature",
      })),
    ],
    field,
    diagnostics() {
      const all = models.map((model) => model.diagnostics());
      const totals = Object.keys(all[0]!)
        .filter(adds)
        .map((name) => [name, all.reduce((sum, one) => sum + one[name]!, 0)] as const);
      return { ...Object.fromEntries(totals), ...prefixed(all) };
    },
    boundaries() {
      const all = models.map((model) => model.boundaries!());
      const sideOf = (name: string): Fields => {
        const amounts = Object.keys(all[0]![name]!).filter(adds),
          masses = all.map((sides) => Object.fromEntries(amounts.map((amount) => [amount, sides[name]![amount]!])));
        return {
          ...all[0]![name],
          ...Object.fromEntries(amounts.map((amount) => [amount, summed(masses.map((one) => one[amount]!))])),
          ...prefixed(masses),
        };
      };
      return Object.fromEntries(Object.keys(all[0]!).map((name) => [name, sideOf(name)]));
    },
    warnings: () => [...new Set(models.flatMap((model) => model.warnings()))],
    save: () => prefixed(models.map((model) => model.save())),
    restore(arrays, time) {
      for (const [index, model] of models.entries())
        model.restore(
          Object.fromEntries(Object.keys(model.save()).map((name) => [name, arrays[prefixOf(index) + name]!])),
          time,
        );
    },
  };
}
