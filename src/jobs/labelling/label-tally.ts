import { InputError } from "../../common/input-error.js";
import { counted, quote } from "../../common/wording.js";
import type { CellValue } from "../../input/types.js";
import { MAX_LABELS, scoreContingency, type Agreement } from "../../ml/model/score-labels.js";

/** Counts rows by cluster and label, for rows that pass through the client anyway. */
export class LabelTally {
  readonly #column: string;
  readonly #k: number;
  /** For each label, its rows in each cluster. */
  readonly #counts = new Map<string, Float64Array>();

  constructor(column: string, k: number) {
    this.#column = column;
    this.#k = k;
  }

  add(cluster: number, label: CellValue): void {
    if (label === null || this.#counts.size > MAX_LABELS) return;
    const key = String(label);
    let counts = this.#counts.get(key);
    if (!counts) this.#counts.set(key, (counts = new Float64Array(this.#k)));
    counts[cluster]++;
  }

  score(): Agreement {
    const labels = [...this.#counts.values()];
    const column = quote(this.#column);
    if (labels.length === 0) throw new InputError(`No clustered row has a value in ${column}`);
    if (labels.length > MAX_LABELS) {
      throw new InputError(`Cannot score more than ${counted(MAX_LABELS, "value")} in ${column}`);
    }
    const rowOf = (cluster: number): number[] => labels.map((counts) => counts[cluster]);
    return scoreContingency(Array.from({ length: this.#k }, (_, cluster) => rowOf(cluster)));
  }
}
