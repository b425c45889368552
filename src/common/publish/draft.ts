// The one way in which a result is published, wherever it goes: it is written aside, and under a
// lock it is marked and swapped in. Each run first repairs what a killed one left.
import { InputError } from "../input-error.js";
import { LOCK_ENDING, whileLocked } from "./lock.js";
import type { Place, RunPaths } from "./place.js";
import { newRunId, stateOfRun } from "./run-id.js";

const TOKEN = "token";

/** A result that is being written, and that no reader sees yet. */
export class Draft {
  readonly #place: Place;
  readonly #run: RunPaths;
  /** Set while the run's folder may hold the only copy of a result. */
  #isSwapping = false;
  #isCleared = false;

  /** Takes up a draft that `open` began, as after a change of session. */
  constructor(
    place: Place,
    readonly id: string,
  ) {
    this.#place = place;
    this.#run = pathsOf(place, id);
  }

  static async open(place: Place): Promise<Draft> {
    const draft = new Draft(place, newRunId());
    await place.store.touch(draft.#run.token);
    await place.guard(draft.#run);
    return draft;
  }

  /** Swaps the drafts in, once each is known to be allowed. Of two runs, the same one wins all. */
  static async publish(drafts: readonly Draft[]): Promise<void> {
    const abandoned: string[][] = [];
    const lockFrom = async (index: number): Promise<void> => {
      const draft = drafts.at(index);
      if (!draft) {
        for (const ready of drafts) await ready.#swap();
        return;
      }
      await whileLocked(draft.#place, draft.#run.lock, async () => {
        await draft.#checkIsWhole();
        // A run on another machine may be dead or not. If not, it will fail, and say why.
        abandoned[index] = await takeLeftovers(draft.#place, ["dead", "unknown"]);
        await draft.#place.check();
        await lockFrom(index + 1);
      });
    };
    try {
      await lockFrom(0);
    } finally {
      await Promise.all(drafts.map((draft, index) => draft.#clear(abandoned.at(index) ?? [])));
    }
  }

  /** Where to write the result. Nothing is there yet. */
  get path(): string {
    return this.#run.next;
  }

  /** Deletes what has not been published. */
  async discard(): Promise<void> {
    if (!this.#isCleared) await this.#clear([]);
  }

  async #checkIsWhole(): Promise<void> {
    const { store, label } = this.#place;
    if ((await store.list(this.#run.folder)).some(({ name }) => name === TOKEN)) return;
    throw new InputError(
      `Another run wrote to ${label} meanwhile, so this one's result is dropped`,
    );
  }

  async #swap(): Promise<void> {
    this.#isSwapping = true;
    try {
      await this.#place.swap(this.#run);
    } catch (error) {
      await this.#place.repair(this.#run).catch((cause: unknown) => {
        const unknown = `It is not known whether ${this.#place.label} was replaced`;
        throw new Error(`${unknown}. The next run leaves one whole result there`, { cause });
      });
      this.#isSwapping = false;
      throw error;
    }
    this.#isSwapping = false;
  }

  #clear(others: readonly string[]): Promise<void> {
    this.#isCleared = true;
    return clear(this.#place, this.#isSwapping ? others : [this.#run.folder, ...others]);
  }
}

/** Repairs a swap that was cut short, and deletes the drafts of runs that are known to be dead. */
export async function tidy(place: Place): Promise<void> {
  if ((await place.store.list(place.aside)).length === 0) return;
  const { lock } = pathsOf(place, newRunId());
  await clear(place, await whileLocked(place, lock, () => takeLeftovers(place, ["dead"])));
}

/** Repairs after every run, and gives the folders of those in these states, which can now go. */
async function takeLeftovers(
  place: Place,
  states: readonly ReturnType<typeof stateOfRun>[],
): Promise<string[]> {
  const taken: RunPaths[] = [];
  for (const { name: id } of await place.store.list(place.aside)) {
    if (id.endsWith(LOCK_ENDING)) continue;
    await place.repair(pathsOf(place, id));
    if (states.includes(stateOfRun(id))) taken.push(pathsOf(place, id));
  }
  return place.store.remove(taken.map(({ token }) => token)).then(
    () => taken.map(({ folder }) => folder),
    // They may be another user's.
    () => [],
  );
}

/** What cannot be deleted now is left to the next run, and the aside folder to the last. */
async function clear({ store, aside }: Place, folders: readonly string[]): Promise<void> {
  await store
    .remove(folders)
    .then(() => store.removeEmpty(aside))
    .catch(() => undefined);
}

function pathsOf({ aside }: Place, id: string): RunPaths {
  const folder = `${aside}/${id}`;
  return {
    folder,
    next: `${folder}/next`,
    earlier: `${folder}/earlier`,
    token: `${folder}/${TOKEN}`,
    lock: folder + LOCK_ENDING,
  };
}
