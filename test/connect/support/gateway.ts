import { once } from "node:events";
import * as http2 from "node:http2";
import type { AddressInfo } from "node:net";
import {
  create,
  fromBinary,
  toBinary,
  toJsonString,
  type DescMessage,
  type MessageInitShape,
} from "@bufbuild/protobuf";
import { anyPack, durationFromMs } from "@bufbuild/protobuf/wkt";
import { status } from "@grpc/grpc-js";
import { RetryInfoSchema } from "../../../src/connect/generated/google/rpc/error_details_pb.js";
import { StatusSchema } from "../../../src/connect/generated/google/rpc/status_pb.js";
import { parseConnectionString } from "../../../src/connect/index.js";
import { withPort } from "./tcp-proxy.js";

/** One gRPC call that has reached the gateway. */
export class Call {
  readonly method: string;

  constructor(
    private readonly stream: http2.ServerHttp2Stream,
    readonly headers: http2.IncomingHttpHeaders,
    private readonly upstream: http2.ClientHttp2Session,
  ) {
    this.method = String(headers[":path"]).split("/")[2];
    stream.on("error", () => undefined);
  }

  /** Relays the call. After `limit` responses it ends the stream cleanly, or cuts the connection. */
  forward(limit = Infinity, ending: "end" | "cut" = "end", body?: Buffer) {
    const request = this.upstream.request({ ...this.headers, ":scheme": "http" });
    if (body) request.end(body);
    else this.stream.pipe(request);
    this.stream.on("close", () => request.close(http2.constants.NGHTTP2_CANCEL));
    let trailers: http2.IncomingHttpHeaders = {};
    let pending = Buffer.alloc(0);
    let relayed = 0;
    request.on("error", () => undefined);
    request.on("response", (headers) => (trailers = headers));
    request.on("trailers", (headers) => (trailers = headers));
    request.on("data", (data: Buffer) => {
      pending = Buffer.concat([pending, data]);
      while (pending.length >= 5 && pending.length >= 5 + pending.readUInt32BE(1)) {
        if (relayed++ >= limit) return ending === "cut" ? this.cut() : this.end();
        const size = 5 + pending.readUInt32BE(1);
        this.write(pending.subarray(0, size));
        pending = pending.subarray(size);
      }
    });
    request.on("end", () => {
      this.end(Object.fromEntries(Object.entries(trailers).filter(([key]) => /^grpc-/.test(key))));
    });
  }

  get isAnswered() {
    return this.stream.writableEnded;
  }

  /** Keeps the request back. The result sends it on, and resolves when the server responds. */
  async hold() {
    const body = await this.read();
    return () => {
      const request = this.upstream.request({ ...this.headers, ":scheme": "http" });
      request.on("error", () => undefined).end(body);
      return once(request.resume(), "response").then(() => true);
    };
  }

  /** Relays the call, unless `objection` gives a reason to refuse its one request. */
  async screen<D extends DescMessage>(schema: D, objection: (json: string) => string | undefined) {
    const body = await this.read();
    const reason = objection(
      toJsonString(schema, fromBinary(schema, body.subarray(5), { recursionLimit: 1000 })),
    );
    if (reason) this.fail(status.INTERNAL, reason);
    else this.forward(Infinity, "end", body);
  }

  /** Answers in the server's place. */
  reply<D extends DescMessage>(schema: D, ...messages: MessageInitShape<D>[]) {
    for (const message of messages) {
      const bytes = toBinary(schema, create(schema, message));
      const prefix = Buffer.alloc(5);
      prefix.writeUInt32BE(bytes.length, 1);
      this.write(Buffer.concat([prefix, bytes]));
    }
    this.stream.resume();
    this.end();
  }

  fail(code: number, message: string) {
    this.stream.resume();
    this.end({ "grpc-status": String(code), "grpc-message": encodeURIComponent(message) });
  }

  askToRetry(milliseconds: number) {
    const info = create(RetryInfoSchema, { retryDelay: durationFromMs(milliseconds) });
    const details = [anyPack(RetryInfoSchema, info)];
    const bytes = toBinary(StatusSchema, create(StatusSchema, { details }));
    this.stream.resume();
    this.end({
      "grpc-status": String(status.RESOURCE_EXHAUSTED),
      "grpc-status-details-bin": Buffer.from(bytes).toString("base64"),
    });
  }

  cut() {
    this.stream.session?.destroy();
  }

  private async read() {
    const chunks: Buffer[] = [];
    await once(
      this.stream.on("data", (chunk: Buffer) => chunks.push(chunk)),
      "end",
    );
    return Buffer.concat(chunks);
  }

  private write(bytes: Buffer) {
    if (this.stream.destroyed || this.stream.writableEnded) return;
    if (!this.stream.headersSent) {
      this.stream.respond({ "content-type": "application/grpc" }, { waitForTrailers: true });
    }
    this.stream.write(bytes);
  }

  private end(trailers: http2.OutgoingHttpHeaders = { "grpc-status": "0" }) {
    if (this.stream.destroyed || this.stream.writableEnded) return;
    this.write(Buffer.alloc(0));
    this.stream.on("wantTrailers", () => this.stream.sendTrailers(trailers)).end();
  }
}

/** A gRPC proxy in front of Spark, for TLS and for faults that Spark cannot be made to show. */
export class Gateway {
  readonly calls: Call[] = [];
  /** What to do with the calls of a method, in place of forwarding them. */
  on: Record<string, ((call: Call, nth: number) => void) | undefined> = {};
  remote = "";
  private readonly server: http2.Http2Server | http2.Http2SecureServer;
  private target!: http2.ClientHttp2Session;
  private credentials = {};
  private readonly sessions: http2.Http2Session[] = [];

  constructor(
    private readonly upstream: string,
    private readonly tls?: { key: Buffer; cert: Buffer },
  ) {
    this.server = tls ? http2.createSecureServer(tls) : http2.createServer();
  }

  async start() {
    this.connectTo(this.upstream);
    this.server.on("session", (session: http2.Http2Session) => this.track(session));
    this.server.on(
      "stream",
      (stream: http2.ServerHttp2Stream, headers: http2.IncomingHttpHeaders) => {
        const call = new Call(stream, { ...headers, ...this.credentials }, this.target);
        this.calls.push(call);
        const handle = this.on[call.method];
        if (handle) handle(call, this.count(call.method));
        else call.forward();
      },
    );
    await once(this.server.listen(0, "127.0.0.1"), "listening");
    const ownPort = (this.server.address() as AddressInfo).port;
    this.remote = withPort(this.upstream, ownPort);
    return this;
  }

  /** Sends later calls to another server, with that server's token. */
  switchTo(remote: string) {
    this.connectTo(remote);
    const token = parseConnectionString(remote).parameters.get("token");
    this.credentials = { authorization: `Bearer ${token}` };
  }

  count(method: string) {
    return this.calls.filter((call) => call.method === method).length;
  }

  stop() {
    this.server.close();
    for (const session of this.sessions) session.destroy();
  }

  private connectTo(remote: string) {
    this.target = http2.connect(`http://${parseConnectionString(remote).address}`);
    this.track(this.target);
  }

  private track(session: http2.Http2Session) {
    this.sessions.push(session.on("error", () => undefined));
  }
}
