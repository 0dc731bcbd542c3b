import { expect, test } from "vitest";
import { outlines } from "../scripts/reference/outlines.js";
import { withValue } from "../src/case/overrides.js";
import { formatPath } from "../src/runtime/errors.js";
import { attempt, numericKeys } from "./support/numeric-keys.js";

test.for(Object.entries(await outlines()))(
  "0, -1, 1e30 and 1e300 in any numeric key of %s are refused, or give finite results",
  async ([solver, outline]) => {
    const faults = [];
    let done = 0;
    for (const { path, input } of await numericKeys(solver, outline)) {
      for (const value of [0, -1, 1e30, 1e300]) {
        const outcome = await attempt(withValue(input, path, value)).catch(
          (error) => void faults.push(`${formatPath(path)} = ${value} in "${input.title}": ${error}`),
        );
        done += Number(outcome === "done");
      }
    }
    expect(faults).toEqual([]);
    expect(done, "some of them run").toBeGreaterThan(5);
  },
);
