// The methods that the table gives a model or a summary. Each is one call on the server.
import { z } from "zod";
import { InputError } from "../common/input-error.js";
import { parseOptions } from "../common/options.js";
import { SparkError, type ActionOptions } from "../connect/index.js";
import { DataFrame } from "../dataframe/index.js";
import type { MlAnswer, MlCall } from "../dataframe/plan/ml.js";
import { ask, mlFrame, type Held } from "./server.js";
import type { Member, Members } from "./table/define.js";

/** Whose methods are called. */
export interface Receiver {
  readonly held: Held;
  /** Whether it is the training summary of `held`, and not that itself. */
  readonly isSummary?: boolean;
  /**
   * The rows that it came from. A lost summary is rebuilt from them, and its frames may read them
   * still, which a write must know so as not to replace its own input.
   */
  readonly source?: DataFrame;
  /** Throws if the method must not be called. */
  check?(name: string, member: Member): void;
  /** Makes a result of the objects that the server now holds. */
  wrap?(member: Member, ids: readonly string[], frame?: DataFrame): unknown;
}

export function methodsOf(members: Members, receiver: Receiver): object {
  const { held, isSummary, source } = receiver;
  const methods = Object.entries(members).map(([name, member]) => {
    const { gives, takes, method = name } = member;
    const request = (given: readonly unknown[]): { calls: MlCall[]; frames: DataFrame[] } => {
      receiver.check?.(name, member);
      const { call, frames } = callOf(method, takes, given);
      return { calls: isSummary ? [{ method: "summary", args: [] }, call] : [call], frames };
    };
    const asFrame = (...given: unknown[]): DataFrame => {
      const { calls, frames } = request(given);
      const inputs = source ? [...frames, source] : frames;
      return mlFrame(held.spark, { does: "fetch", id: held.id, calls }, inputs);
    };
    const asValue = async (...given: unknown[]): Promise<unknown> => {
      const { calls, frames } = request(given);
      const options = given[Object.keys(takes.params).length] as ActionOptions | undefined;
      const { value, ids } = await fetch(receiver, calls, frames.at(0), options);
      return typeof gives === "string" ? value : receiver.wrap?.(member, ids, frames.at(0));
    };
    return [name, typeof gives === "object" && "rows" in gives ? asFrame : asValue];
  });
  return Object.fromEntries(methods) as object;
}

/** Checks the arguments, and sets the frames among them apart. */
export function callOf(
  method: string,
  { params }: Member["takes"],
  given: readonly unknown[],
): { call: MlCall; frames: DataFrame[] } {
  const frames: DataFrame[] = [];
  const args = Object.entries(params).map(([name, param], at) => {
    if (param === "frame") {
      if (!(given[at] instanceof DataFrame)) throw new InputError(`${name} must be a DataFrame`);
      frames.push(given[at] as DataFrame);
      return param;
    }
    const value = { [name]: given[at] ?? param.fallback };
    return param.encode(parseOptions(z.object({ [name]: param.check }), value)[name]);
  });
  return { call: { method, args }, frames };
}

async function fetch(
  { held, source }: Receiver,
  calls: readonly MlCall[],
  frame: DataFrame | undefined,
  options: ActionOptions | undefined,
): Promise<MlAnswer> {
  const { spark, id } = held;
  const attempt = (): Promise<MlAnswer> => ask(spark, { does: "fetch", id, calls }, options, frame);
  return attempt().catch(async (error: unknown) => {
    // An idle model is moved to the driver's disk, and comes back without its summary.
    const isLost =
      error instanceof SparkError && error.errorClass === "CONNECT_ML.MODEL_SUMMARY_LOST";
    if (!isLost) throw error;
    await ask(spark, { does: "createSummary", id }, options, source);
    return attempt();
  });
}
