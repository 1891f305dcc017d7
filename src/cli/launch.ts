#!/usr/bin/env node
// Starts the bundled command from the bytecode that the build saved, which halves the time of a short run.
// V8 sets aside bytecode from any other version of itself, and compiles the source instead.
const { existsSync, readFileSync, writeFileSync } = process.getBuiltinModule("node:fs");
const { createRequire } = process.getBuiltinModule("node:module");
const { Script } = process.getBuiltinModule("node:vm");

const [source, bytecode] = ["command.js", "command.bytecode"].map((name) => new URL(name, import.meta.url));
const cachedData = existsSync(bytecode) ? readFileSync(bytecode) : undefined;
const script = new Script(readFileSync(source, "utf8"), { filename: source.href, cachedData });
if (process.env.EPIKIN_SAVE_BYTECODE) process.on("exit", () => writeFileSync(bytecode, script.createCachedData()));
script.runInThisContext()(createRequire(source), source.href);
