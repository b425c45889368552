/** Does the work once for each key, and again only if it has failed. */
export function once<Key, Result>(
  done: {
    get(key: Key): Promise<Result> | undefined;
    set(key: Key, result: Promise<Result>): unknown;
    delete(key: Key): unknown;
  },
  key: Key,
  work: () => Promise<Result>,
): Promise<Result> {
  let result = done.get(key);
  if (!result) {
    result = work();
    done.set(key, result);
    result.catch(() => done.delete(key));
  }
  return result;
}
