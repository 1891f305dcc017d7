// The generation time in the catalogue's renewal model, and what is believed of one that is not given.

/** The parameters of its mean, and of its sd over its mean. */
export const PERIOD = "infectiousPeriod";
export const VARIATION = "generationVariation";

/** In days: the median of the mean, and the sd of its logarithm, which spans influenza to Ebola. */
export const [USUAL_GENERATION, GENERATION_SD] = [7, 0.6];
/** The sd over the mean, as is typical of measured ones, and the sd of the logarithm of that. */
export const [USUAL_VARIATION, VARIATION_SD] = [0.6, 0.3];
