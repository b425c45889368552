import type { Column } from "../column/index.js";
import type {
  ArrayType,
  DataType,
  Kind,
  ScalarType,
  Schema,
  StructType,
  UnknownType,
} from "../types/index.js";
import { converting, toOptionMap, toTypeText } from "./define/adapters.js";
import { builtin, type Definition } from "./define/builtin.js";
import type {
  ArrayInput,
  FormatOptions,
  MapInput,
  StructInput,
  Text,
  TextValue,
  Variant,
} from "./define/inputs.js";
import type { DeepNullable, MaybeNull, NeverNull } from "./define/results.js";

/** A type from `T`, an object of them, or a schema in SQL, which leaves the result untyped. */
type Shape = DataType | Schema | TextValue;

type Parsed<S> = S extends DataType
  ? DeepNullable<S>
  : S extends Schema
    ? DeepNullable<StructType<S>>
    : UnknownType;

type Parser = <S extends Shape>(col: Text, schema: S, options?: FormatOptions) => Column<Parsed<S>>;
type Writer<Input> = MaybeNull<[col: Input, options?: FormatOptions], "string">;
type Inference = NeverNull<[sample: TextValue, options?: FormatOptions], "string">;

const PARSER: Definition = { literals: [1], adapt: converting({ 1: toTypeText, 2: toOptionMap }) };
const WRITER: Definition = { adapt: converting({ 1: toOptionMap }) };
const INFERENCE: Definition = { ...WRITER, literals: [0] };

/** Parses JSON: `from_json(c.text, { id: T.long })`. Every field of the result may be null. */
export const from_json: Parser = builtin("from_json", PARSER);
export const to_json: Writer<StructInput | ArrayInput | MapInput | Variant> = builtin(
  "to_json",
  WRITER,
);
/** The schema, in SQL, of a sample of JSON. */
export const schema_of_json: Inference = builtin("schema_of_json", INFERENCE);
/** The text at a path such as "$.a[0]". */
export const get_json_object: MaybeNull<[col: Text, path: TextValue], "string"> = builtin(
  "get_json_object",
  { literals: [1] },
);
export const json_array_length: MaybeNull<[col: Text], "int"> = builtin("json_array_length");
export const json_object_keys: MaybeNull<[col: Text], ArrayType<ScalarType<"string">>> = builtin(
  "json_object_keys",
);

/** Parses one line of CSV. Every field of the result may be null. */
export const from_csv: Parser = builtin("from_csv", PARSER);
export const to_csv: Writer<StructInput> = builtin("to_csv", WRITER);
export const schema_of_csv: Inference = builtin("schema_of_csv", INFERENCE);

/** Parses one XML element. Every field of the result may be null. */
export const from_xml: Parser = builtin("from_xml", PARSER);
export const to_xml: Writer<StructInput> = builtin("to_xml", WRITER);
export const schema_of_xml: Inference = builtin("schema_of_xml", INFERENCE);

type XPath<R extends Kind | DataType> = MaybeNull<[xml: Text, path: TextValue], R>;

const XPATH: Definition = { literals: [1] };

/** The text of every node that the path matches. */
export const xpath: XPath<ArrayType<ScalarType<"string">>> = builtin("xpath", XPATH);
export const xpath_string: XPath<"string"> = builtin("xpath_string", XPATH);
export const xpath_boolean: XPath<"boolean"> = builtin("xpath_boolean", XPATH);
export const xpath_short: XPath<"short"> = builtin("xpath_short", XPATH);
export const xpath_int: XPath<"int"> = builtin("xpath_int", XPATH);
export const xpath_long: XPath<"long"> = builtin("xpath_long", XPATH);
export const xpath_float: XPath<"float"> = builtin("xpath_float", XPATH);
export const xpath_double: XPath<"double"> = builtin("xpath_double", XPATH);
export const xpath_number: XPath<"double"> = builtin("xpath_number", XPATH);
