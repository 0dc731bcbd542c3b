// npm run reference: writes docs/reference.md from the solvers' schemas.
import { writeFileSync } from "node:fs";
import { outlines } from "./reference/outlines.js";
import { referencePage } from "./reference/page.js";

writeFileSync("docs/reference.md", referencePage(await outlines()));
