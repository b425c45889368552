import { originOf } from "../../dataframe/frame/origin.js";
import { F, type DataFrame } from "../../dataframe/index.js";
import { named } from "../../dataframe/column/index.js";
import type { LoadedInput } from "../../input/types.js";
import { isEmbedding } from "../../ml/search/columns/embedding.js";
import { SHARED_UNIT } from "../../ml/search/rules.js";
import type { JobRun } from "../job-run.js";
import { namesOf } from "./columns.js";
import { settingsFor } from "./methods.js";
import type { FitPlan } from "./plan.js";

const ROWS_LOOKED_AT = 200;
/** These say something about distances, or about where the rows' origin is. */
const OWN_DISTANCE = ["distance", "p", "t1", "t2", "sigma", "centres"];

/** The same plan with the cosine distance, if its features are one embedding. */
export async function withCosineForEmbedding(
  run: JobRun,
  plan: FitPlan,
  input: LoadedInput,
): Promise<FitPlan> {
  const { method, options, previous } = plan;
  const isOpen = options.scale === "auto" && !OWN_DISTANCE.some((name) => name in options);
  const vectors = isOpen && !previous && method !== "kprototypes" && (await vectorsOf(plan, input));
  if (!vectors) return plan;
  const some = await vectors.limit(ROWS_LOOKED_AT).collect({ signal: run.signal });
  const rows = some.flatMap(({ vector }) => (vector ? [vector as number[]] : []));
  if (!isEmbedding(rows, plan.columns.used.length === 1)) return plan;
  run.warn(
    "Used the cosine distance, as the rows look like embeddings. To change that: --distance euclidean",
  );
  const cosine = { ...options, distance: "cosine" };
  return { ...plan, options: cosine, settings: settingsFor(method, cosine) };
}

/** The features as the column `vector`, if they are one array, or many numbers of both signs. */
async function vectorsOf(
  { columns }: FitPlan,
  { data, columns: profiles }: LoadedInput,
): Promise<DataFrame | undefined> {
  const [first, ...others] = columns.used;
  if (first.kind === "vector" && others.length === 0) {
    const { fields } = await data.schema();
    const isArray = fields.some(({ name, type }) => name === first.name && type.kind === "array");
    return isArray ? data.select({ vector: named(first.name) }) : undefined;
  }
  const names = new Set(namesOf(columns, "number"));
  const signed = profiles.filter(
    ({ name, examples }) => names.has(name) && examples.some((text) => text.startsWith("-")),
  );
  const isWide = names.size === columns.used.length && names.size >= SHARED_UNIT.leastInSignal;
  if (!isWide || signed.length < names.size / 4) return undefined;
  const { bundle } = originOf(data) ?? {};
  if (bundle) return bundle.frame.select({ vector: named(bundle.column) });
  return data.select({ vector: F.array(...[...names].map((name) => named(name))) });
}
