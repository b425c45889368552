import type { ColumnOf } from "../column/index.js";
import { builtin } from "./define/builtin.js";
import type { Binary, Integral, TextValue } from "./define/inputs.js";
import type { MaybeNull, NullIfNull } from "./define/results.js";

// Geometries and geographies have no type in `T`. Turn them into bytes before you collect them.

type Shape = ColumnOf<"unknown"> | string;

/** A geometry from well-known binary. */
export const st_geomfromwkb: MaybeNull<[wkb: Binary, srid?: Integral], "unknown"> = builtin(
  "st_geomfromwkb",
  { since: "4.1" },
);
/** A geography from well-known binary. */
export const st_geogfromwkb: MaybeNull<[wkb: Binary], "unknown"> = builtin("st_geogfromwkb", {
  since: "4.1",
});
/** Well-known binary, in the byte order "NDR" (the default) or "XDR". */
export const st_asbinary: NullIfNull<[col: Shape, endianness?: TextValue], "binary"> = builtin(
  "st_asbinary",
  { literals: [1], since: "4.1" },
);
/** The id of the spatial reference system. */
export const st_srid: NullIfNull<[col: Shape], "int"> = builtin("st_srid", { since: "4.1" });
export const st_setsrid: MaybeNull<[col: Shape, srid: Integral], "unknown"> = builtin(
  "st_setsrid",
  { since: "4.1" },
);
