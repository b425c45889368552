import { InputError } from "../../common/input-error.js";
import { quote } from "../../common/wording.js";
import { isNumeric, toDdl, type DataType, type Field } from "../../dataframe/index.js";
import { sameName, type Feature } from "./feature.js";

const LISTED_NAMES = 12;

/** The column of this name or, as in Spark, the only one that differs from it by case. */
export function findField(fields: readonly Field[], name: string): Field {
  const exact = fields.filter((field) => field.name === name);
  const matches = exact.length > 0 ? exact : fields.filter((field) => sameName(field.name, name));
  if (matches.length === 1) return matches[0];
  if (matches.length > 1) throw new InputError(`More than one column is named ${quote(name)}`);
  const names = fields.slice(0, LISTED_NAMES).map((field) => quote(field.name));
  const more = fields.length > LISTED_NAMES ? ", ..." : "";
  throw new InputError(`There is no column ${quote(name)}. There are: ${names.join(", ")}${more}`);
}

export function isMlVector(type: DataType): boolean {
  return type.kind === "unknown" && (type.name?.endsWith("VectorUDT") ?? false);
}

const CATEGORY_KINDS = ["string", "boolean", "date", "null"];

const FITS: Record<Feature["kind"], { wanted: string; test: (type: DataType) => boolean }> = {
  number: {
    wanted: "numbers",
    test: (type) => isNumeric(type) || type.kind === "boolean" || type.kind === "null",
  },
  vector: {
    wanted: "arrays of numbers",
    test: (type) => isMlVector(type) || (type.kind === "array" && isNumeric(type.element)),
  },
  text: { wanted: "text", test: (type) => type.kind === "string" },
  category: {
    wanted: "text, booleans, dates or numbers",
    test: (type) => isNumeric(type) || CATEGORY_KINDS.includes(type.kind),
  },
};

export function fits(kind: Feature["kind"], type: DataType): boolean {
  return FITS[kind].test(type);
}

/** Refuses a column whose type cannot be read as this kind of feature. */
export function checkFits(kind: Feature["kind"], { name, type }: Field, advice = ""): void {
  if (fits(kind, type)) return;
  const rule = `must hold ${FITS[kind].wanted}, but its type is ${toDdl(type)}`;
  throw new InputError(`Column ${quote(name)} ${rule}${advice}`);
}
