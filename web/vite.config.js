import { readdirSync, readFileSync } from "node:fs";
import { transformSync } from "esbuild";
import { defineConfig } from "vite";

const packages = new Set();

/** Notes the packages in a bundle. Vite's own list of licences leaves out those of the worker. */
const notePackages = {
  name: "note-packages",
  renderChunk(_, { moduleIds }) {
    for (const id of moduleIds) {
      const folder = /^[^\0].*\/node_modules\/(@[^/]+\/)?[^/]+/.exec(id)?.[0];
      if (folder) packages.add(folder);
    }
  },
};

function noticeOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  return `## ${name} ${version} (${license})\n\n${file ? readFileSync(`${folder}/${file}`, "utf8") : ""}`;
}

const writeLicences = {
  name: "write-licences",
  generateBundle() {
    const fdlibm = `## fdlibm\n\n${readFileSync(new URL("compute/math/NOTICE", import.meta.url), "utf8")}`;
    const source = [...[...packages].sort().map(noticeOf), fdlibm].join("\n");
    this.emitFile({ type: "asset", fileName: "licenses.txt", source });
  },
};

/** Turns `**` into calls of Math.pow, which a worker replaces. It follows the minifier, which does the reverse. */
const callPow = {
  name: "call-pow",
  generateBundle(_, files) {
    const options = { supported: { "exponent-operator": false }, minifyWhitespace: true, charset: "utf8" };
    for (const file of Object.values(files))
      if (file.code?.includes("**")) file.code = transformSync(file.code, options).code;
  },
};

export default defineConfig({
  base: "./",
  build: { outDir: "../dist/web", emptyOutDir: true, target: "es2023", modulePreload: { polyfill: false } },
  plugins: [notePackages, writeLicences],
  worker: { format: "es", plugins: () => [notePackages, callPow] },
});
