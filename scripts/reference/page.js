// docs/reference.md: a row for each key of each solver.
const COMMON = ["format", "title", "description", "solver", "parameters", "time", "output", "seed", "full"];
const PAGES = { kinetic: "cases.md#keys-of-the-kinetic-solver" };
/** A block with more rows than this is listed once. */
const SHARED_ROWS = 5;

const code = (text) => `\`${text}\``;
const figure = (value) =>
  value >= 1e5 && Number(value.toPrecision(2)) === value ? value.toExponential().replace("+", "") : String(value);

function bounds({ least, above, most, below }) {
  const isTiny = least > 0 && least <= 1e-30,
    parts = Object.entries({ "≥": isTiny ? undefined : least, ">": isTiny ? 0 : above, "≤": most, "<": below });
  return parts.flatMap(([sign, value]) => (Math.abs(value) < 1e30 ? ` ${sign} ${figure(value)}` : [])).join(",");
}

function wordsOf(outline) {
  const { kind, range, names, item, least, most, shapes, key, inner, options } = outline;
  if (range) return (range.whole ? "whole number" : kind) + bounds(range);
  if (kind === "choice") return names.map(code).join(", ");
  if (kind === "list")
    return `list (${least === most ? least : `${least} to ${figure(most)}`}) of ${wordsOf(item).replaceAll("; or", " or")}`;
  if (kind === "kinds") return `${code(key)}: ${Object.keys(shapes).map(code).join(", ")}`;
  if (kind === "either") return [...new Set(options.map(wordsOf))].join("; or ");
  return kind === "optional" ? wordsOf(inner) : kind === "any" ? "data" : kind;
}

/** The keys within an outline: each with the rest of its path, and the kinds that have it unless all do. */
function keysOf({ kind, shape, others, shapes, inner, item, options }) {
  if (kind === "optional") return keysOf(inner);
  if (kind === "list") return keysOf(item).map((key) => ({ ...key, step: `[]${key.step}` }));
  if (kind === "block") {
    const all = Object.entries(others ? { ...shape, NAME: { kind: "optional", inner: others } } : shape);
    return all.map(([name, outline]) => ({ step: `.${name}`, outline }));
  }
  const ways = Object.entries(shapes ?? options ?? {}).map(([name, own]) => [
      name,
      keysOf(shapes ? { kind: "block", shape: own } : own),
    ]),
    merged = new Map();
  for (const [name, keys] of ways) {
    for (const key of keys) {
      const text = key.step + JSON.stringify(key.outline);
      merged.set(text, { ...key, ways: [...(merged.get(text)?.ways ?? []), name] });
    }
  }
  const blocks = ways.filter(([, keys]) => keys.length > 0).length;
  return [...merged.values()].map((key) =>
    shapes
      ? { ...key, kinds: key.ways.length < ways.length ? key.ways : undefined }
      : { ...key, isOfOneForm: key.isOfOneForm || key.ways.length < blocks },
  );
}

const countOf = (outline) => keysOf(outline).reduce((count, key) => count + 1 + countOf(key.outline), 0);

export function referencePage(outlines) {
  const listed = new Map();
  const rowsOf = (keys, above, solver) =>
    keys.flatMap(({ step, outline, kinds, isOfOneForm }) => {
      const path = (above + step).replace(/^\./, ""),
        text = JSON.stringify(outline.inner ?? outline),
        first = countOf(outline) > SHARED_ROWS && listed.get(text),
        preset =
          outline.kind !== "optional"
            ? `required${isOfOneForm ? " in its form" : ""}`
            : JSON.stringify(outline.preset ?? {}).replace(/^(\{\}|\[\])$|"/g, ""),
        words = first
          ? `as ${code(first.path)}${first.solver === solver ? "" : ` of [${first.solver}](#${first.solver})`}`
          : wordsOf(outline);
      if (!first) listed.set(text, { path, solver });
      return [
        `| ${code(path)}${kinds ? ` (${kinds.join(", ")})` : ""} | ${words} | ${preset} |`,
        ...(first ? [] : rowsOf(keysOf(outline), path, solver)),
      ];
    });
  const table = (shape, wanted, solver) =>
    [
      "| key | takes | default |",
      "|---|---|---|",
      ...rowsOf(
        keysOf({ kind: "block", shape }).filter(({ step }) => wanted(step.slice(1))),
        "",
        solver,
      ),
    ].join("\n");
  const sections = Object.entries(outlines).map(
    ([solver, { shape }]) =>
      `## ${solver}\n\n[What these mean](${PAGES[solver] ?? `methods/${solver}.md`}).\n\n${table(shape, (key) => !COMMON.includes(key), solver)}\n`,
  );
  return `# Case reference

Every key of every solver, as the schemas have it; \`npm run reference\` writes this page. The solvers' pages say what the keys mean.

- A **number** may be [an expression](cases.md#expressions) of the parameters. A **field** or a **condition** may also use \`x\`, \`y\`, \`z\`
  and \`t\`, and a **formula** has the variables that its page names. A **flag** is \`true\` or \`false\`.
- \`[]\` stands for each entry of a list. A list of one number or word may be written without its brackets.
- Where a key such as \`name\` or \`type\` chooses a kind, that word alone will do for the block. A key of some kinds only has them in parentheses.
- Most keys also refuse magnitudes that would overflow: beyond 1e±100, or in some solvers 1e±30. Those bounds are not shown.
- A key without a default may be left out, unless it is required. The solver then chooses, or says that it needs it.

An editor with a YAML language server completes and checks a case that starts with this line:

\`\`\`yaml
# yaml-language-server: $schema=node_modules/spume/dist/case.schema.json
\`\`\`

## Every solver

[What these mean](cases.md#keys-of-every-solver), and \`format\`, \`solver\` and \`full\`.

${table(outlines.kinetic.shape, (key) => COMMON.includes(key) && !["format", "solver", "full"].includes(key))}

${sections.join("\n")}`;
}
