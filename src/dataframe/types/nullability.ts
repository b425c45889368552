import type {
  ArrayType,
  AsType,
  DataType,
  DecimalType,
  MapType,
  ScalarType,
  StructType,
  UnknownType,
} from "./data-type.js";
import type { ReferenceType } from "./reference.js";

/** `D` with its nullability replaced: `false` for never null, `boolean` for maybe null. */
export type WithNullability<D extends DataType, N extends boolean> = AsType<Rebuilt<D, N>>;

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
          : D extends ReferenceType
            ? ReferenceType<D["column"], D["via"] extends "self" ? "nullable" : D["via"]>
            : UnknownType;

export type Nullable<D extends DataType> = WithNullability<D, boolean>;
export type NotNull<D extends DataType> = WithNullability<D, false>;

/** `D`, or `UnknownType` where nothing narrower than `DataType` is known. */
export type Known<D extends DataType> = DataType extends D ? UnknownType : D;
