import { afterEach } from "@jest/globals";
import { ConnectClient } from "../../../src/connect/index.js";
import type { Gateway } from "./gateway.js";
import type { TcpProxy } from "./tcp-proxy.js";

/** What to undo when the test ends, in reverse order. */
export const cleanups: (() => unknown)[] = [];
afterEach(async () => {
  for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
});

export async function started<P extends Gateway | TcpProxy>(proxy: P) {
  await proxy.start();
  cleanups.push(() => proxy.stop());
  return proxy;
}

export async function opened(...args: Parameters<typeof ConnectClient.open>) {
  const client = await ConnectClient.open(...args);
  cleanups.push(() => client.close());
  return client;
}

export async function through<P extends Gateway | TcpProxy>(proxy: P, parameters = "") {
  return [proxy, await opened((await started(proxy)).remote + parameters)] as const;
}
