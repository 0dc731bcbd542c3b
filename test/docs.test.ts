// The manual's examples are run, and its links followed.
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { run } from "spume";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { ROOT, node } from "./support/command.js";

const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"), { recursive: true })
    .filter((name) => name.endsWith(".md"))
    .map((name) => join("docs", name)),
];

describe.each(PAGES)("%s", (page) => {
  const text = readFileSync(join(ROOT, page), "utf8");

  test("links only to files that exist", () => {
    const links = [...text.matchAll(/\]\(([^)#:]+)(#[^)]*)?\)/g)].map(([, path]) => path);
    expect(links.filter((path) => !existsSync(join(ROOT, dirname(page), path)))).toEqual([]);
  });

  // Its examples need its files, so it has a test of its own.
  if (page.endsWith("tutorial.md")) return;

  for (const [index, [, code, output]] of [...text.matchAll(/```js\n(.*?)```\n(?:\n```text\n(.*?)```)?/gs)].entries()) {
    test(`prints what it says in example ${index + 1}`, () => {
      expect(node(["--input-type=module", "-e", code], ROOT)).toMatchObject({ stderr: "", stdout: output });
    });
  }

  for (const [index, [, yaml]] of [...text.matchAll(/```yaml\n(format: .*?)```/gs)].entries()) {
    test(`runs case ${index + 1} without a warning`, async () => {
      expect((await run(parse(yaml), { threads: 1 })).warnings).toEqual([]);
    });
  }
});
