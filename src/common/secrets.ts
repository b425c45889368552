/*
 * The one place that masks secrets. It knows them by their place, such as a URL's user part or the
 * value of `password=`, and by their value, once `rememberSecrets` has seen them in such a place.
 * The second way catches a secret that a server or a library quotes by itself.
 */
export const MASK = "[hidden]";

/** Names are matched as words in lower case, so `sfPassword` is "sf password". */
const SECRET_WORDS =
  /(password|passwd|passphrase|secret|apikey)\b|\b(pass|pwd|token|credentials?|authorization|sas|sig|signature|jaas|user info)\b|\b(access|account|api|app|encryption|license|master|private|shared|signing|subscription) key\b/;
/** These say where a secret is, or how it is used. */
const ABOUT_A_SECRET =
  /\b(class|count|dir|enabled|endpoint|file|impl|interval|length|location|name|path|provider|rate|type|url)$/;
/** A switch, or a small number such as the weight of a column named "token", in a list or not. */
const NO_SECRET = /^(true|false|(\d{1,3}(\.\d+)?(,.+=.+)?)?|\[hidden\])$/i;

const SECRET_PLACES = [
  // `user:password@`. Keys of object stores hold slashes, so only a port's digits rule one out.
  /:\/\/(?<secret>[^\s/:"'[]*:(?!\d+[/;?,])(?<password>[^\s"@]{0,256}(?:@[^\s"/@]{0,256}){0,8}))@/dg,
  // A user part by itself is often a token. In Azure's and Oracle's stores it names the container.
  /(?<!abfss?|wasbs?|oci):\/\/(?<secret>[^\s/:;?@"'[]+)@/dgi,
  /jdbc:oracle:\w+:(?<secret>[^\s/@]+\/(?<password>[^\s@]+))@/dgi,
  // A URL's query. In `day=0?/hour=1` the question mark belongs to a glob.
  /:\/[^\s"'?]{0,2048}\?(?<secret>[\w.-]+=(?:[^\s"']*[^\s"'.,:;)\\])?)/dg,
  /\b(?:Bearer|Basic) (?<secret>(?=[a-z]*[^a-z\s])[\w.~+/-]{12,}=*)/dg,
];
/** `name=value`, Scala's `name -> value`, and the quoted values of JSON and SQL. */
const NAME = /(?<![\w.-])([\w.-]+)(?:\\?["'`])?(?:=|\s->\s|(?:\s*[:=]\s*|\s+)(?=\\?["']))/g;
const VALUE =
  /\\"(.*?)\\"|"((?:\\.|[^"])*)"|'([^']*)'|\{([^}]*)\}|["']?([^\s;&"']*[^\s;&"',.:)\\])/dy;

/** Masking a shorter value wherever it stands would garble ordinary words. */
const SHORTEST_REMEMBERED = 5;
/** From this length on, a value is no part of another word by chance. */
const UNMISTAKABLE_LENGTH = 16;
/** Tokens are renewed for as long as a program runs, so the oldest are forgotten. */
const MOST_REMEMBERED = 2048;

const remembered = new Set<string>();

/** The text with `[hidden]` in place of every secret. For messages, and never for the user's rows. */
export function maskSecrets(text: string): string {
  const spans = [...placedSecrets(text), ...rememberedSecrets(text)];
  let masked = "";
  let done = 0;
  for (const { start, end } of spans.sort((one, other) => one.start - other.start)) {
    if (start > done || masked === "") masked += text.slice(done, start) + MASK;
    done = Math.max(done, end);
  }
  return masked + text.slice(done);
}

/** The value of a setting, as it may be shown. Variables carry secrets under any name. */
export function maskSetting(name: string, value: string): string {
  return isSecret(name, value) || /Env\./.test(name) ? MASK : maskSecrets(value);
}

/** Masks an error and its causes in place, so that it keeps its class and its identity. */
export function maskError<Thrown>(error: Thrown, seen = new Set<unknown>()): Thrown {
  if (typeof error === "string") return maskSecrets(error) as Thrown;
  if (typeof error !== "object" || error === null || ArrayBuffer.isView(error)) return error;
  if (seen.has(error)) return error;
  seen.add(error);
  for (const key of Object.getOwnPropertyNames(error)) {
    const value: unknown = Reflect.get(error, key);
    const masked = maskError(value, seen);
    if (masked !== value) Reflect.set(error, key, masked);
  }
  return error;
}

/** The base of our own errors, which hold no secret from the moment that they are made. */
export class MaskedError extends Error {
  constructor(message: string, options?: ErrorOptions) {
    super(maskSecrets(message), options);
    maskError(this.cause);
  }
}

/** Notes the secrets in what we were handed: a path, a URL or a statement, or options by name. */
export function rememberSecrets(given: unknown, name = "", levels = 2): void {
  if (typeof given === "string") {
    if (isSecret(name, given)) rememberSecret(given);
    for (const { value } of placedSecrets(given)) rememberSecret(value);
  } else if (typeof given === "object" && given !== null && levels > 0) {
    for (const [key, value] of Object.entries(given)) rememberSecrets(value, key, levels - 1);
  }
}

/** Notes a value that is known to be a secret, in each spelling in which it may come back. */
export function rememberSecret(secret: string): void {
  if (secret.length < SHORTEST_REMEMBERED || NO_SECRET.test(secret)) return;
  const decoded = percentDecoded(secret);
  const encoded = new URLSearchParams({ "": decoded }).toString().slice(1);
  for (const spelling of [secret, decoded, encoded, JSON.stringify(secret).slice(1, -1)]) {
    remembered.delete(spelling);
    remembered.add(spelling);
  }
  for (const oldest of remembered) {
    if (remembered.size <= MOST_REMEMBERED) break;
    remembered.delete(oldest);
  }
}

/**
 * For the log of a server, which Java writes: a regular expression in Java's dialect that matches
 * the secrets known by now, and the usual places of later ones.
 */
export function secretsInJava(): string {
  const escaped = (character: string): string =>
    `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const known = [...remembered]
    .sort((one, other) => other.length - one.length)
    .map((secret) => `(?<![a-zA-Z])${secret.replace(/[^a-z\d]/gi, escaped)}(?![a-zA-Z])`);
  return [
    String.raw`(?<=://)[^\s/:]*:(?!\d+[/;?,])\S*(?=@)`,
    String.raw`(?<=\w(?:\?|%3F))[\w.-]+=\S+`,
    String.raw`(?<=(?i:password|pwd|secret|token|key)=)[^\s;&]+`,
    ...known,
  ].join("|");
}

function isSecret(name: string, value: string): boolean {
  const words = name
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .replace(/[\W_]+/g, " ")
    .toLowerCase();
  const isKeyVariable = /[A-Z]_(KEY|PW)$/.test(name);
  const isSecretName = isKeyVariable || (SECRET_WORDS.test(words) && !ABOUT_A_SECRET.test(words));
  return isSecretName && !NO_SECRET.test(value);
}

interface Span {
  readonly start: number;
  readonly end: number;
}

/** Each span comes with the part of it that would be a secret anywhere. */
function* placedSecrets(text: string): Generator<Span & { readonly value: string }> {
  for (const place of SECRET_PLACES) {
    for (const { groups, indices } of text.matchAll(place)) {
      const { secret = "", password = "" } = groups ?? {};
      const [start, end] = indices?.groups?.secret ?? [0, 0];
      yield { start, end, value: password || (secret.length < UNMISTAKABLE_LENGTH ? "" : secret) };
    }
  }
  for (const named of text.matchAll(NAME)) {
    if (!isSecret(named[1], "a value")) continue;
    VALUE.lastIndex = named.index + named[0].length;
    const [start, end] = VALUE.exec(text)?.indices?.findLast(Boolean) ?? [0, 0];
    const value = text.slice(start, end);
    if (!NO_SECRET.test(value)) yield { start, end, value };
  }
}

function* rememberedSecrets(text: string): Generator<Span> {
  for (const secret of remembered) {
    for (let start = text.indexOf(secret); start >= 0; start = text.indexOf(secret, start + 1)) {
      const end = start + secret.length;
      const isInWord = /[a-z]/i.test(text.charAt(start - 1) + text.charAt(end));
      const isInMask = text.startsWith(MASK, start - 1);
      if (secret.length >= UNMISTAKABLE_LENGTH || !(isInWord || isInMask)) yield { start, end };
    }
  }
}

function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
