import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { F } from "../../../src/index.js";
import { Message } from "../../../src/ml/engine/kernel/wire.js";
import { loadKernel } from "../../../src/ml/engine/open.js";
import { useSpark } from "../../support/index.js";
import { check } from "../small-rows.js";

const spark = useSpark();

const fields = {
  floats: "floats",
  inner: { size: "number", isOn: "flag" },
  ints: "ints",
  doubles: "doubles",
};
const message = new Message("Example", fields);
const values = fc.record({
  floats: fc.float32Array(),
  inner: fc.record({ size: fc.double(), isOn: fc.boolean() }),
  ints: fc.int32Array(),
  doubles: fc.float64Array(),
});

test("a message is read as it was written, and only when it is whole", () => {
  check(
    fc.property(values, fc.nat(), (written, cut) => {
      const bytes = message.encode(written);
      expect(message.decode(bytes)).toEqual(written);
      expect(() => message.decode(bytes.subarray(0, cut % bytes.length))).toThrow("is not a");
      expect(() => message.decode(Uint8Array.of(...bytes, 0))).toThrow("is not a");
      expect(() => new Message("Other", fields).decode(bytes)).toThrow("is not a Other{floats");
    }),
  );
});

test("the kernel refuses a request whose fields are in another order", async () => {
  const swapped = new Message("MergeTotals", { numbers: "number", k: "number", farRows: "number" });
  const merge = await (await loadKernel(spark())).function("Merge");
  const call = merge(F.array(), swapped.encode({ numbers: 1, k: 2, farRows: 0 }));
  await expect(spark().range(1).select({ call }).collect()).rejects.toThrow(
    "The kernel expected MergeTotals{k:number,numbers:number,farRows:number}, but it got another",
  );
});
