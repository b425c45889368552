import type {
  ArrayType,
  AsType,
  DataType,
  DecimalType,
  MapType,
  MayBeAbsent,
  ScalarType,
  StructType,
  UnknownType,
} from "./data-type.js";
import type { ReferenceType, Referent, ReferentOf } from "./reference.js";

/** `D` with its nullability replaced: `false` for never null, `boolean` for maybe null. */
export type WithNullability<D extends DataType, N extends boolean> = AsType<
  D extends MayBeAbsent ? Rebuilt<D, N> & MayBeAbsent : Rebuilt<D, N>
>;

type Rebuilt<D, N extends boolean> = D extends ScalarType
  ? ScalarType<D["kind"], N>
  : D extends DecimalType
    ? DecimalType<N>
    : D extends ArrayType
      ? ArrayType<D["element"], N>
      : D extends MapType
        ? MapType<D["key"], D["value"], N>
        : D extends StructType
          ? StructType<D["byName"], N>
          : ReferentOf<D> extends Referent<infer Name, infer Via>
            ? ReferenceType<Name, Via extends "self" ? "nullable" : Via>
            : D extends { readonly storedAs: StructType }
              ? D
              : UnknownType;

export type Nullable<D extends DataType> = WithNullability<D, boolean>;
export type NotNull<D extends DataType> = WithNullability<D, false>;

/** `D`, or `UnknownType` where nothing narrower than `DataType` is known. */
export type Known<D extends DataType> = DataType extends D ? UnknownType : D;

/** The type of a column that is being used, and so cannot be absent. */
export type InUse<D extends DataType> = DataType extends D
  ? UnknownType
  : AsType<D extends MayBeAbsent ? Rebuilt<D, D["nullable"]> : D>;
