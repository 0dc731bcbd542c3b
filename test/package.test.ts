// The package as users get it: installed in an empty folder.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { OWN_CASE } from "./support/cases.js";
import { ROOT, node, scratch } from "./support/command.js";

const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|command|config_local_prefix)/.test(name)),
);
const shell = (cwd: string, command: string, ...args: string[]) =>
  execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe" });

function installAndUse(source: string) {
  const cwd = scratch();
  writeFileSync(join(cwd, "package.json"), '{ "type": "module" }');
  writeFileSync(join(cwd, "mine.json"), JSON.stringify(OWN_CASE));
  shell(cwd, "npm", "install", "--no-audit", "--no-fund", source);
  const summary = JSON.parse(shell(cwd, "npx", "--no", "spume", "run", "mine.json", "--json"));
  expect(summary).toMatchObject({ status: "done", kernels: "simd" });

  const program = `
    import { run } from "spume";
    import { invert } from "spume/moments";
    import { loadCase } from "spume/node";
    import "spume/element";
    const result = await run(loadCase("mine.json"), { threads: 2, kernels: "simd" });
    console.log(JSON.stringify([result.diagnostics, invert([2, 6]).abscissas]));`;
  writeFileSync(join(cwd, "use.mjs"), program);
  expect(JSON.parse(node(["use.mjs"], cwd).stdout)).toEqual([summary.diagnostics, [3]]);
  return { cwd, program };
}

test("from npm pack it runs a user's case, has sound types, and is small", () => {
  const packed = scratch(),
    copy = scratch();
  // Packing runs `prepare`, which has nothing to do here but must not touch what other tests are reading.
  for (const name of ["dist", "cases", "LICENSE"]) cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  const { scripts, ...manifest } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  writeFileSync(join(copy, "package.json"), JSON.stringify(manifest));
  shell(copy, "npm", "pack", "--pack-destination", packed);
  const { cwd, program } = installAndUse(join(packed, readdirSync(packed)[0]));

  writeFileSync(
    join(cwd, "use.ts"),
    `${program}\nconst density: Float64Array | undefined = result.fields.density;
    const time: number = document.createElement("spume-view").time;`,
  );
  expect(
    node([join(ROOT, "node_modules/typescript/bin/tsc"), "--noEmit", "--strict", "--module", "nodenext", "use.ts"], cwd)
      .stdout,
  ).toBe("");
  const installed = readdirSync(join(cwd, "node_modules"), { recursive: true }).map(
    (name) => statSync(join(cwd, "node_modules", name)).size,
  );
  expect(installed.reduce((total, size) => total + size)).toBeLessThan(25e6);
});

test("from a git URL it builds itself, and runs the same case", { timeout: 600_000 }, ({ skip }) => {
  skip(!process.env.CI, "takes a minute and the registry; set CI=true");
  const clone = join(scratch(), "spume");
  mkdirSync(clone);
  const files = shell(ROOT, "git", "ls-files", "--cached", "--others", "--exclude-standard").trim().split("\n");
  for (const name of files.filter((file) => existsSync(join(ROOT, file)))) cpSync(join(ROOT, name), join(clone, name));
  for (const args of [
    ["init", "-q"],
    ["add", "-A"],
    ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "commit", "-qm", "test"],
  ])
    shell(clone, "git", ...args);
  installAndUse(`git+${pathToFileURL(clone)}`);
});
