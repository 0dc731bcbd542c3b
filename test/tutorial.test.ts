import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, node, scratch, spume } from "./support/command.js";

test("the tutorial does what it says", () => {
  const folder = scratch(),
    page = readFileSync(join(ROOT, "docs/tutorial.md"), "utf8"),
    blocks = (language) =>
      Array.from(page.matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, "gs")), ([, text]) => text);
  writeFileSync(join(folder, "chute.yaml"), blocks("yaml")[0]);
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(ROOT, join(folder, "node_modules/spume"));

  const commands = blocks("sh").flatMap((text) => text.trim().split("\n"));
  const [, coarse, finer, sizes] = commands.map((line) => {
    const { status, stdout, stderr } = spume([...line.split(" ").slice(2), "--json", "--threads", "1"], folder);
    expect(status, stderr).toBe(0);
    return JSON.parse(stdout);
  });
  for (const [, path] of page.matchAll(/`((?:first|sizes)\/[\w.]+)`/g))
    expect(existsSync(join(folder, path)), path).toBe(true);
  const [one, other, better] = [...coarse.methods, ...finer.methods].map(({ errors }) => errors.density);
  expect(one / other).toBeCloseTo(1, 1);
  expect(better).toBeLessThan(other / 2);
  expect(sizes.rows[0].diagnostics.mass_flow_xmax).toBeGreaterThan(sizes.rows[4].diagnostics.mass_flow_xmax);
  expect(node(["--input-type=module", "-e", blocks("js")[0]], folder)).toMatchObject({
    stderr: "",
    stdout: blocks("text")[0],
  });
});
