import { create } from "@bufbuild/protobuf";
import { PlanSchema } from "../../connect/generated/spark/connect/base_pb.js";
import type * as proto from "../../connect/generated/spark/connect/base_pb.js";
import type { Relation } from "../../connect/generated/spark/connect/relations_pb.js";
import type { ActionOptions, ConnectClient } from "../../connect/index.js";
import { compileCommand } from "../compiler/command.js";
import { parseType } from "../compiler/data-type.js";
import { compileRelation } from "../compiler/relation.js";
import type { Command } from "../plan/command.js";
import { settle } from "../plan/deferred.js";
import { createPlan, type Plan } from "../plan/plan.js";
import type { Row, StructType } from "../types/index.js";
import type { SessionFunctions } from "../udf/session-functions.js";
import { uncompressed } from "../values/arrow/compression.js";
import { decodeRows } from "../values/index.js";
import { withAdvice } from "./advice.js";
import type { Monitor } from "./monitor.js";
import { recordObservations } from "./observations.js";
import { withHeavyRowsMoved } from "./upload/plan-load.js";

type Response = proto.ExecutePlanResponse["responseType"];
type Answer<Case> = Extract<Response, { case: Case }>["value"];

export interface Batch {
  readonly schema: StructType;
  /** A whole Arrow IPC stream. */
  readonly arrow: Uint8Array;
}

/** Runs plans and commands. Each costs one ExecutePlan call. */
export class Runner {
  constructor(
    readonly client: ConnectClient,
    readonly functions: SessionFunctions,
    readonly monitor: Monitor,
  ) {}

  /** Whether the server is Spark 4.`minor` or later. */
  hasMinorVersion(minor: number): boolean {
    return this.client.hasMinorVersion(minor);
  }

  async relation(plan: Plan, options: ActionOptions): Promise<Relation> {
    return compileRelation(await this.prepare(plan, options));
  }

  async query(plan: Plan, options: ActionOptions): Promise<proto.Plan> {
    const value = await this.relation(plan, options);
    return create(PlanSchema, { opType: { case: "root", value } });
  }

  async *batches(plan: Plan, options: ActionOptions = {}): AsyncGenerator<Batch, void> {
    let schema: StructType | undefined;
    for await (const response of this.execute(await this.query(plan, options), options)) {
      if (response.schema) schema = parseType(response.schema) as StructType;
      if (response.responseType.case !== "arrowBatch") continue;
      if (!schema) throw new Error("The server sent rows before their schema");
      yield { schema, arrow: await uncompressed(response.responseType.value.data) };
    }
  }

  async rows(plan: Plan, options?: ActionOptions): Promise<Row[]> {
    const rows: Row[] = [];
    for await (const { arrow, schema } of this.batches(plan, options)) {
      decodeRows(arrow, schema, rows);
    }
    return rows;
  }

  /** The only value of a plan that gives one row of one column. */
  async scalar<V>(plan: Plan, options?: ActionOptions): Promise<V> {
    const [row] = await this.rows(plan, options);
    return Object.values(row)[0] as V;
  }

  /** Runs a command, and returns the plan that it answers with, if any. */
  async command(command: Command, options: ActionOptions = {}): Promise<Plan | undefined> {
    let result: Plan | undefined;
    for await (const { responseType } of this.send(command, options)) {
      result ??= planOf(responseType);
    }
    return result;
  }

  /** Runs a command that must answer with a message of this case. */
  async answer<Case extends Response["case"]>(
    command: Command,
    wanted: Case,
    options: ActionOptions,
  ): Promise<Answer<Case>> {
    let answer: unknown;
    for await (const { responseType } of this.send(command, options)) {
      if (responseType.case === wanted) answer = responseType.value;
    }
    if (!answer) throw new Error(`The server sent no result for a ${command.kind} command`);
    return answer as Answer<Case>;
  }

  /** Runs a command that must answer with a plan. */
  async commandResult(command: Command, options?: ActionOptions): Promise<Plan> {
    const result = await this.command(command, options);
    if (!result) throw new Error(`The server sent no result for a ${command.kind} command`);
    return result;
  }

  /** Does what a plan needs done on the server before it can be sent. */
  private async prepare(plan: Plan, options: ActionOptions): Promise<Plan> {
    await this.functions.prepare(await settle(plan, options), options);
    return withHeavyRowsMoved(this, plan, options);
  }

  private async *send(
    command: Command,
    options: ActionOptions,
  ): AsyncGenerator<proto.ExecutePlanResponse, void> {
    if ("input" in command)
      command = { ...command, input: await this.prepare(command.input, options) };
    await this.functions.prepare({ ...command, input: undefined }, options);
    const value = compileCommand(command);
    yield* this.execute(create(PlanSchema, { opType: { case: "command", value } }), options);
  }

  private async *execute(
    plan: proto.Plan,
    options: ActionOptions,
  ): AsyncGenerator<proto.ExecutePlanResponse, void> {
    const tags = await this.monitor.tagsOf(options);
    try {
      for await (const response of this.client.execute(plan, { ...options, tags })) {
        recordObservations(response.observedMetrics);
        yield response;
      }
    } catch (error) {
      throw withAdvice(this.functions.explain(error));
    }
  }
}

function planOf(response: Response): Plan | undefined {
  if (response.case === "sqlCommandResult" && response.value.relation) {
    return createPlan({ kind: "fromServer", relation: response.value.relation });
  }
  if (response.case === "checkpointCommandResult" && response.value.relation) {
    return createPlan({ kind: "checkpoint", id: response.value.relation.relationId });
  }
  return undefined;
}
