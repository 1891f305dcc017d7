import { readdirSync, readFileSync } from "node:fs";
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
    this.emitFile({ type: "asset", fileName: "licenses.txt", source: [...packages].sort().map(noticeOf).join("\n") });
  },
};

export default defineConfig({
  base: "./",
  build: { outDir: "../dist/web", emptyOutDir: true, target: "es2023", modulePreload: { polyfill: false } },
  plugins: [notePackages, writeLicences],
  worker: { format: "es", plugins: () => [notePackages] },
});
