import { affine, complex, over, plus, power } from "../../numerics/complex.ts";
import { mittagLefflerLaw } from "../../numerics/distributions/mittag-leffler.ts";
import { mittagLefflerSpectrum } from "../../numerics/spectra/mixtures.ts";
import type { Law } from "./law.ts";

export const mittagLeffler: Law = {
  form: "smooth",
  arguments: [
    ["scale", { above: 0 }],
    ["order", { min: 0.01, max: 1 }],
  ],
  distribution: ([scale, order]) => mittagLefflerLaw(scale, order),
  spectrum: ([scale, order], resolution) => mittagLefflerSpectrum(scale, order, resolution),
  transform([scale, order], s) {
    if (s.im === 0 && s.re * scale <= (order === 1 ? -1 : 0)) return complex(Infinity);
    return over(complex(1), plus(s, affine(power(s, 1 - order), scale ** -order)));
  },
};
