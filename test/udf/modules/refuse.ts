export function refuse(text: string | null): never {
  throw new RangeError(`No use for ${text}`);
}
