import type { z } from "zod";
import { canopyOptions } from "./canopy/options.js";
import type { Algorithm } from "./fit/algorithm.js";
import type { PrepareSettings } from "./fit/prepare.js";
import { kMeansOptions } from "./kmeans/options.js";
import { kPrototypesOptions } from "./kprototypes/options.js";
import { spectralOptions } from "./spectral/options.js";

// Every layer may read this table, and the CLI's help does. So it imports only schemas and types,
// and loads the rest when it is asked for.

export interface MethodRow {
  /** What people call the method. */
  readonly title: string;
  /** Gives the options' types, checks and help. A method that has `categorical` takes categories. */
  readonly options: z.ZodObject<Record<string, z.ZodType>> & z.ZodType<PrepareSettings>;
  /** Options that the method's name settles. */
  readonly fixed?: object;
  readonly algorithm: () => Promise<Algorithm>;
  /** Methods of one family can refit each other's models. The default is the method's own name. */
  readonly family?: string;
  /** Whether a sweep of Lloyd's iteration over k stands for this method. */
  readonly sweeps?: boolean;
  /** The parameters that it may estimate, which the CLI prints. */
  readonly estimates?: readonly string[];
}

const spectral = {
  options: spectralOptions,
  algorithm: async () => (await import("./spectral/spectral-clustering.js")).spectralClustering,
  family: "scos",
  estimates: ["neighbours", "eigenvectors"],
};

/** By the name that jobs take and saved models hold, in the order that `auto` prefers. */
const TABLE = {
  canopy: {
    title: "Canopy K-means",
    options: canopyOptions,
    algorithm: async () => (await import("./canopy/canopy-kmeans.js")).canopyKMeans,
    sweeps: true,
    family: "kmeans",
    estimates: ["t1", "t2"],
  },
  kmeans: {
    title: "K-means",
    options: kMeansOptions,
    algorithm: async () => (await import("./kmeans/kmeans.js")).kMeans,
    sweeps: true,
  },
  kprototypes: {
    title: "K-prototypes",
    options: kPrototypesOptions,
    algorithm: async () => (await import("./kprototypes/kprototypes.js")).kPrototypes,
    sweeps: true,
    estimates: ["gamma"],
  },
  scos: { ...spectral, title: "Spectral clustering (SCoS)", fixed: { method: "scos" } },
  ascos: { ...spectral, title: "Spectral clustering (ASCoS)", fixed: { method: "ascos" } },
} as const;

type Table = typeof TABLE;

export type Method = keyof Table;

export type SweepingMethod = {
  [Name in Method]: Table[Name] extends { sweeps: true } ? Name : never;
}[Method];

/** The union of these methods' schemas, each by option name. */
export type OptionShapeOf<Name extends Method> = Table[Name]["options"]["shape"];

export const METHODS: Readonly<Record<Method, MethodRow>> = TABLE;

export const ALL_METHODS = Object.keys(TABLE) as [Method, ...Method[]];

export const SWEEPING_METHODS = ALL_METHODS.filter((name) => METHODS[name].sweeps) as [
  SweepingMethod,
  ...SweepingMethod[],
];

export function takesCategories(method: Method): boolean {
  return "categorical" in METHODS[method].options.shape;
}
