/** Keys for an object that holds every field: a repeated `a` becomes `a_1`, `a_2` and so on. */
export function uniqueNames(fields: readonly { name: string }[]): string[] {
  const taken = new Set(fields.map(({ name }) => name));
  const nextSuffix = new Map<string, number>();
  return fields.map(({ name }) => {
    let suffix = nextSuffix.get(name);
    if (suffix === undefined) {
      nextSuffix.set(name, 1);
      return name;
    }
    while (taken.has(`${name}_${suffix}`)) suffix++;
    nextSuffix.set(name, suffix + 1);
    taken.add(`${name}_${suffix}`);
    return `${name}_${suffix}`;
  });
}

/** The names that Spark expects in Arrow data: it numbers all fields of a repeated name from 0. */
export function wireNames(fields: readonly { name: string }[]): string[] {
  const totals = new Map<string, number>();
  const ordinals = fields.map(({ name }) => {
    const ordinal = totals.get(name) ?? 0;
    totals.set(name, ordinal + 1);
    return ordinal;
  });
  return fields.map(({ name }, i) => (totals.get(name) === 1 ? name : `${name}_${ordinals[i]}`));
}
