#!/usr/bin/env node
// Starts the bundled command from the bytecode that the build saved, which halves the time of a short run.
// V8's own check is not enough: it takes bytecode from other releases of Node 20, and from any source of the same
// length, and then runs the wrong code. So the file opens with a stamp, and without a match the source is compiled.
const { existsSync, readFileSync, statSync, writeFileSync } = process.getBuiltinModule("node:fs");
const { createRequire } = process.getBuiltinModule("node:module");
const { Script } = process.getBuiltinModule("node:vm");
const { crc32 } = process.getBuiltinModule("node:zlib");

const [sourceFile, bytecodeFile] = ["command.js", "command.bytecode"].map((name) => new URL(name, import.meta.url));
const source = readFileSync(sourceFile);

/** One line. The size of the program tells apart builds of one release, such as a distribution's and Node's own. */
function stampOf(bytecode: Buffer): string {
  const { versions, platform, arch, execPath } = process;
  const programSize = statSync(execPath, { throwIfNoEntry: false })?.size;
  return `${JSON.stringify({ versions, platform, arch, programSize, checksums: [crc32(source), crc32(bytecode)] })}\n`;
}

function loadBytecode(): Buffer | undefined {
  if (!existsSync(bytecodeFile)) return undefined;
  const saved = readFileSync(bytecodeFile);
  const bytecode = saved.subarray(saved.indexOf("\n") + 1);
  return saved.toString("utf8", 0, saved.length - bytecode.length) === stampOf(bytecode) ? bytecode : undefined;
}

function saveBytecode(bytecode: Buffer): void {
  writeFileSync(bytecodeFile, Buffer.concat([Buffer.from(stampOf(bytecode)), bytecode]));
}

// The script loads ES modules with `require`. That works on every Node allowed, but 22.12 and early 23 warn of it.
const { emitWarning } = process;
process.emitWarning = (warning, ...details): void => {
  if (!String(warning).includes("loading ES Module")) Reflect.apply(emitWarning, process, [warning, ...details]);
};

// Node 24 and 26 take powers from the system's library. V8's own give the digits of earlier releases and of the workbench.
if (/^1[34]\./.test(process.versions.v8))
  process.getBuiltinModule("node:v8").setFlagsFromString("--no-use-std-math-pow");

// The build writes the source in ASCII.
const script = new Script(source.toString("latin1"), { filename: sourceFile.href, cachedData: loadBytecode() });
if (process.env.EPIKIN_SAVE_BYTECODE) process.on("exit", () => saveBytecode(script.createCachedData()));
script.runInThisContext()(createRequire(sourceFile), sourceFile.href);
