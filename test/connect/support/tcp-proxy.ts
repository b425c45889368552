import { once } from "node:events";
import { connect, createServer, type AddressInfo, type Socket } from "node:net";
import { parseConnectionString } from "../../../src/connect/index.js";

/** A connection string with another address, and its parameters kept. */
export function withPort(remote: string, port: number) {
  return remote.replace(/^sc:\/\/[^/;]+/, `sc://127.0.0.1:${port}`);
}

/** Passes bytes to a server and back, until it is told to cut the connection. */
export class TcpProxy {
  /** Each number cuts one connection, once that many bytes have come from the server. */
  cutAfter: number[] = [];
  cuts = 0;
  connections = 0;
  bytesSent = 0;
  remote = "";
  private readonly sockets = new Set<Socket>();
  private readonly server = createServer((client) => this.relay(client));

  constructor(public upstream: string) {}

  async start() {
    await once(this.server.listen(0, "127.0.0.1"), "listening");
    this.remote = withPort(this.upstream, (this.server.address() as AddressInfo).port);
    return this;
  }

  cut() {
    for (const socket of this.sockets) socket.destroy();
    this.sockets.clear();
  }

  stop() {
    this.server.close();
    this.cut();
  }

  private relay(client: Socket) {
    this.connections++;
    const { host, port } = parseConnectionString(this.upstream);
    const server = connect({ host, port, noDelay: true });
    for (const socket of [client, server]) {
      this.sockets.add(socket);
      socket.on("error", () => undefined);
      socket.on("close", () => [client, server].forEach((end) => end.destroy()));
    }
    client.setNoDelay().pipe(server).pipe(client);
    client.on("data", ({ length }) => (this.bytesSent += length));
    let received = 0;
    server.on("data", ({ length }) => {
      received += length;
      if (client.destroyed || received < (this.cutAfter[0] ?? Infinity)) return;
      this.cutAfter.shift();
      this.cuts++;
      this.cut();
    });
  }
}
