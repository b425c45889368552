/*
 * The binary encoding of Spark's and Parquet's VARIANT. A value starts with one byte, whose low
 * two bits are its basic type. The keys of all its objects are kept apart, in the metadata.
 */

export const VERSION = 1;

export const BasicType = { primitive: 0, shortString: 1, object: 2, array: 3 } as const;

export const Primitive = {
  null: 0,
  true: 1,
  false: 2,
  int8: 3,
  int16: 4,
  int32: 5,
  int64: 6,
  double: 7,
  decimal4: 8,
  decimal8: 9,
  decimal16: 10,
  date: 11,
  timestamp: 12,
  timestampNtz: 13,
  float: 14,
  binary: 15,
  string: 16,
  time: 17,
  uuid: 20,
} as const;
