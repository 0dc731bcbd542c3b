// Runs the as-pect specs. The compiler finds a transform only from an absolute path, which a package script cannot give.
import { fileURLToPath } from "node:url";
import { asp } from "@as-pect/cli";

const config = fileURLToPath(new URL("../assembly/as-pect.asconfig.json", import.meta.url));
await asp([...process.argv, "--no-logo", "--config", "assembly/as-pect.config.js", "--as-config", config]);
