/** A file or folder, named by its path below the one that was listed. */
export interface Entry {
  readonly name: string;
  /** 0 for a folder. */
  readonly size: number;
  readonly modifiedMs: number;
}

/** The little that drafts and locks need of a file system. Paths have forward slashes. */
export interface Store {
  /** True if a server does the work, and may go on after the client has died. */
  readonly isRemote: boolean;
  /** A folder's own entries, or none if it is missing. */
  list(folder: string): Promise<Entry[]>;
  /** Creates an empty file, and the folders above it. */
  touch(path: string): Promise<void>;
  /** Deletes these with all that they hold. */
  remove(paths: readonly string[]): Promise<void>;
  /** Fails if the folder has entries. */
  removeEmpty(folder: string): Promise<void>;
}

/** The paths of one run, all inside the place's `aside` folder. */
export interface RunPaths {
  readonly folder: string;
  /** Where the run writes its result. */
  readonly next: string;
  /** Where the earlier result waits during a swap. */
  readonly earlier: string;
  /** While this file exists, no other run has started to delete this one's folder. */
  readonly token: string;
  readonly lock: string;
}

/** Where a result belongs, and how that file system puts a new one in place of an old one. */
export interface Place {
  /** As it is shown in messages. */
  readonly label: string;
  readonly store: Store;
  /** A hidden folder on the same file system, for the drafts and locks of all runs. */
  readonly aside: string;
  /** Throws unless all that a swap would replace is ours, and may go. */
  check(): Promise<void>;
  /** Makes a new draft as private as the result that it is to replace. */
  guard(run: RunPaths): Promise<void>;
  /** Marks the draft as ours and puts it in place. It is called after `check`, under the lock. */
  swap(run: RunPaths): Promise<void>;
  /** Finishes or undoes this run's swap, if that was cut short. It is called under the lock. */
  repair(run: RunPaths): Promise<void>;
}

/** Spark, Hive and Arrow pass over names that start with a dot. */
export const ASIDE_PREFIX = ".sparkwright-aside";
