/** For a decoder or a reader to throw. Its caller says what "it" is. */
export function damaged(): Error {
  return new Error("it is cut short or damaged");
}
