import { complex, power } from "../../numerics/complex.ts";
import { powerLawSpectrum } from "../../numerics/spectra/mixtures.ts";
import type { Law } from "./law.ts";

/** age^(order − 1) / Γ(order): infectivity that falls with the age of infection (McGann 2015). */
export const powerLaw = {
  form: "profile",
  arguments: [["order", { min: 0.01, max: 1 }]],
  spectrum: ([order], resolution) => powerLawSpectrum(order, resolution),
  transform: ([order], s) => (s.im === 0 && s.re <= 0 ? complex(Infinity) : power(s, -order)),
} satisfies Law;
