import { InputError } from "../../common/input-error.js";
import { AnalyzePlanRequest_Explain_ExplainMode as Mode } from "../../connect/generated/spark/connect/base_pb.js";
import type { ActionOptions, ConnectClient } from "../../connect/index.js";
import { checkChoice } from "../checks.js";
import { parseType } from "../compiler/data-type.js";
import type { Plan } from "../plan/plan.js";
import { StorageLevel } from "../plan/storage-level.js";
import type { StructType } from "../types/index.js";
import { withAdvice } from "./advice.js";
import { MlPins } from "./ml-pins.js";
import type { Runner } from "./runner.js";

const EXPLAIN_MODES = {
  simple: Mode.SIMPLE,
  extended: Mode.EXTENDED,
  codegen: Mode.CODEGEN,
  cost: Mode.COST,
  formatted: Mode.FORMATTED,
};

export type ExplainMode = keyof typeof EXPLAIN_MODES;

/** Asks the server about plans, without running them. */
export class Analyzer {
  readonly #schemas = new WeakMap<Plan, StructType>();
  readonly #ask: ConnectClient["analyze"];
  readonly #mlPins: MlPins;

  constructor(private readonly runner: Runner) {
    this.#ask = (request, options) => advised(runner.client.analyze(request, options));
    this.#mlPins = new MlPins(runner);
  }

  async schema(of: Plan, options: ActionOptions = {}): Promise<StructType> {
    const known = this.#schemas.get(of);
    if (known) return known;
    const plan = await this.runner.query(of, options);
    const answer = await this.#ask({ case: "schema", value: { plan } }, options);
    const schema = parseType(answer.schema) as StructType;
    this.#schemas.set(of, schema);
    return schema;
  }

  /** The schema that a text such as "id int, name string" stands for. */
  async parseSchema(ddlString: string, options: ActionOptions = {}): Promise<StructType> {
    const { parsed } = await this.#ask({ case: "ddlParse", value: { ddlString } }, options);
    const type = parseType(parsed);
    if (type.kind === "struct") return type;
    throw new InputError(`A schema must name its columns, as in "id int", got "${ddlString}"`);
  }

  async treeString(of: Plan, options: ActionOptions = {}): Promise<string> {
    const plan = await this.runner.query(of, options);
    return (await this.#ask({ case: "treeString", value: { plan } }, options)).treeString;
  }

  async explain(of: Plan, mode: ExplainMode, options: ActionOptions = {}): Promise<string> {
    const explainMode = checkChoice("mode", mode, EXPLAIN_MODES);
    const value = { plan: await this.runner.query(of, options), explainMode };
    return (await this.#ask({ case: "explain", value }, options)).explainString;
  }

  async inputFiles(of: Plan, options: ActionOptions = {}): Promise<string[]> {
    const plan = await this.runner.query(of, options);
    return (await this.#ask({ case: "inputFiles", value: { plan } }, options)).files;
  }

  async sameSemantics(first: Plan, second: Plan, options: ActionOptions = {}): Promise<boolean> {
    const targetPlan = await this.runner.query(first, options);
    const value = { targetPlan, otherPlan: await this.runner.query(second, options) };
    return (await this.#ask({ case: "sameSemantics", value }, options)).result;
  }

  async semanticHash(of: Plan, options: ActionOptions = {}): Promise<number> {
    const plan = await this.runner.query(of, options);
    return (await this.#ask({ case: "semanticHash", value: { plan } }, options)).result;
  }

  async isLocal(of: Plan, options: ActionOptions = {}): Promise<boolean> {
    const plan = await this.runner.query(of, options);
    return (await this.#ask({ case: "isLocal", value: { plan } }, options)).isLocal;
  }

  async isStreaming(of: Plan, options: ActionOptions = {}): Promise<boolean> {
    const plan = await this.runner.query(of, options);
    return (await this.#ask({ case: "isStreaming", value: { plan } }, options)).isStreaming;
  }

  async persist(plan: Plan, level?: StorageLevel, options: ActionOptions = {}): Promise<void> {
    await this.#mlPins.hold(plan, options);
    const relation = await this.runner.relation(plan, options);
    await advised(this.runner.client.caches.persist(relation, level, options.signal));
  }

  async unpersist(plan: Plan, blocking: boolean, options: ActionOptions = {}): Promise<void> {
    const relation = await this.runner.relation(plan, options);
    await advised(this.runner.client.caches.unpersist(relation, blocking, options.signal));
    await this.#mlPins.release(plan);
  }

  async storageLevel(plan: Plan, options: ActionOptions = {}): Promise<StorageLevel> {
    const relation = await this.runner.relation(plan, options);
    const level = await advised(this.runner.client.caches.levelOf(relation, options.signal));
    const { useDisk, useMemory, useOffHeap, deserialized, replication } =
      level ?? StorageLevel.NONE;
    return { useDisk, useMemory, useOffHeap, deserialized, replication };
  }
}

function advised<Answer>(asking: Promise<Answer>): Promise<Answer> {
  return asking.catch((error: unknown) => {
    throw withAdvice(error);
  });
}
