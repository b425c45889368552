import { quoteWhole } from "../../common/wording.js";
import { inReadingOrder, mayHoldData } from "../../input/listing/data-files.js";
import { hasDataExtension } from "../../input/files/detect-format.js";
import type { Listed } from "./watched-folder.js";

/** What editors, browsers and copying tools call a file until it is whole. */
const UNFINISHED = /(\.(te?mp|part|partial|filepart|crdownload|download|swp|_COPYING_)|~)$/i;
/** Tools keep their own affairs in such folders, as Spark does in `_spark_metadata`. */
const PRIVATE_FOLDER = /(^|\/)_[^/=]*\//;
const HADOOP_PART = /(^|\/)part-[^/.]*$/;

interface Sighting {
  readonly file: Listed;
  /** When it may be read, on the clock of `performance`. */
  dueAt: number;
}

export function isUnchanged(file: Listed, earlier: Listed | undefined): boolean {
  return file.size === earlier?.size && file.modifiedMs === earlier.modifiedMs;
}

/** Tells from one listing after another which files hold data and have stopped changing. */
export class Arrivals {
  #sightings = new Map<string, Sighting>();
  #hasWarned = false;

  constructor(
    private readonly settleMs: number,
    private readonly takesAnyName: boolean,
    private readonly warn: (warning: string) => void,
  ) {}

  /** Of the files that still need labelling, those that may be read now, in reading order. */
  settled(waiting: readonly Listed[]): Listed[] {
    // Only our own clock is asked, since that of a file's disk may be far from it.
    const now = performance.now();
    const sightings = new Map<string, Sighting>();
    for (const file of waiting.filter((one) => this.#holdsData(one))) {
      const earlier = this.#sightings.get(file.name);
      const isSame = earlier && isUnchanged(file, earlier.file);
      sightings.set(file.name, isSame ? earlier : { file, dueAt: now + this.settleMs });
    }
    this.#sightings = sightings;
    const due = [...sightings].filter(([, { dueAt }]) => dueAt <= now).map(([name]) => name);
    return inReadingOrder(due).flatMap((name) => sightings.get(name)?.file ?? []);
  }

  /** Leaves a file alone for a while, or until it changes. */
  postpone({ name }: Listed, milliseconds: number): void {
    const sighting = this.#sightings.get(name);
    if (sighting) sighting.dueAt = performance.now() + milliseconds;
  }

  #holdsData({ name, size }: Listed): boolean {
    if (size === 0 || UNFINISHED.test(name) || PRIVATE_FOLDER.test(name)) return false;
    if (!mayHoldData(name)) return false;
    if (this.takesAnyName || hasDataExtension(name) || HADOOP_PART.test(name)) return true;
    if (!this.#hasWarned) {
      this.warn(
        `Ignoring files such as ${quoteWhole(name)}, whose names show no format of data. --format has them read`,
      );
    }
    this.#hasWarned = true;
    return false;
  }
}
