import { once } from "node:events";
import { createServer, type AddressInfo } from "node:net";
import { expect, test } from "@jest/globals";
import { runScript } from "./support/script.js";

test("a script exits after giving up on a port that never answers, with TLS or without", async () => {
  const silent = createServer((socket) => socket.on("error", () => undefined).resume());
  await once(silent.listen(0, "127.0.0.1"), "listening");
  const { port } = silent.address() as AddressInfo;
  const output = await runScript(
    `for (const tls of [true, false]) {
       const remote = "sc://127.0.0.1:${port}/;connect_timeout_ms=200;use_ssl=" + tls;
       await SparkSession.open(remote).catch((error) => console.log(error.message));
     }`,
  ).finally(() => silent.close());
  expect(output.match(/no answer within 200 ms/g)).toHaveLength(2);
}, 60_000);

test("a script that never closes exits quietly, and its time zone changes no value", async () => {
  const output = await runScript(
    `for await (const row of spark.range(200_000).toLocalIterator()) break;
     const { signal } = new AbortController();
     await Promise.all(Array.from({ length: 12 }, () => spark.range(0).collect({ signal })));
     const rows = [{ day: "2024-03-10", local: "2024-09-29T02:50:00", at: new Date(0) }];
     const schema = { day: T.date, local: T.timestampNtz, at: T.timestamp };
     const frame = spark.createDataFrame(rows, schema).selectExpr("*", "string(local) text");
     console.log(JSON.stringify(await frame.collect()));`,
    [],
    // That local time does not exist in this zone: its clocks jump over it.
    { TZ: "Pacific/Chatham" },
  );
  expect(JSON.parse(output)).toEqual([
    {
      day: "2024-03-10",
      local: "2024-09-29T02:50:00.000000",
      at: "1970-01-01T00:00:00.000000Z",
      text: "2024-09-29 02:50:00",
    },
  ]);
});
