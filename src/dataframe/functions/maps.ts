import type {
  ArrayType,
  DataType,
  MapType,
  NotNull,
  Nullable,
  ScalarType,
  StructType,
  UnknownType,
} from "../types/index.js";
import { builtin } from "./define/builtin.js";
import type { AnyValue, Anything, ArrayInput, MapInput, Text, TextValue } from "./define/inputs.js";
import type {
  CommonInput,
  ElementOf,
  KeyOf,
  MaybeNull,
  NullIfNull,
  NullIn,
  NullOf,
  NullWithin,
  Result,
  ValueOf,
} from "./define/results.js";

/** Every other argument, from the first. */
type Alternate<Args extends unknown[], Seen extends unknown[] = []> = Args extends [
  infer A,
  unknown,
  ...infer Rest,
]
  ? Alternate<Rest, [...Seen, A]>
  : [...Seen, ...Args];

type Created<Args extends unknown[]> = number extends Args["length"]
  ? MapType<UnknownType, UnknownType>
  : MapType<
      NotNull<CommonInput<Alternate<Args>>>,
      CommonInput<Alternate<Args extends [unknown, ...infer Rest] ? Rest : []>>
    >;

/** A map from keys and values in turn. A string names a column, so give a fixed key with `lit`. */
export const create_map: <Args extends Anything[]>(
  ...keysAndValues: Args
) => Result<Created<Args>, false> = builtin("map");
export const map: typeof create_map = create_map;
export const map_from_arrays: <K extends ArrayInput, V extends ArrayInput>(
  keys: K,
  values: V,
) => Result<MapType<NotNull<ElementOf<K>>, ElementOf<V>>, NullIn<[K, V]>> =
  builtin("map_from_arrays");

// Spark goes by position, which the compiler does not know, so only these two names are typed.
type FromEntry<Entry> =
  Entry extends StructType<{ key: infer K extends DataType; value: infer V extends DataType }>
    ? MapType<NotNull<K>, V>
    : MapType<UnknownType, UnknownType>;

/** A map from an array of structs, whose first field is the key and whose second is the value. */
export const map_from_entries: <A extends ArrayInput>(
  entries: A,
) => Result<FromEntry<ElementOf<A>>, NullWithin<A>> = builtin("map_from_entries");
/** Parses "a:1,b:2". The two delimiters are regular expressions. */
export const str_to_map: NullIfNull<
  [col: Text, pairDelimiter?: TextValue, keyValueDelimiter?: TextValue],
  MapType<ScalarType<"string", false>, ScalarType<"string">>
> = builtin("str_to_map", { literals: [1, 2], defaults: { 1: "," } });
/** Joins maps. By default a repeated key is an error. */
export const map_concat: <Args extends MapInput[]>(
  ...cols: Args
) => Result<CommonInput<Args>, NullIn<Args>> = builtin("map_concat");

export const map_keys: <A extends MapInput>(
  col: A,
) => Result<ArrayType<Nullable<KeyOf<A>>>, NullOf<A>> = builtin("map_keys");
export const map_values: <A extends MapInput>(
  col: A,
) => Result<ArrayType<Nullable<ValueOf<A>>>, NullOf<A>> = builtin("map_values");
export const map_entries: <A extends MapInput>(
  col: A,
) => Result<ArrayType<StructType<{ key: KeyOf<A>; value: ValueOf<A> }, false>>, NullOf<A>> =
  builtin("map_entries");
export const map_contains_key: MaybeNull<[col: MapInput, key: AnyValue], "boolean"> = builtin(
  "map_contains_key",
  { literals: [1] },
);
