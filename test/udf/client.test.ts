// What is settled on the client: which code may be sent, and which Node runs it.
import crypto from "node:crypto";
import { writeFileSync } from "node:fs";
import { describe, expect, test } from "@jest/globals";
import { fromModule, T, udf } from "sparkwright";
import { findNode } from "../../src/dataframe/udf/find-node.js";
import { definitionOf } from "../../src/dataframe/udf/udf.js";
import { useTempFolder } from "../support/index.js";

const temp = useTempFolder();
const build = (fn) => definitionOf(udf([T.int], T.int, fn, { name: "f" })).code.build();

describe("an inline function", () => {
  const rate = 2;
  const performance = 3;
  const owner = {
    rate,
    arrow() {
      return () => this.rate;
    },
    method(x) {
      return x * this.rate;
    },
  };

  test.each([
    ["rate", (x) => x * rate],
    ["rate", (x) => [x].map((one) => ({ one, rate }))],
    ["crypto", () => crypto.randomInt(5)],
    ["performance", (x) => x * performance],
    ["this", owner.arrow()],
    ["this", owner.method],
  ])("is refused for using %s", async (name, fn) => {
    await expect(build(fn)).rejects.toThrow(
      new RegExp(`^The function f uses "${name}" from outside itself.*values.*fromModule`),
    );
  });

  test.each([
    (x) => ({ rate: Math.abs(x) }).rate + Buffer.from(new URL("a:b").href).length,
    function rate(x) {
      return x && rate(x - 1);
    },
    () =>
      new (class {
        size = 1;
        grown = () => this.size + 1;
        get twice() {
          return [this.size].map(() => this.size * 2);
        }
      })().twice,
    {
      twice(rate) {
        return 2 * rate;
      },
    }.twice,
  ])("may use globals and its own names: %#", async (fn) => {
    expect(Buffer.from((await build(fn)).code.bytes).toString()).toContain(String(fn));
  });

  test("must have a text", async () => {
    await expect(build(Math.sqrt)).rejects.toThrow("Wrap it");
  });
});

test("a module that cannot be bundled is refused with the place", async () => {
  writeFileSync(temp("lost.ts"), '\nexport { f } from "./absent.js";');
  await expect(build(fromModule(temp("lost.ts")).f)).rejects.toThrow(/absent\.js.*lost\.ts:2/);
});

test.each([
  [{ list: [() => 1] }, "a function"],
  [new Map([[1, new URL("https://example.org")]]), "an object of the class URL"],
])("values that would not arrive whole are refused", (values, found) => {
  expect(() => udf([], T.int, () => 1, { values })).toThrow(`holds ${found}`);
});

/** These executors have systems that no server here has. */
describe("the executors' Node", () => {
  const executors = (system: string[], own: string, ofSent = "v22.1.0") => {
    const sent = [];
    return {
      sent,
      ask: async (_, [node]) => [...system, node.startsWith("sent:") ? ofSent : own],
      send: async (uploads) => void sent.push(...uploads.map(({ name }) => name)),
    };
  };
  const ARM = ["Linux", "aarch64"];
  const linuxProgram = (machine: number) => {
    writeFileSync(
      temp(`node-${machine}`),
      Buffer.from([127, 69, 76, 70, 2, 1, ...Array(12).fill(0), machine, 0]),
    );
    return temp(`node-${machine}`);
  };

  test("is their own, if that is new enough", async () => {
    const driver = executors(ARM, "v20.1.0");
    expect([await findNode(driver, {}), driver.sent]).toEqual(["node", []]);
  });

  test("is the client's own, where theirs is too old and the systems agree", async () => {
    const system = [process.platform === "darwin" ? "Mac OS X" : "Linux", process.arch];
    const driver = executors(system, "v18.0.0");
    expect(await findNode(driver, {})).toBe(`sent:${driver.sent[0]}`);
    expect(driver.sent).toEqual([expect.stringMatching(/^node-/)]);
  });

  test("is the one that the user sends, if it is built for them", async () => {
    const driver = executors(ARM, "v18.0.0");
    expect(await findNode(driver, { sendNode: linuxProgram(183) })).toBe(`sent:${driver.sent[0]}`);
    await expect(findNode(driver, { sendNode: linuxProgram(62) })).rejects.toThrow(
      "built for linux-x64, not linux-arm64",
    );
    expect(driver.sent).toHaveLength(1);
  });

  test("is named in the error, where none suits", async () => {
    await expect(findNode(executors(["Linux", "s390x"], "v18.0.0"), {})).rejects.toThrow(
      /no fitting Node \(it is v18.0.0\).*Install Node 20 .* linux-s390x build.*sendNode/,
    );
    const old = executors(ARM, "not found", "GLIBC_2.28 not found");
    await expect(findNode(old, { sendNode: linuxProgram(183) })).rejects.toThrow("(GLIBC_2.28 not");
    await expect(findNode(old, { nodePath: "/opt/node" })).rejects.toThrow(
      "nodePath /opt/node (not",
    );
  });
});
