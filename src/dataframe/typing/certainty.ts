import type { AnyColumn, NameOf } from "../column/index.js";

/*
 * An argument of type `"a" | "b"` names one column and not two. These types tell the names that
 * arguments surely give from those that they only may. An argument is a name, a column, columns by
 * their new names, a list of those, or a callback that gives one.
 */

export type IsUnion<U, All = U> = U extends unknown ? ([All] extends [U] ? false : true) : never;

/** The names that the argument gives whichever member of a union it is. */
export type SureName<Item> = Exclude<Names<Item>, DoubtfulName<Item>>;

/** The names that the argument may or may not give. */
export type DoubtfulName<Item, All = Names<Item>> = unknown extends Item
  ? never
  : Item extends unknown
    ? Exclude<All, SureIn<Item>>
    : never;

type Names<Item> = Item extends (c: never) => infer Result
  ? Names<Result>
  : Item extends readonly (infer Member)[]
    ? Names<Member>
    : Spelled<Item extends AnyColumn ? NameOf<Item> : Item extends object ? keyof Item : Item>;

/** The name, unless it is known only at run time. */
type Spelled<Name> = string extends Name
  ? never
  : number extends Name
    ? never
    : Name extends string | number | bigint | boolean | null
      ? `${Name}`
      : never;

type SureIn<Item> = Item extends (c: never) => infer Result
  ? SureName<Result>
  : Item extends readonly unknown[]
    ? SureInList<Item>
    : Item extends AnyColumn
      ? SureName<NameOf<Item>>
      : Item extends object
        ? Spelled<{ [K in keyof Item]-?: undefined extends Item[K] ? never : K }[keyof Item]>
        : Spelled<Item>;

// An array of columns is taken to hold each sort that its type lists, as `[a, b]` in a variable does.
type SureInList<List extends readonly unknown[]> = number extends List["length"]
  ? List extends readonly [infer First, ...infer Rest]
    ? SureName<First> | SureInList<Rest>
    : List extends readonly [...infer Rest, infer Last]
      ? SureName<Last> | SureInList<Rest>
      : SureName<Exclude<List[number], object>> | Names<Extract<List[number], object>>
  : { [I in keyof List]: SureName<List[I]> }[number];
