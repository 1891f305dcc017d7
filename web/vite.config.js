import { defineConfig } from "vite";

export default defineConfig({
  base: "./",
  build: {
    outDir: "../dist/web",
    emptyOutDir: true,
    target: "es2023",
    license: { fileName: "licenses.txt" },
    modulePreload: { polyfill: false },
  },
  worker: { format: "es" },
});
