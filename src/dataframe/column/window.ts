import { InputError } from "../../common/input-error.js";
import { toSortNode, type WindowDefinition, type WindowFrame } from "../plan/expression.js";
import { columnNode } from "./builders.js";
import type { AnyColumn } from "./operand.js";

type Key = string | AnyColumn;

/** The rows that a window function sees. Start from `Window`. */
export class WindowSpec {
  constructor(readonly definition: WindowDefinition) {}

  /**
   * Gives each group of rows a window of its own.
   * @example
   * sales.withColumn("total", (c) => F.sum(c.spend).over(Window.partitionBy(c.region)));
   */
  partitionBy(...keys: (Key | readonly Key[])[]): WindowSpec {
    return new WindowSpec({ ...this.definition, partitionBy: keys.flat().map(columnNode) });
  }

  /**
   * Sorts the rows of each window.
   * @example
   * sales.withColumn("rank", (c) => F.rank().over(Window.orderBy(c.spend.desc())));
   */
  orderBy(...keys: (Key | readonly Key[])[]): WindowSpec {
    const orderBy = keys.flat().map(columnNode).map(toSortNode);
    return new WindowSpec({ ...this.definition, orderBy });
  }

  /**
   * A frame by position, both ends included: -1 is the row before.
   * @example
   * const lastThree = Window.orderBy("day").rowsBetween(-2, Window.currentRow);
   */
  rowsBetween(start: number, end: number): WindowSpec {
    return this.framed({ unit: "rows", start, end });
  }

  /**
   * A frame by the value of the sort key, both ends included: -1 is the current value less one.
   * @example
   * const lastWeek = Window.orderBy("day").rangeBetween(-6, Window.currentRow);
   */
  rangeBetween(start: number, end: number): WindowSpec {
    return this.framed({ unit: "range", start, end });
  }

  private framed(frame: WindowFrame): WindowSpec {
    const { start, end } = frame;
    if (!(start <= end) || start === Infinity || end === -Infinity) {
      throw new InputError(`A window frame must run forwards, got ${start} to ${end}`);
    }
    return new WindowSpec({ ...this.definition, frame });
  }
}

/** The window of all rows, to narrow down: `Window.partitionBy("region").orderBy("day")`. */
export const Window = Object.freeze(
  Object.assign(new WindowSpec({ partitionBy: [], orderBy: [] }), {
    unboundedPreceding: -Infinity,
    currentRow: 0,
    unboundedFollowing: Infinity,
  }),
);
