// What `import "spume"` gives in Node: the same library, with threads.
import { setWorkerHost } from "../runtime/pool.js";
import { nodeWorkers } from "./workers.js";

setWorkerHost(nodeWorkers);

export * from "../index.js";
