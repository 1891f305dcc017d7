// Installs the dependencies, which also builds everything, unless they are already as the lock file says.
import { execSync } from "node:child_process";
import { statSync } from "node:fs";

const changedAt = (file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (changedAt("node_modules/.package-lock.json") < changedAt("package-lock.json"))
  execSync("npm ci", { stdio: "inherit" });
