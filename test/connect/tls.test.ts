import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { inspect } from "node:util";
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { ConnectClient, parseConnectionString } from "../../src/connect/index.js";
import { describeIf, testRemote, useTempFolder } from "../support/index.js";
import { Gateway } from "./support/gateway.js";
import { collect, failureOf } from "./support/queries.js";

describeIf(spawnSync("openssl", ["version"]).status === 0, "openssl")("behind a TLS proxy", () => {
  const temp = useTempFolder();
  const token = parseConnectionString(testRemote()).parameters.get("token") ?? "SECRET";
  let gateway: Gateway;

  function makeCertificate(name: string) {
    const request = "req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=proxy".split(" ");
    const files = ["-keyout", temp(`${name}.key`), "-out", temp(`${name}.pem`)];
    const names = ["-addext", "subjectAltName=IP:127.0.0.1"];
    execFileSync("openssl", [...request, ...files, ...names], { stdio: "ignore" });
    return { key: readFileSync(temp(`${name}.key`)), cert: readFileSync(temp(`${name}.pem`)) };
  }

  beforeAll(async () => {
    gateway = await new Gateway(testRemote(), makeCertificate("proxy")).start();
  });
  afterAll(() => gateway.stop());

  test("an untrusted certificate fails before any call is made", async () => {
    const remote = `${gateway.remote};use_ssl=true`;
    for (const ca of [undefined, makeCertificate("other").cert]) {
      const error = await failureOf(ConnectClient.open(remote, { token, ca }));
      expect(error.message).toMatch(/^Cannot reach .*self.signed certificate/);
      expect(inspect(error)).not.toContain(token);
    }
    expect(gateway.calls).toEqual([]);
  });

  test("a trusted certificate for another name is refused", async () => {
    const remote = gateway.remote.replace("127.0.0.1", "localhost");
    const error = await failureOf(
      ConnectClient.open(remote, { ca: readFileSync(temp("proxy.pem")) }),
    );
    expect(error.message).toMatch(/does not match/);
  });

  test("with the CA, every call carries the token and the headers", async () => {
    const remote = `${gateway.remote};ssl_ca_file=${encodeURIComponent(temp("proxy.pem"))};x-a=1`;
    const client = await ConnectClient.open(remote, { token, headers: { "X-B": "2" } });
    expect(await collect(client, "select 1 as n")).toEqual([{ n: 1 }]);
    expect(inspect(client, { depth: 10, showHidden: true })).not.toContain(token);
    await client.close();

    expect(gateway.count("ReleaseSession")).toBe(1);
    for (const { headers } of gateway.calls) {
      expect(headers).toMatchObject({ authorization: `Bearer ${token}`, "x-a": "1", "x-b": "2" });
    }
  });

  test("TLS straight to Spark fails with a hint", async () => {
    const remote = `${testRemote()};use_ssl=true`;
    expect((await failureOf(ConnectClient.open(remote))).message).toContain("through a proxy");
  });
});
