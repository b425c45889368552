import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { InputError } from "../../src/common/input-error.js";
import { resolveSettings } from "../../src/connect/connection-settings.js";
import { parseConnectionString } from "../../src/connect/index.js";
import { seeded } from "../support/seeded.js";

const resolve = (remote: string, options = {}, env = {}) => resolveSettings(remote, options, env);

describe("connection strings", () => {
  test.each([
    ["sc://spark", "spark:15002"],
    ["sc://Spark.Example:443/", "spark.example:443"],
    [" sc://[::1]:7/;\n", "[::1]:7"],
    ["sc://spark:1;user_id=a", "spark:1"],
  ])("%j is at %s", (remote, address) => {
    expect(resolve(remote).address).toBe(address);
  });

  test("every key is read, and the others become headers", async () => {
    const sessionId = "550e8400-e29b-41d4-a716-446655440000";
    const pairs = [
      "use_ssl=TRUE;token=YQ==;user_id=a%20b;user_agent=etl;grpc_max_message_size=1024",
      `session_id=${sessionId};grpc_keepalive_time_ms=11000;grpc_keepalive_timeout_ms=5`,
      "grpc_keepalive_without_calls=true;connect_timeout_ms=9;retry_timeout_ms=0;X-Team=a+b",
    ];
    const { headers, ...settings } = resolve(`sc://spark/;${pairs.join(";")}`);
    expect({ ...settings, headers: await headers.current() }).toEqual({
      address: "spark:15002",
      host: "spark",
      port: 15002,
      isLoopback: false,
      tls: { ca: undefined },
      headers: new Map([
        ["x-team", "a+b"],
        ["authorization", "Bearer YQ=="],
      ]),
      sessionId,
      isSessionNamed: true,
      userId: "a b",
      userAgent: "etl",
      maxMessageBytes: 1024,
      keepalive: { timeMs: 11000, timeoutMs: 5, withoutCalls: true },
      connectTimeoutMs: 9,
      retryTimeoutMs: 0,
      requestedRetryTimeoutMs: 0,
    });
    expect(resolve("sc://spark/;grpc_keepalive_enabled=false").keepalive).toBeUndefined();
  });

  test.each([
    ["", {}, "Bearer env"],
    [";token=text", {}, "Bearer text"],
    [";authorization=Basic%20text", {}, "Basic text"],
    [";token=text", { token: "option\n" }, "Bearer option"],
    [";token=text", { token: () => "asked\n" }, "Bearer asked"],
    [";token=text", { token: "" }, undefined],
    ["", { headers: { Authorization: "Basic option" } }, "Basic option"],
    [";token=text", { headers: () => ({ authorization: "Basic asked" }) }, "Basic asked"],
  ])(
    "code wins over the string, and that over the environment: %j, %j",
    async (keys, options, sent) => {
      const env = { SPARK_CONNECT_AUTHENTICATE_TOKEN: "env" };
      const headers = await resolve(`sc://spark/${keys}`, options, env).headers.current();
      expect(headers.get("authorization")).toBe(sent);
    },
  );

  test.each(["token", "headers"])("%s as a function turns TLS on", (option) => {
    expect(resolve("sc://spark", { [option]: () => "" }).tls).toBeDefined();
  });

  test("any escaped value comes back as it was", () => {
    const property = fc.property(fc.string({ unit: "grapheme" }), (value) => {
      const { parameters } = parseConnectionString(`sc://h/;a=${encodeURIComponent(value)};b=1`);
      expect(Object.fromEntries(parameters)).toEqual({ a: value, b: "1" });
    });
    fc.assert(property, seeded());
  });

  test.each([
    ["http://spark/;token=SECRET", /must start with sc:\/\//],
    ["sc:///;token=SECRET", /no valid host/],
    ["sc://me:SECRET@spark", /no valid host/],
    ["sc://spark:70000/;token=SECRET", /port from 1 to 65535/],
    ["sc://spark/token=SECRET", /cannot have a path/],
    ["sc://spark/;token=a;SECRET", /no key=value in parameter 2/],
    ["sc://spark/;token=SECRET%", /bad % escape/],
    ["sc://spark/;token=SEC%0ARET", /printable ASCII/],
    ["sc://spark/;token:SECRET=", /header's name/],
    ["sc://spark/;use_ssl=true,token=SECRET", /use_ssl .* true or false/],
    ["sc://spark/;grpc_max_message_size=1e3", /grpc_max_message_size .* whole number/],
    ["sc://spark/;Token=SECRET", /token .* lower case/],
    ["sc://spark/;USE_SSL=true;x-key=SECRET", /use_ssl .* lower case/],
    ["sc://spark/;session_id=SECRET", /UUID/],
    ["sc://spark/;ssl_ca_file=no-such.pem", /Cannot read the ssl_ca_file no-such.pem/],
    ["sc://spark/;use_ssl=false;token=SECRET", /not sent unencrypted/],
  ])("%s is refused without quoting the token", (remote, message) => {
    expect(() => resolve(remote)).toThrow(InputError);
    expect(() => resolve(remote)).toThrow(message);
    expect(() => resolve(remote)).not.toThrow(/SEC/);
  });
});

test.each([
  ["sc://spark", false],
  ["sc://spark/;token=t", true],
  ["sc://spark/;Authorization=Basic%20t", true],
  ["sc://127.0.0.1.example/;token=t", true],
  ["sc://localhost.example/;token=t", true],
  ["sc://spark/;token=t;allow_insecure_token=true", false],
  ["sc://localhost/;token=t", false],
  ["sc://127.0.0.1/;token=t", false],
  ["sc://[::1]/;token=t", false],
  ["sc://[0:0:0:0:0:0:0:1]/;token=t", false],
  ["sc://[2001:db8::1]/;token=t", true],
  ["sc://localhost/;token=t;use_ssl=true", true],
])("%s uses TLS: %s", (remote, usesTls) => {
  expect(resolve(remote).tls !== undefined).toBe(usesTls);
});
