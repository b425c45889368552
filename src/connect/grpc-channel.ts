import { once } from "node:events";
import { connect, isIP, type Socket } from "node:net";
import { checkServerIdentity, connect as connectTls } from "node:tls";
import * as grpc from "@grpc/grpc-js";
import type { ConnectionSettings } from "./connection-settings.js";
import { RpcError } from "./transport.js";

/**
 * Far above HTTP/2's default of 64 KiB, so that a large batch flows without pauses. It stays below
 * the 10 MiB that the server keeps for replay, so what a cut connection loses can be sent again.
 */
const FLOW_CONTROL_WINDOW_BYTES = 4 * 1024 * 1024;

/** grpc-js always sends a TLS server name, and Node does not allow an IP address to be one. */
const NAME_FOR_IP_ADDRESS = "ip-address.invalid";

/** The variables from which grpc-js takes an HTTP proxy. */
const PROXY_VARIABLES = ["grpc_proxy", "https_proxy", "http_proxy"];

export function createGrpcClient(settings: ConnectionSettings, pingEveryMs: number): grpc.Client {
  const { address, host, tls } = settings;
  // With the scheme, a host that is called "unix" or "dns" is still a host.
  const target = `dns:${address}`;
  const options = channelOptions(settings, pingEveryMs);
  if (!tls) return new grpc.Client(target, grpc.credentials.createInsecure(), options);

  const credentials = grpc.credentials.createSsl(tls.ca, null, null, {
    checkServerIdentity: (_name, certificate) => checkServerIdentity(host, certificate),
  });
  if (isIP(host)) options["grpc.ssl_target_name_override"] = NAME_FOR_IP_ADDRESS;
  return new grpc.Client(target, credentials, { ...options, "grpc.default_authority": address });
}

/**
 * Fails unless the port accepts a connection, and with TLS finishes the handshake. grpc-js cannot
 * abandon either, so its socket would keep the process alive long after we have given up.
 */
export async function checkReachable(
  settings: ConnectionSettings,
  signal?: AbortSignal,
): Promise<void> {
  const { tls, isLoopback, connectTimeoutMs } = settings;
  if (!isLoopback && PROXY_VARIABLES.some((name) => process.env[name])) return;
  const socket = openSocket(settings).setTimeout(connectTimeoutMs);
  socket.on("timeout", () => socket.destroy(noAnswer(connectTimeoutMs)));
  try {
    await once(socket, tls ? "secureConnect" : "connect", { signal });
  } catch (error) {
    signal?.throwIfAborted();
    if (error instanceof RpcError) throw error;
    // When a host has several addresses and all fail, the error has a code but no message.
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw new RpcError(grpc.status.UNAVAILABLE, message || code);
  } finally {
    socket.destroy();
  }
}

function openSocket({ host, port, tls }: ConnectionSettings): Socket {
  if (!tls) return connect({ host, port });
  const servername = isIP(host) ? undefined : host;
  return connectTls({ host, port, servername, ca: tls.ca, ALPNProtocols: ["h2"] });
}

export function noAnswer(timeoutMs: number): RpcError {
  return new RpcError(grpc.status.UNAVAILABLE, `no answer within ${timeoutMs} ms`);
}

function channelOptions(settings: ConnectionSettings, pingEveryMs: number): grpc.ChannelOptions {
  const { keepalive } = settings;
  return {
    "grpc.max_receive_message_length": settings.maxMessageBytes,
    "grpc.max_send_message_length": settings.maxMessageBytes,
    "grpc-node.flow_control_window": FLOW_CONTROL_WINDOW_BYTES,
    // Retries are ours, since only we know which calls may be sent twice.
    "grpc.enable_retries": 0,
    "grpc.initial_reconnect_backoff_ms": 100,
    "grpc.max_reconnect_backoff_ms": 2000,
    "grpc.use_local_subchannel_pool": 1,
    "grpc.service_config_disable_resolution": 1,
    "grpc.enable_channelz": 0,
    // An HTTP proxy from the environment would carry a clear-text token off this machine.
    "grpc.enable_http_proxy": settings.isLoopback ? 0 : 1,
    ...(keepalive && {
      "grpc.keepalive_time_ms": pingEveryMs,
      "grpc.keepalive_timeout_ms": keepalive.timeoutMs,
      "grpc.keepalive_permit_without_calls": keepalive.withoutCalls ? 1 : 0,
    }),
  };
}
