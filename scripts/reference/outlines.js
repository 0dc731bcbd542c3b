// Each solver's schema as plain data: the forms of src/case/schema.ts, with outlines in the place of schemas.
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const contents = `export { Values, formOf } from "./case/schema.js";
export { caseSchema } from "./run/resolve.js";
export { SOLVERS } from "./solvers/registry.js";`;

export const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));

export async function outlines() {
  const resolveDir = fileURLToPath(new URL("../../src", import.meta.url)),
    { outputFiles } = await build({ stdin: { contents, resolveDir }, bundle: true, format: "esm", write: false }),
    { SOLVERS, Values, caseSchema, formOf } = await import(
      `data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString("base64")}`
    );
  const outlineOf = (schema) => {
    const form = { ...formOf(schema) };
    for (const key of ["item", "inner", "others"]) form[key] &&= outlineOf(form[key]);
    // A key that takes nothing is there only to be suggested.
    form.shape &&= Object.fromEntries(
      Object.entries(mapValues(form.shape, outlineOf)).filter(([, { inner }]) => inner?.names?.length !== 0),
    );
    form.shapes &&= mapValues(form.shapes, (shape) => mapValues(shape, outlineOf));
    form.options &&= form.options.map(outlineOf).flatMap((option) => option.options ?? option);
    form.options &&= [...new Map(form.options.map((option) => [JSON.stringify(option), option])).values()];
    return form.options?.length === 1 ? form.options[0] : form;
  };
  return mapValues(SOLVERS, (solver) => outlineOf(caseSchema(solver, new Values(new Map()))));
}
