import { checkChoice } from "../checks.js";

/** Where cached data is kept. */
export interface StorageLevel {
  readonly useDisk: boolean;
  readonly useMemory: boolean;
  readonly useOffHeap: boolean;
  readonly deserialized: boolean;
  readonly replication: number;
}

function level(flags: Partial<StorageLevel>): StorageLevel {
  const none = { useDisk: false, useMemory: false, useOffHeap: false, deserialized: false };
  return Object.freeze({ ...none, replication: 1, ...flags });
}

const memoryAndDisk = { useMemory: true, useDisk: true };

/** Spark's storage levels, as the JVM defines them: in memory, only `_SER` is serialized. */
export const StorageLevel = Object.freeze({
  NONE: level({}),
  DISK_ONLY: level({ useDisk: true }),
  DISK_ONLY_2: level({ useDisk: true, replication: 2 }),
  DISK_ONLY_3: level({ useDisk: true, replication: 3 }),
  MEMORY_ONLY: level({ useMemory: true, deserialized: true }),
  MEMORY_ONLY_2: level({ useMemory: true, deserialized: true, replication: 2 }),
  MEMORY_ONLY_SER: level({ useMemory: true }),
  MEMORY_ONLY_SER_2: level({ useMemory: true, replication: 2 }),
  MEMORY_AND_DISK: level({ ...memoryAndDisk, deserialized: true }),
  MEMORY_AND_DISK_2: level({ ...memoryAndDisk, deserialized: true, replication: 2 }),
  MEMORY_AND_DISK_SER: level(memoryAndDisk),
  MEMORY_AND_DISK_SER_2: level({ ...memoryAndDisk, replication: 2 }),
  OFF_HEAP: level({ ...memoryAndDisk, useOffHeap: true }),
});

export type StorageLevelName = keyof typeof StorageLevel;

export function toStorageLevel(choice?: StorageLevel | StorageLevelName): StorageLevel | undefined {
  return typeof choice === "string" ? checkChoice("storageLevel", choice, StorageLevel) : choice;
}
