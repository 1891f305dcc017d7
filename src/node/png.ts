import { createRequire } from "node:module";

const FONT_FILES = ["DejaVuSansCondensed.ttf", "DejaVuSansCondensed-Bold.ttf"];
const TALLEST_PIXELS = 30_000;

/** A chart's SVG as a PNG at twice its size. The font comes with the package, so text appears on any machine. */
export async function svgToPng(svg: string): Promise<Uint8Array> {
  const { Resvg } = await import("@resvg/resvg-js");
  const { resolve } = createRequire(import.meta.url);
  const fontFiles = FONT_FILES.map((file) => resolve(`dejavu-fonts-ttf/ttf/${file}`));
  const height = Number(/ height="([\d.]+)"/.exec(svg)?.[1] ?? 0);
  const renderer = new Resvg(svg, {
    fitTo: { mode: "zoom", value: Math.min(2, TALLEST_PIXELS / height) },
    font: { fontFiles, loadSystemFonts: false, defaultFontFamily: "DejaVu Sans", sansSerifFamily: "DejaVu Sans" },
    logLevel: "off",
  });
  return renderer.render().asPng();
}
