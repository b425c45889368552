import type { Method } from "./summary.js";

/** What people call each method. */
export const METHOD_NAMES: Readonly<Record<Method, string>> = {
  canopy: "Canopy K-means",
  kmeans: "K-means",
  kprototypes: "K-prototypes",
  scos: "Spectral clustering (SCoS)",
  ascos: "Spectral clustering (ASCoS)",
};
