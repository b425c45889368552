import { once } from "node:events";
import { connect, createServer, type AddressInfo } from "node:net";
import { InputError } from "../common/input-error.js";

export const LOOPBACK = "127.0.0.1";
const CONNECT_TIMEOUT_MS = 3000;

/** Gives a port that is free on `host`: the wanted one, or any if that is 0. */
export async function freePort(host: string = LOOPBACK, wanted = 0): Promise<number> {
  const probe = createServer().listen(wanted, host);
  try {
    await once(probe, "listening");
  } catch (cause) {
    const { code = "unknown error" } = cause as NodeJS.ErrnoException;
    throw new InputError(
      code === "EADDRINUSE"
        ? `Port ${wanted} is in use on ${host}: choose another, or leave the port out`
        : `Cannot listen on ${host}${wanted ? `, port ${wanted}` : ""} (${code})`,
      { cause },
    );
  }
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  return port;
}

export async function isListening(host: string, port: number): Promise<boolean> {
  const socket = connect({ host, port, signal: AbortSignal.timeout(CONNECT_TIMEOUT_MS) });
  try {
    await once(socket, "connect");
    return true;
  } catch {
    return false;
  } finally {
    socket.destroy();
  }
}
