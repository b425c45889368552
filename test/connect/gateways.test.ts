import { inspect } from "node:util";
import { status } from "@grpc/grpc-js";
import { describe, expect, test } from "@jest/globals";
import { ConnectClient } from "../../src/connect/index.js";
import { resolveSettings } from "../../src/connect/connection-settings.js";
import { testRemote } from "../support/index.js";
import { Gateway, type Call } from "./support/gateway.js";
import { opened, started, through } from "./support/proxied.js";
import { collect, failureOf, isWholeRange, runCommand, setConfig } from "./support/queries.js";

describe("credentials that expire", () => {
  /** Admits the calls whose header `x-pass` is the current pass. */
  async function guarded() {
    const gateway = await started(new Gateway(testRemote()));
    const state = { pass: "first-pass-0123456789" };
    const check = (call: Call) =>
      call.headers["x-pass"] === state.pass
        ? call.forward()
        : call.fail(status.UNAUTHENTICATED, `Expired: ${String(call.headers["x-pass"])}`);
    for (const method of ["AnalyzePlan", "Config", "ExecutePlan", "ReattachExecute"]) {
      gateway.on[method] = check;
    }
    return { gateway, state };
  }

  test("a token function is asked before every call", async () => {
    const gateway = await started(new Gateway(testRemote()));
    const sent: unknown[] = [];
    gateway.on.Config = (call) => {
      sent.push(call.headers["x-serial"]);
      call.forward();
    };
    const real = (await resolveSettings(testRemote()).headers.current()).get("authorization");
    let asked = 0;
    const client = await opened(gateway.remote.replace(/;token=[^;]*/, ""), {
      token: async () => real?.replace("Bearer ", "") ?? "unchecked",
      headers: () => ({ "X-Serial": String(++asked) }),
    });
    await setConfig(client, "test.key", "1");
    await setConfig(client, "test.key", "2");
    expect(sent).toEqual(["2", "3"]);
  });

  test("a result and a command outlast the pass that they began with", async () => {
    const { gateway, state } = await guarded();
    const stale: string[] = [];
    const headers = () => ({ "x-pass": stale.pop() ?? state.pass });
    const client = await opened(gateway.remote, { headers });

    stale.push("expired-on-its-way");
    await runCommand(client, "create temp view once as select id from range(30000)");

    gateway.on.ExecutePlan = (call) => {
      stale.push(state.pass);
      state.pass = "second-pass";
      call.forward(2);
    };
    expect(isWholeRange(await collect(client, "table once"), 30_000)).toBe(true);
    expect(stale).toEqual([]);
  });

  test("the error names the way out, and no pass", async () => {
    const { gateway, state } = await guarded();
    const given = { "x-pass": state.pass };
    const fixed = await opened(gateway.remote, { headers: given });
    const stuck = await opened(gateway.remote, { headers: () => given });
    state.pass = "second-pass";

    const errors = [
      await failureOf(runCommand(fixed, "select 1")),
      await failureOf(runCommand(stuck, "select 1")),
    ];
    expect(errors).toMatchObject([
      { reason: "unauthenticated", message: expect.stringContaining("give it as a function") },
      { reason: "unauthenticated", message: expect.stringContaining("function returns") },
    ]);
    expect(inspect(errors)).not.toContain("first-pass");
  });

  test("a function that fails or hangs costs one action, and not the session", async () => {
    let answer = async (): Promise<Record<string, string>> => ({});
    const client = await opened(testRemote(), { headers: () => answer() });

    const cause = new Error("The vault is down");
    answer = () => Promise.reject(cause);
    expect(await failureOf(setConfig(client, "test.key", "1"))).toMatchObject({ cause });

    const controller = new AbortController();
    answer = () => new Promise(() => controller.abort());
    const asking = client.config({ case: "getAll", value: {} }, controller);
    expect(await failureOf(asking)).toMatchObject({ name: "AbortError" });

    answer = async () => ({});
    expect(await collect(client, "select 1 n")).toEqual([{ n: 1 }]);
  });
});

describe("a server that says when to come back", () => {
  test("is obeyed at the first connection", async () => {
    const gateway = await started(new Gateway(testRemote()));
    const times: number[] = [];
    gateway.on.AnalyzePlan = (call, nth) => {
      times.push(performance.now());
      if (nth === 1) call.askToRetry(300);
      else call.forward();
    };
    await opened(gateway.remote);
    expect(times[1] - times[0]).toBeGreaterThan(290);
  });

  test("gets the command that it turned away", async () => {
    const [gateway, client] = await through(new Gateway(testRemote()));
    gateway.on.ExecutePlan = (call, nth) => (nth === 1 ? call.askToRetry(10) : call.forward());
    await runCommand(client, "create temp view later as select 1 n");
    expect(await collect(client, "table later")).toEqual([{ n: 1 }]);
  });

  test("is waited for beyond a minute, with a notice, but not beyond the user's limit", async () => {
    const gateway = await started(new Gateway(testRemote()));
    gateway.on.AnalyzePlan = (call) => call.askToRetry(90_000);
    const controller = new AbortController();
    const waiting = ConnectClient.open(gateway.remote, {
      signal: controller.signal,
      onNotice: (notice) => controller.abort(notice),
    });
    expect(await failureOf(waiting)).toMatch(/^Waiting 90 s/);

    const error = await failureOf(ConnectClient.open(`${gateway.remote};retry_timeout_ms=80000`));
    expect(error.message).toMatch(/try again in 90 s .* retry_timeout_ms/);
  });
});
