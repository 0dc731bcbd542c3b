import { createHash } from "node:crypto";
import { existsSync, readFileSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";

export function filesUnder(path) {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesUnder(join(path, name)));
}

/** Runs `make` unless the file `stamp` shows that it has succeeded with these very inputs. It may change what `inputs` lists. */
export async function whenChanged(stamp, inputs, make, settings = "") {
  const digest = () => {
    const hash = createHash("sha256").update(settings);
    for (const file of inputs().flatMap(filesUnder)) hash.update(file).update(readFileSync(file));
    return hash.digest("hex");
  };
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === digest()) return;
  if (existsSync(stamp)) writeFileSync(stamp, "");
  await make();
  writeFileSync(stamp, digest());
}
