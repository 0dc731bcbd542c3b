// What `import "spume"` gives in a browser: the same library, with threads where the page allows them.
import { webWorker } from "../generated/workers.js";
import { offerThreads } from "./workers.js";

let script: string | undefined;
offerThreads(() => new Worker((script ??= URL.createObjectURL(new Blob([webWorker], { type: "text/javascript" })))));

export * from "../index.js";
